// Performs a scenario under Sluice.

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { PortInfo, RunOptions, Simulation, StopReason } from '../api/types.js';
import { load } from '../api/load.js';
import { sessionOf } from '../api/simulation.js';
import { loadElf } from '../riscv/index.js';
import { errorAt, suggestion } from '../support/diagnostics.js';
import { secondsSince } from './figures.js';
import { Opening } from './opening.js';
import type { Companion, Observer, Outcome, Scenario } from './scenario.js';
import { handshakeInputs, noteLeftTokens, printTokens, refuseHandshake } from './tokens.js';

/** How long the simulation runs before signals and the progress line get a turn. */
const SLICE_MS = 100;
const LISTED_INPUTS = 12;
const ENDING_TASKS = new Set(['$finish', '$stop', '$fatal']);

function freeInput(sim: Simulation, name: string): PortInfo {
  if (name === sim.clock) throw errorAt(undefined, `'${name}' is the clock, which the simulator drives`);
  refuseHandshake(sim, name);
  const port = sim.inputs.find((input) => input.name === name);
  if (port) return port;
  const names = sim.inputs.map((input) => input.name);
  throw errorAt(undefined, `the top module has no input '${name}'${suggestion(name, names)}`);
}

function setInputs(sim: Simulation, { constants, reset }: Scenario): void {
  for (const [name, value] of constants ?? []) sim.poke(freeInput(sim, name).name, value);
  for (const [name, level] of reset?.levels ?? []) {
    const { width } = freeInput(sim, name);
    if (width !== 1) throw errorAt(undefined, `'${name}' has ${width} bits, but a reset has one`);
    if (constants?.has(name))
      throw errorAt(undefined, `'${name}' is given both as a reset and as a constant`);
    sim.poke(name, level);
  }
}

function noteIdleInputs(sim: Simulation, { constants, reset }: Scenario, observer: Observer): void {
  const handshakes = handshakeInputs(sim);
  const idle = sim.inputs
    .map(({ name }) => name)
    .filter((name) => !handshakes.has(name))
    .filter((name) => name !== sim.clock && !constants?.has(name) && !reset?.levels.has(name));
  if (idle.length === 0) return;
  const more = idle.length > LISTED_INPUTS ? ` and ${idle.length - LISTED_INPUTS} more` : '';
  observer.onNote?.(
    `inputs that stay 0: ${idle.slice(0, LISTED_INPUTS).join(', ')}${more} (see --set and --reset)`,
  );
}

/** A design on its own, with no limit, is the first thing that many users run. */
function noteEndless(sim: Simulation, { cycles, until, elf, restore }: Scenario, observer: Observer): void {
  if ([cycles, until, elf, restore].some((given) => given !== undefined)) return;
  if (!sim.inputs.some(({ name }) => name === sim.clock)) return;
  const { recipe, build } = sessionOf(sim);
  const canFinish = build.machine.model.sites.some(({ name }) => ENDING_TASKS.has(name));
  if (canFinish || recipe.design.top.fluid !== undefined) return;
  observer.onNote?.(
    'the design has no $finish, so nothing ends this run; give --cycles or --until, or press Ctrl-C',
  );
}

/** Compiles the design and sets its inputs. Time 0 has not happened yet. */
export async function prepare(scenario: Scenario, observer: Observer): Promise<Simulation> {
  const sim = await load([...scenario.files], {
    keep: scenario.trace ? 'all' : 'outputs',
    ...scenario.options,
  });
  equip(sim, scenario, observer);
  return sim;
}

/** Sets the inputs of a simulation that has just been loaded. */
export function equip(sim: Simulation, scenario: Scenario, observer: Observer): void {
  if (sim.clock === undefined && (scenario.reset || scenario.cycles !== undefined)) {
    const option = scenario.reset ? '--reset' : '--cycles';
    const cure =
      sim.inputs.length > 0 ? ', or several; name one with --clock' : ' of constant delays; use --until';
    throw errorAt(undefined, `${option} counts cycles, but the design has no clock${cure}`);
  }
  setInputs(sim, scenario);
  if (!scenario.restore) noteIdleInputs(sim, scenario, observer);
  printTokens(sim, scenario, observer);
}

export function loadProgram(sim: Simulation, elf: NonNullable<Scenario['elf']>, observer: Observer): void {
  const { hosted, memory } = loadElf(sim, elf.path, { memory: elf.memory, base: elf.base });
  if (hosted) return;
  observer.onNote?.(
    `'${elf.path}' has no tohost symbol in '${memory}', so only the design can print and finish`,
  );
}

function startTrace(sim: Simulation, { path, ...options }: NonNullable<Scenario['trace']>): void {
  sim.trace(path, options);
}

async function runToEnd(
  sim: Simulation,
  scenario: Scenario,
  observer: Observer,
  companions: readonly Companion[],
  opening: Opening,
  start: number,
): Promise<Outcome['stop']> {
  const runSlice = companions.reduce<(options: RunOptions) => StopReason>(
    (next, companion) => (options) => companion.run?.(options, next) ?? next(options),
    (options) => sim.run(options),
  );
  const runTo = async (cycle: number): Promise<Outcome['stop']> => {
    for (;;) {
      const cycles = cycle === Infinity ? undefined : cycle - sim.cycle;
      const stop = runSlice({ cycles, time: scenario.until, timeout: SLICE_MS });
      if (stop !== 'timeout' && stop !== 'until') return stop;
      await nextTurn();
      if (observer.signal?.aborted) return 'interrupt';
      observer.onProgress?.(sim.cycle, secondsSince(start));
    }
  };
  const cycles = sim.cycle + (scenario.cycles ?? Infinity);
  const { reset } = opening;
  if (reset) {
    // A fluid design may rest while it is held in reset, but a run does not end while a device is called.
    const detach = sim.attach({ onCycle: () => undefined });
    const stop = await runTo(Math.min(reset.cycles, cycles));
    detach();
    if (stop !== 'cycles' || reset.cycles >= cycles) return stop;
  }
  opening.finish();
  return runTo(cycles);
}

/** Runs a prepared simulation to its end, and closes it. */
export async function perform(sim: Simulation, scenario: Scenario, observer: Observer): Promise<Outcome> {
  const start = performance.now();
  let end: Omit<Outcome, 'failures'>;
  try {
    const { trace, restore } = scenario;
    if (trace && !restore) startTrace(sim, trace);
    if (scenario.elf) loadProgram(sim, scenario.elf, observer);
    const opening = new Opening(sim, scenario);
    if (restore) (await import('./resume.js')).resume(sim, scenario, restore, observer);
    if (trace && restore) startTrace(sim, trace);
    const firstCycle = sim.cycle;
    const companions: Companion[] = [];
    for (const join of scenario.companions ?? []) companions.push(await join(sim));
    noteEndless(sim, scenario, observer);
    // Waveforms, checkpoints and companions may compile, and until here nothing yields.
    observer.onStart?.();
    const stop = await runToEnd(sim, scenario, observer, companions, opening, start);
    const seconds = secondsSince(start);
    for (const companion of companions) await companion.end?.(stop);
    if (stop === 'idle') noteLeftTokens(sim, observer);
    const ports = new Map(sim.outputs.map(({ name }) => [name, sim.peek(name)]));
    end = { stop, cycles: sim.cycle, firstCycle, time: sim.time, ports, seconds };
  } finally {
    sim.close();
  }
  // Only now are the failures complete: a `final` block may add one.
  return { ...end, failures: sim.failures };
}
