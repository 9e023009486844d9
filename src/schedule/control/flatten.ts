// Replaces a branch that is hard to predict by code that does the work of both arms, where that costs less.

import type { KernelBuilder } from '../kernel/builder.js';
import { assign, binary, compare, constant, load, local } from '../kernel/expr.js';
import type { Code, Expr, Statement } from '../kernel/ir.js';
import { mapOperands, speculationCost } from '../kernel/walk.js';
import { isWide } from '../kernel/wide.js';
import type { Chance } from './odds.js';

export type Write = Statement & { kind: 'assign' | 'store' };
/** A local's number, or a fixed place as text. */
type Target = number | string;

/** Where a branch stands. `results` are the locals that are read after it. */
export interface Site {
  readonly kernel: KernelBuilder;
  readonly results: ReadonlySet<number>;
}

/** What it costs to run an arm that may not be wanted: infinity if that cannot be done. */
export function armCost(code: Code): number {
  return code.reduce((sum, step) => {
    if (step.kind === 'assign') return sum + speculationCost(step.value);
    // A table's row in the scratch limbs is read back at once, by an index.
    const isPlain = step.kind === 'store' && !step.place.index && step.place.space !== 'scratch';
    return isPlain ? sum + speculationCost(step.value) + 1 : Infinity;
  }, 0);
}

function targetOf(write: Write): Target {
  return write.kind === 'store'
    ? `${write.place.space} ${write.place.offset * write.place.bytes}`
    : write.local;
}

export function localLike(id: number, value: Expr): Expr {
  return { kind: 'local', id, wide: isWide(value) };
}

export function eager(test: Expr, yes: Expr, no: Expr): Expr {
  return { kind: 'choose', test, yes, no, eager: true };
}

/** Adds an arm to `code` with each write going to a new local instead. Gives the last value for each target. */
export function runAside(arm: readonly Write[], code: Statement[], kernel: KernelBuilder): Map<Target, Expr> {
  const written = new Map<Target, Expr>();
  const seen = (expr: Expr): Expr =>
    (expr.kind === 'local' && written.get(expr.id)) || mapOperands(expr, seen);
  for (const write of arm) {
    const id = kernel.newLocal();
    code.push(assign(id, seen(write.value)));
    written.set(targetOf(write), localLike(id, write.value));
  }
  return written;
}

/** A test without the jumps of its `and` and `or`. */
function plainTest(test: Expr): Expr {
  if (test.kind !== 'logical') return test;
  const bit = (side: Expr): Expr =>
    side.kind === 'logical' || side.kind === 'compare' ? plainTest(side) : compare('ne', side, constant(0));
  return binary(test.op, bit(test.a), bit(test.b));
}

/** Whether doing both sides, and so many more operations, is cheaper than a branch with this chance. */
export function selectPays({ share, surprise }: Chance, yes: number, no: number, more: number): boolean {
  return yes + no + more < share * yes + (1 - share) * no + surprise * Math.min(share, 1 - share);
}

export function flattenChoice(choice: Expr & { kind: 'choose' }, chance: Chance): Expr {
  const { yes, no } = choice;
  const test = plainTest(choice.test);
  const pays =
    speculationCost(test) < Infinity && selectPays(chance, speculationCost(yes), speculationCost(no), 1);
  return pays ? eager(test, yes, no) : { ...choice, eager: false };
}

export function flattenIf(
  { test, yes, no }: Statement & { kind: 'if' },
  chance: Chance,
  { kernel, results }: Site,
): Code | undefined {
  const costs = [armCost(yes), armCost(no)] as const;
  if (costs[0] + costs[1] + speculationCost(plainTest(test)) === Infinity) return undefined;
  const arms = [yes, no] as Write[][];
  const matters = (write: Write): boolean => write.kind === 'store' || results.has(write.local);
  const targets = new Map(
    arms
      .flat()
      .filter(matters)
      .map((write) => [targetOf(write), write]),
  );
  // A second store to a place may read back the first, as a masked or a flattened one does.
  const isStoredTwice = (arm: Write[]): boolean => {
    const places = arm.filter(({ kind }) => kind === 'store').map(targetOf);
    return new Set(places).size < places.length;
  };
  if (arms.some(isStoredTwice) || !selectPays(chance, ...costs, 2 * targets.size)) return undefined;

  const bit = kernel.newLocal();
  const code = [assign(bit, plainTest(test))];
  const [whenTrue, whenFalse] = arms.map((arm) => runAside(arm, code, kernel));
  for (const [target, write] of targets) {
    const present = write.kind === 'store' ? load(write.place) : localLike(write.local, write.value);
    code.push({
      ...write,
      value: eager(local(bit), whenTrue.get(target) ?? present, whenFalse.get(target) ?? present),
    });
  }
  return code;
}
