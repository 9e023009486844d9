// What a solver is asked, and how its answer is read.

export const SOLVER_NAMES = ['embedded', 'z3', 'boolector', 'cvc5'] as const;
export type SolverName = (typeof SOLVER_NAMES)[number];

export interface Query {
  /** Declarations and assertions in QF_BV. */
  readonly text: string;
  /** Each is `v` and a number. */
  readonly variables: readonly string[];
}

export interface Solver {
  /** Gives what the solver printed, or nothing if it was stopped first. */
  run(query: Query, milliseconds: number, signal: AbortSignal): Promise<string>;
  close?(): void;
}

export function standardScript({ text, variables }: Query, check = '(check-sat)'): string {
  const values = variables.length > 0 ? `(get-value (${variables.join(' ')}))\n` : '';
  return `(set-option :produce-models true)\n(set-logic QF_BV)\n${text}${check}\n${values}`;
}

/** On the miter of PicoRV32 and its netlist, this is over five times as fast as Z3's own strategy. */
export function z3Script(query: Query): string {
  return standardScript(query, '(check-sat-using (then simplify bit-blast sat))');
}

/** As `get-value` prints them, as `define-fun` in a model, and bare, as in the first versions of Boolector. */
const VALUE = /\b(v\d+)\s+(?:\(\)\s+\(_ BitVec \d+\)\s+)?(?:#x([\da-f]+)|\(_ bv(\d+) |(?:#b)?([01x]+)\b)/gi;

export function valuesIn(output: string): Map<string, bigint> {
  const values = new Map<string, bigint>();
  for (const [, name, hex, decimal, binary] of output.matchAll(VALUE))
    values.set(name, BigInt(hex ? `0x${hex}` : (decimal ?? `0b${binary.replaceAll('x', '0')}`)));
  return values;
}
