// Runs the reference model alongside a core, and fails the simulation at the first instruction that differs.

import { sessionOf } from '../../api/simulation.js';
import type { Test } from '../../api/conditions.js';
import type { Simulation } from '../../api/types.js';
import { checkCount } from '../../api/values.js';
import { errorAt } from '../../support/diagnostics.js';
import { checkKind, checkOptions, type OptionKinds } from '../../support/options.js';
import { readElf, type Elf } from '../elf.js';
import type { AddressRange } from '../model/memory.js';
import { isaNamed, type Isa, type IsaName } from '../model/isa.js';
import { TOHOST_BYTES } from '../placement.js';
import { findPort, type Port, type PortOptions } from './port.js';
import { readerOf } from './retirements.js';
import { Validation, type LockstepMismatch, type Saved } from './validation.js';

export type { LockstepMismatch };

export interface LockstepOptions extends PortOptions {
  /** The program, for the model's memory. Without it the model takes each instruction from the port. */
  readonly elf?: string;
  /** By default IM, as wide as the port. */
  readonly isa?: IsaName;
  /** Addresses that do not behave as this core's own memory, each range with both ends included. */
  readonly devices?: readonly (readonly [first: number | bigint, last: number | bigint])[];
  /** The port is ignored until this many cycles are over, as it may show anything during a reset. */
  readonly from?: number;
}

export interface Lockstep {
  /** The name of the port's `valid`. */
  readonly port: string;
  /** Stores are checked only if the port reports them. */
  readonly checksStores: boolean;
  /** Instructions that have agreed with the model. */
  readonly retired: number;
  /** Those of them whose result the model took from the core, such as a read of a counter or a device. */
  readonly trusted: number;
  /** Instructions that are not checked yet, as one with a lower `order` has still to be reported. */
  readonly unchecked: number;
  readonly mismatch: LockstepMismatch | undefined;
}

const OPTIONS: OptionKinds<LockstepOptions> = {
  scope: ['string'],
  signals: ['object'],
  elf: ['string'],
  isa: ['string'],
  devices: ['list'],
  from: ['number'],
};

function isaOf({ xlen }: Port, name: IsaName | undefined): Isa {
  const isa = name === undefined ? { xlen, hasM: true } : isaNamed(name);
  if (isa.xlen === xlen) return isa;
  throw errorAt(undefined, `the instruction set is ${name}, but the retirement port has ${xlen}-bit values`);
}

function devicesOf(elf: Elf | undefined, { devices = [] }: LockstepOptions): AddressRange[] {
  const ranges = devices.map((device): AddressRange => {
    checkKind('a device of lockstep', device, 'list');
    const [first, last] = device;
    const isWhole = [first, last].every((end) => typeof end === 'bigint' || Number.isSafeInteger(end));
    if (isWhole && first >= 0 && first <= last) return [BigInt(first), BigInt(last)];
    throw errorAt(
      undefined,
      `a device is a first and a last address, in that order, not ${first} and ${last}`,
    );
  });
  for (const name of ['tohost', 'fromhost']) {
    const address = elf?.symbols.get(name);
    if (address !== undefined) ranges.push([address, address + BigInt(TOHOST_BYTES - 1)]);
  }
  return ranges;
}

/** Checks each instruction that the core retires from now on. A mismatch finishes the simulation as a failure. */
export function lockstep(sim: Simulation, options: LockstepOptions = {}): Lockstep {
  const session = sessionOf(sim);
  checkOptions('lockstep', options, OPTIONS);
  const { from = 0 } = options;
  checkCount('the first cycle to check', from);
  const port = findPort(session.recipe.closed, options);
  if (sim.clock === undefined)
    throw errorAt(undefined, 'lockstep reads the retirement port in each cycle, but the design has no clock');
  if (options.elf === undefined && !port.sources.has('insn'))
    throw errorAt(
      undefined,
      "the retirement port has no insn, so lockstep needs the program (--elf, or the option 'elf')",
    );
  const elf = options.elf === undefined ? undefined : readElf(options.elf);
  const orderBits = (port.sources.get('order')?.width ?? 0) / port.lanes;
  const setup = { isa: isaOf(port, options.isa), elf, devices: devicesOf(elf, options), orderBits };
  const validation = new Validation(setup, sim.cycle > from);

  // The first is compiled now, so that a port that is not simulated is refused at once.
  const readers = new WeakMap([[session.build, readerOf(port, session)]]);
  const sample = (): void => {
    const cycle = sim.cycle + 1;
    if (cycle <= from || cycle === validation.cycle) return;
    let read = readers.get(session.build);
    if (!read) readers.set(session.build, (read = readerOf(port, session)));
    for (const seen of read(cycle)) {
      if (!validation.fails(seen)) continue;
      // As with a design's own failure, a history need not log it: a replay finds it again.
      session.fail(`error: ${validation.mismatch?.message}`);
      session.finish();
    }
  };
  // The device only stops generated code. The port is read as late as can be, since a poke or a switch of the
  // design's form may still change what retires at the next edge.
  const device = {
    name: `$lockstep ${port.name}`,
    save: (): Saved => validation.save(),
    restore: (saved: Saved | undefined): void => validation.restore(saved),
    onFork: (copy: Simulation): void => void lockstep(copy, options),
    onCycle: (): void => (sim.finished ? sample() : undefined),
  };
  const retires: Test = {
    key: `retires ${port.name}`,
    targets: port.valid.targets,
    holds: (values, logic) => logic.not(logic.equals(port.valid.valueOf(values, logic), 0)),
  };
  session.scheduler.samplers.add(sample);
  session.keepers.add(device, true);
  session.watch.attach(device, retires);
  session.journal?.welcome();

  return {
    port: port.name,
    checksStores: port.sources.has('mem_wmask'),
    get retired(): number {
      return validation.tally.retired;
    },
    get trusted(): number {
      return validation.tally.trusted;
    },
    get unchecked(): number {
      return validation.tally.early.length;
    },
    get mismatch(): LockstepMismatch | undefined {
      return validation.mismatch;
    },
  };
}
