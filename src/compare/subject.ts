// Gathers what the harness must know about a design, from a run of it under Sluice.

import { readDesign } from '../api/read.js';
import type { Simulation } from '../api/types.js';
import { ticksOf } from '../api/values.js';
import type { Timescale } from '../lgraph/graph.js';
import { graphsOf } from '../lgraph/traverse.js';
import { halfPeriod } from '../passes/drive-inputs.js';
import { readElf } from '../riscv/elf.js';
import { placeElf } from '../riscv/placement.js';
import type { Outcome, Scenario } from '../run/scenario.js';
import { errorAt } from '../support/diagnostics.js';
import type { Subject } from './harness.js';
import type { Variable } from './model-names.js';
import { sourcesOf } from './sources.js';
import { registersOf } from './states.js';

/** How long Verilator may go on past ten times the length of Sluice's run, in half periods of a driven clock. */
const GRACE = 20_000;

function lastTick({ until }: Scenario, { time }: Outcome, timescale: Timescale): number {
  if (until !== undefined) return ticksOf(until, timescale);
  // Where Sluice ended and Verilator does not, that must show as a difference rather than as a hang.
  return 10 * time * 10 ** (timescale.unit - timescale.precision) + GRACE * halfPeriod(timescale);
}

export async function describeSubject(
  scenario: Scenario,
  sim: Simulation,
  outcome: Outcome,
  eachCycle: boolean,
): Promise<Subject> {
  // The first load has given the warnings.
  const design = await readDesign([...scenario.files], {
    ...scenario.options,
    onWarning: () => {},
  });
  const { timescale } = design;
  const sources = await sourcesOf(scenario, design);
  const variable = (name: string): Variable => {
    const found = sources.variable(name);
    if (!found) throw errorAt(undefined, `cannot expose '${name}' in Verilator: it is not a whole variable`);
    return found;
  };
  const placement = scenario.elf && placeElf(sim, readElf(scenario.elf.path), scenario.elf);
  const isDriven = sim.inputs.some(({ name }) => name === sim.clock);
  return {
    scenario,
    sim,
    sources,
    hasAsynchronousReset: graphsOf(design.top).some(({ stores }) =>
      stores.some(({ triggers }) => triggers.some(({ reset }) => reset)),
    ),
    registers: (eachCycle ? registersOf(design.top) : []).flatMap((register) => {
      const found = sources.variable(register.name);
      return found ? [{ ...register, variable: found }] : [];
    }),
    rest: isDriven && (outcome.stop === 'idle' || outcome.stop === 'deadlock') ? outcome : undefined,
    ticks: {
      precision: timescale.precision,
      halfPeriod: halfPeriod(timescale),
      last: lastTick(scenario, outcome, timescale),
    },
    program: placement && { ...placement, variable: variable(placement.memory.name) },
    generatedClock: sim.clock === undefined || isDriven ? undefined : variable(sim.clock),
  };
}
