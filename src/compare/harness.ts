// Writes `scenario.h`: the part of the C++ harness that says what this design is and how to run it.

import type { Simulation } from '../api/types.js';
import { CONSOLE_WRITE, triggerBytes } from '../riscv/htif.js';
import type { Placement } from '../riscv/placement.js';
import type { Scenario } from '../run/scenario.js';
import { truncate } from '../support/bits.js';
import { errorAt } from '../support/diagnostics.js';
import type { Checks } from './checks.js';
import type { ModelNames, Variable } from './model-names.js';

/** What Sluice knows about the design, which the harness needs too. */
export interface Subject {
  readonly scenario: Scenario;
  readonly sim: Pick<Simulation, 'top' | 'inputs' | 'outputs' | 'clock'>;
  /** A tick as a power of ten of a second; then, in ticks, half a period of a driven clock and the last time to run. */
  readonly ticks: { readonly precision: number; readonly halfPeriod: number; readonly last: number };
  readonly program?: Placement & { readonly variable: Variable };
  /** The clock, if the design makes its own. */
  readonly generatedClock?: Variable;
}

/** A C++ string of any bytes. */
function literal(bytes: Buffer): string {
  return `"${[...bytes].map((byte) => `\\x${byte.toString(16)}`).join('')}"`;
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
      const length = Math.ceil(width / 8);
      const digits = truncate(values.get(name) ?? 0n, width).toString(16);
      const bytes = Buffer.from(digits.padStart(2 * length, '0'), 'hex').reverse();
      return `  set_port(${port(names, name)}, ${literal(bytes)}, ${length});`;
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
    'void Vtop___024root___eval_settle(Vtop___024root*);',
    `static void settle(Vtop& top) { ${names.canSettle ? 'Vtop___024root___eval_settle(top.rootp); ' : ''}top.eval(); }`,
  ];
  if (tohost === undefined) return lines;
  return [
    ...lines,
    `#define TOHOST ${tohost}ULL`,
    `constexpr uint64_t TRIGGER_BYTES = ${triggerBytes(memory, tohost)}, CONSOLE_WRITE = ${CONSOLE_WRITE};`,
  ];
}

export function scenarioHeader(subject: Subject, names: ModelNames, checks: Checks): string {
  const { cycles } = subject.scenario;
  const { precision, halfPeriod, last } = subject.ticks;
  const fatalPlaces = [...new Set(checks.fatal)].map((place) => literal(Buffer.from(place)));
  return [
    `constexpr bool IS_TIMED = ${names.isTimed};`,
    `constexpr int PRECISION = ${precision};`,
    `constexpr uint64_t RESET_CYCLES = ${subject.scenario.reset?.cycles ?? 0}ULL;`,
    `constexpr uint64_t MAX_CYCLES = ${cycles === undefined ? 'UINT64_MAX' : `${cycles}ULL`};`,
    `constexpr double HALF_PERIOD = ${halfPeriod.toExponential()}, LAST_TIME = ${Math.min(last, 1e19).toExponential()};`,
    `static const std::set<std::string> FATAL_PLACES{${fatalPlaces.join(', ')}};`,
    ...clockMacros(subject, names),
    ...programMacros(subject, names),
    ...inputFunctions(subject, names),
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
