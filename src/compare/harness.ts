// Writes `scenario.h`: the part of the C++ harness that says what this design is and how to run it.

import type { PortInfo, Simulation } from '../api/types.js';
import { CONSOLE_WRITE, triggerBytes } from '../riscv/htif.js';
import type { Placement } from '../riscv/placement.js';
import type { Outcome, Scenario } from '../run/scenario.js';
import { errorAt } from '../support/diagnostics.js';
import type { Checks } from './checks.js';
import { bytesOf, literal } from './literals.js';
import type { ModelNames, Variable } from './model-names.js';
import type { Sources } from './sources.js';
import { HASH } from './states.js';
import { tokenFunctions } from './tokens.js';

/** What Sluice knows about the design, which the harness needs too. */
export interface Subject {
  readonly scenario: Scenario;
  readonly sim: Pick<Simulation, 'inputs' | 'outputs' | 'clock' | 'fluidInputs' | 'fluidOutputs'>;
  readonly sources: Sources;
  readonly hasAsynchronousReset: boolean;
  /** Set if Sluice ended the run because no token could move, which plain Verilog does not notice. */
  readonly rest?: Pick<Outcome, 'stop' | 'cycles'>;
  /** A tick as a power of ten of a second; then, in ticks, half a period of a driven clock and the last time to run. */
  readonly ticks: { readonly precision: number; readonly halfPeriod: number; readonly last: number };
  readonly program?: Placement & { readonly variable: Variable };
  /** The clock, if the design makes its own. */
  readonly generatedClock?: Variable;
  /** Those to hash after every cycle, if any. */
  readonly registers: readonly (PortInfo & { readonly variable: Variable })[];
}

function port(names: ModelNames, name: string): string {
  const member = names.ports.get(name);
  if (member === undefined)
    throw errorAt(undefined, `cannot drive '${name}' in Verilator's model: it is not a plain port`);
  return `top.${member}`;
}

function exposed(names: ModelNames, { path }: Variable): string {
  const member = names.variables.get(path);
  if (member === undefined) throw errorAt(undefined, `cannot find '${path}' in Verilator's model`);
  return `(top.rootp->vlSymsp->${member})`;
}

function inputFunctions({ scenario, sim }: Subject, names: ModelNames): string[] {
  const levels = [...(scenario.reset?.levels ?? [])];
  const values = new Map([...(scenario.constants ?? []), ...levels]);
  const set = sim.inputs
    .filter(({ name }) => values.has(name) || names.ports.has(name))
    .map(({ name, width }) => {
      const bytes = bytesOf(values.get(name) ?? 0n, width);
      return `  set_port(${port(names, name)}, ${literal(bytes)}, ${bytes.length});`;
    });
  const release = levels.map(([name, level]) => `  ${port(names, name)} = ${1n - level};`);
  return [
    'static void set_inputs(Vtop& top) {',
    ...set,
    '}',
    'static void release_resets(Vtop& top) {',
    ...release,
    '}',
  ];
}

/** The outputs whose values the harness reports, in the order in which it does. */
export function reportedPorts({ sim }: Subject, names: ModelNames): Simulation['outputs'] {
  return sim.outputs.filter(({ name }) => names.ports.has(name));
}

/** The registers that the harness hashes: those that it can find. */
export function hashedRegisters({ registers }: Subject, names: ModelNames): Subject['registers'] {
  return registers.filter(({ variable }) => names.variables.has(variable.path));
}

function stateFunction(subject: Subject, names: ModelNames): string[] {
  if (subject.registers.length === 0) return [];
  return [
    '#define HASHES_STATE',
    'static uint32_t hash_state(Vtop& top) {',
    `  uint32_t hash = ${HASH.basis}u;`,
    ...hashedRegisters(subject, names).map(
      ({ variable }) => `  hash = hashed(hash, ${HASH.prime}u, ${exposed(names, variable)});`,
    ),
    '  return hash;',
    '}',
  ];
}

function clockMacros({ sim, generatedClock }: Subject, names: ModelNames): string[] {
  if (generatedClock) return [`#define GENERATED_CLOCK ${exposed(names, generatedClock)}`];
  return sim.clock === undefined ? [] : [`#define DRIVEN_CLOCK ${port(names, sim.clock)}`];
}

/** The bytes that Verilator gives to a word of this width. */
function strideOf(width: number): number {
  return width > 64 ? 4 * Math.ceil(width / 32) : 2 ** Math.ceil(Math.log2(width / 8));
}

function programMacros({ program }: Subject, names: ModelNames): string[] {
  if (!program) return [];
  const { memory, tohost, variable } = program;
  const lines = [
    `#define MEMORY ${exposed(names, variable)}`,
    `constexpr uint64_t WORD_BYTES = ${memory.width / 8}, WORD_STRIDE = ${strideOf(memory.width)};`,
    // Logic that reads the memory must see what the harness wrote.
    names.settling?.declaration ?? '',
    `static void settle(Vtop& top) { ${names.settling?.statement ?? ''} top.eval(); }`,
  ];
  if (tohost === undefined) return lines;
  return [
    ...lines,
    `#define TOHOST ${tohost}ULL`,
    `constexpr uint64_t TRIGGER_BYTES = ${triggerBytes(memory, tohost)}, CONSOLE_WRITE = ${CONSOLE_WRITE};`,
  ];
}

export function scenarioHeader(subject: Subject, names: ModelNames, checks: Checks): string {
  const { precision, halfPeriod, last } = subject.ticks;
  const fatalPlaces = [...new Set(checks.fatal)].map((place) => literal(Buffer.from(place)));
  return [
    `constexpr bool IS_TIMED = ${names.isTimed};`,
    `constexpr bool HAS_ASYNCHRONOUS_RESET = ${subject.hasAsynchronousReset};`,
    `constexpr bool WAITS_FOR_LIMIT = ${subject.sim.inputs.length > 0 && subject.scenario.until !== undefined};`,
    `constexpr int PRECISION = ${precision};`,
    `constexpr uint64_t RESET_CYCLES = ${subject.scenario.reset?.cycles ?? 0}ULL;`,
    `constexpr double HALF_PERIOD = ${halfPeriod.toExponential()}, LAST_TIME = ${Math.min(last, 1e19).toExponential()};`,
    `static const std::set<std::string> FATAL_PLACES{${fatalPlaces.join(', ')}};`,
    ...clockMacros(subject, names),
    ...programMacros(subject, names),
    ...stateFunction(subject, names),
    ...inputFunctions(subject, names),
    ...tokenFunctions(subject, (name) => port(names, name)),
    'static void write_ports(Vtop& top, std::FILE* file) {',
    ...reportedPorts(subject, names).map(({ name }) => `  write_port(file, ${port(names, name)});`),
    '}\n',
  ].join('\n');
}

/** The file that the harness loads into the memory. */
export function imageFile({ chunks }: Placement): Buffer {
  return Buffer.concat(
    chunks.flatMap(({ offset, bytes }) => [
      Buffer.from(BigUint64Array.of(BigInt(offset), BigInt(bytes.length)).buffer),
      bytes,
    ]),
  );
}
