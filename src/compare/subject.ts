// Gathers what the harness must know about a design, from a run of it under Sluice.

import { readDesign } from '../api/read.js';
import type { Simulation } from '../api/types.js';
import { readElf } from '../riscv/elf.js';
import { placeElf } from '../riscv/placement.js';
import type { Outcome, Scenario } from '../run/scenario.js';
import { errorAt } from '../support/diagnostics.js';
import type { Subject } from './harness.js';
import { findVariable, type Variable } from './model-names.js';

const UNITS: Readonly<Record<string, number>> = { s: 0, ms: -3, us: -6, ns: -9, ps: -12, fs: -15 };

/** In the top module's unit. Sluice has accepted the text by now. */
function timeOf(text: string, timeUnit: number): number {
  const unit = /[a-z]?s$/.exec(text.trim())?.[0];
  return parseFloat(text) * (unit === undefined ? 1 : 10 ** (UNITS[unit] - timeUnit));
}

function limitsOf(scenario: Scenario, outcome: Outcome, timeUnit: number): Subject['limits'] {
  // Where Sluice ended and Verilator does not, that must show as a difference rather than as a hang.
  const farBeyond = 10 * outcome.time + 100_000;
  return {
    cycles: scenario.cycles ?? Infinity,
    time: scenario.until === undefined ? farBeyond : timeOf(scenario.until, timeUnit),
  };
}

export async function describeSubject(
  scenario: Scenario,
  sim: Simulation,
  outcome: Outcome,
): Promise<Subject> {
  // The first load has given the warnings.
  const { top, timescale } = await readDesign([...scenario.files], {
    ...scenario.options,
    onWarning: () => {},
  });
  const variable = (name: string): Variable => {
    const found = findVariable(top, name);
    if (!found) throw errorAt(undefined, `cannot expose '${name}' in Verilator: it is not a whole variable`);
    return found;
  };
  const placement = scenario.elf && placeElf(sim, readElf(scenario.elf.path), scenario.elf);
  const isDriven = sim.inputs.some(({ name }) => name === sim.clock);
  return {
    scenario,
    sim,
    timeUnit: timescale.unit,
    program: placement && { ...placement, variable: variable(placement.memory.name) },
    generatedClock: sim.clock === undefined || isDriven ? undefined : variable(sim.clock),
    limits: limitsOf(scenario, outcome, timescale.unit),
  };
}
