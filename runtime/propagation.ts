// Brings logic up to date with the state: loops settle, latches follow, triggers are compared.

import { SluiceError } from './errors.js';
import { Field } from './field.js';
import type { Machine } from './machine.js';
import { Header } from './model.js';

/** Rounds allowed beyond one for each bit that cuts a loop, which is what a loop that only ripples can need. */
const SPARE_ROUNDS = 1000;

function oscillation(machine: Machine): SluiceError {
  const { model, state, engine } = machine;
  const values = (): bigint[] => model.loops.map(({ cell }) => new Field(state, cell).read());
  const before = values();
  engine.iterate();
  const changed = values().findIndex((value, index) => value !== before[index]);
  const { cycle, where } = model.loops[Math.max(0, changed)];
  const path = cycle.length > 0 ? `: ${[...cycle, cycle[0]].join(' -> ')}` : '';
  return new SluiceError(`${where}: error: a combinational loop does not settle${path}`);
}

function settleLoops(machine: Machine): void {
  const { limbs } = machine.state;
  let limit = SPARE_ROUNDS;
  for (let round = 0; round < limit; round++) {
    limbs[Header.unsettled] = 0;
    machine.engine.iterate();
    if (limbs[Header.unsettled] === 0) return;
    if (round === SPARE_ROUNDS - 1) for (const { cell } of machine.model.loops) limit += cell.width;
  }
  throw oscillation(machine);
}

export function propagate(machine: Machine): void {
  const { model, engine } = machine;
  if (model.loops.length > 0) settleLoops(machine);
  if (model.hasLatches) engine.latch();
  for (const detect of engine.detects) detect();
}

/** Takes the triggers' present values as their last ones, so that none fires. */
export function prime(machine: Machine): void {
  const { model, state } = machine;
  propagate(machine);
  for (const flag of [Header.fired, Header.alert, ...model.firedFlags]) state.limbs[flag] = 0;
}
