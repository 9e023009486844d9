// Replaces a branch that is hard to predict by code that does the work of all its arms, where that costs less.

import type { KernelBuilder } from '../kernel/builder.js';
import { assign, binary, compare, constant, limbAt, load, local, negated, store } from '../kernel/expr.js';
import type { Code, Expr, Place, Statement } from '../kernel/ir.js';
import { mapOperands, speculationCost } from '../kernel/walk.js';
import { isWide } from '../kernel/wide.js';
import type { Chance } from './odds.js';

/** What a jump through a table costs when it is foreseen, in operations. */
const JUMP = 4;
/** A switch of up to this many labels is a chain of tests. */
const MAX_CHAIN = 2;
const MAX_TABLE = 1024;

type Write = Statement & { kind: 'assign' | 'store' };
/** `shares` has one for each case. */
type Chances = Pick<Chance, 'surprise'> & { readonly shares: readonly number[] };
type Switch = Statement & { kind: 'switch' };

/** What it costs to run an arm that may not be wanted: infinity if that cannot be done. */
function armCost(code: Code): number {
  return code.reduce((sum, step) => {
    const isPlain =
      step.kind === 'assign' ||
      (step.kind === 'store' && !step.place.index && step.place.space !== 'scratch');
    return isPlain ? sum + speculationCost(step.value) + Number(step.kind === 'store') : Infinity;
  }, 0);
}

function targetOf(write: Write): Place | number {
  return write.kind === 'store' ? write.place : write.local;
}

function localLike(id: number, value: Expr): Expr {
  return { kind: 'local', id, wide: isWide(value) };
}

function eager(test: Expr, yes: Expr, no: Expr): Expr {
  return { kind: 'choose', test, yes, no, eager: true };
}

/** A test without the jumps of its `and` and `or`. */
function plainTest(test: Expr): Expr {
  if (test.kind !== 'logical') return test;
  const bit = (side: Expr): Expr =>
    side.kind === 'logical'
      ? plainTest(side)
      : side.kind === 'compare'
        ? side
        : compare('ne', side, constant(0));
  return binary(test.op, bit(test.a), bit(test.b));
}

export function selectPays({ share, surprise }: Chance, yes: number, no: number, selects: number): boolean {
  const branch = share * yes + (1 - share) * no + surprise * Math.min(share, 1 - share);
  return yes + no + selects < branch;
}

export function flattenChoice(choice: Expr & { kind: 'choose' }, chance: Chance): Expr {
  const { test, yes, no } = choice;
  const pays = selectPays(chance, speculationCost(yes), speculationCost(no), 1);
  return pays && speculationCost(plainTest(test)) < Infinity
    ? eager(plainTest(test), yes, no)
    : { ...choice, eager: false };
}

/** `results` are the locals that are read after the branch. */
export function flattenIf(
  { test, yes, no }: Statement & { kind: 'if' },
  chance: Chance,
  results: ReadonlySet<number>,
  kernel: KernelBuilder,
): Code | undefined {
  const costs = [armCost(yes), armCost(no)] as const;
  if (costs[0] + costs[1] + speculationCost(plainTest(test)) === Infinity) return undefined;
  const matters = (write: Write): boolean => write.kind === 'store' || results.has(write.local);
  const targets = new Map(
    ([...yes, ...no] as Write[]).filter(matters).map((write) => [targetOf(write), write]),
  );
  if (!selectPays(chance, ...costs, 2 * targets.size)) return undefined;

  const bit = kernel.newLocal();
  const code = [assign(bit, plainTest(test))];
  const present = (write: Write): Expr =>
    write.kind === 'store' ? load(write.place) : localLike(write.local, write.value);
  const [whenTrue, whenFalse] = [yes, no].map((arm) => {
    // Until both arms are done, their writes go to new locals, which their own later reads must see.
    const written = new Map<Place | number, Expr>();
    const seen = (expr: Expr): Expr =>
      (expr.kind === 'local'
        ? written.get(expr.id)
        : expr.kind === 'load'
          ? written.get(expr.place)
          : undefined) ?? mapOperands(expr, seen);
    for (const write of arm as Write[]) {
      const id = kernel.newLocal();
      code.push(assign(id, seen(write.value)));
      written.set(targetOf(write), localLike(id, write.value));
    }
    return written;
  });
  for (const [target, write] of targets) {
    const value = eager(
      local(bit),
      whenTrue.get(target) ?? present(write),
      whenFalse.get(target) ?? present(write),
    );
    code.push({ ...write, value });
  }
  return code;
}

/** A switch of few cases as a chain of `if`, the likeliest first. `shares` has one for each case. */
function asChain(
  { selector, cases, otherwise }: Switch,
  { shares, surprise }: Chances,
  results: ReadonlySet<number>,
  kernel: KernelBuilder,
): Code {
  let rest = Math.max(0, 1 - shares.reduce((sum, share) => sum + share, 0));
  return [...cases.keys()]
    .sort((a, b) => shares[a] - shares[b])
    .reduce((no: Code, index): Code => {
      const { labels, body: yes } = cases[index];
      const test = labels
        .map((label) => compare('eq', selector, constant(label)))
        .reduce((a, b) => binary('or', a, b));
      const branch = { kind: 'if', test, yes, no } as const;
      rest += shares[index];
      return (
        (rest > 0 && flattenIf(branch, { share: shares[index] / rest, surprise }, results, kernel)) || [
          yes.length > 0 ? branch : { ...branch, test: negated(test), yes: no, no: yes },
        ]
      );
    }, otherwise);
}

/**
 * A switch that only gives values to locals, as look-ups: each arm leaves its values in a row of scratch limbs, where
 * constants lie from the start, and the selector picks a row.
 */
function asTable(
  { selector, cases, otherwise }: Switch,
  width: number,
  { shares, surprise }: Chances,
  results: ReadonlySet<number>,
  kernel: KernelBuilder,
): Code | undefined {
  const arms = [...cases.map(({ body }) => body), otherwise];
  if (2 ** width > MAX_TABLE * 4 || arms.some((arm) => arm.some(({ kind }) => kind !== 'assign')))
    return undefined;
  const writes = arms as (Statement & { kind: 'assign' })[][];
  const samples = new Map(
    writes
      .flat()
      .filter((write) => results.has(write.local))
      .map((write) => [write.local, write.value]),
  );
  // An arm that sets nothing keeps what the local had before.
  const rows = writes.map((arm) =>
    [...samples].map(([id, value]) => {
      const own = arm.filter((write) => write.local === id);
      return own.length === 1 && own[0].value.kind === 'const'
        ? own[0].value
        : own.length > 0
          ? undefined
          : localLike(id, value);
    }),
  );
  const all = [...shares, Math.max(0, 1 - shares.reduce((sum, share) => sum + share, 0))];
  const costs = arms.map(armCost);
  const stores = rows.flat().filter((value) => value?.kind !== 'const').length;
  const table = 2 + samples.size + stores + costs.reduce((sum, cost) => sum + cost, 0);
  const jump =
    JUMP +
    surprise * 1.5 * (1 - Math.max(...all)) +
    costs.reduce((sum, cost, arm) => sum + cost * all[arm], samples.size);
  if (!(table < jump)) return undefined;

  const columns: number[] = [];
  const stride = [...samples.values()].reduce(
    (at, value) => (columns.push(at), at + (isWide(value) ? 2 : 1)),
    0,
  );
  const contents = new Int32Array(stride * arms.length);
  const first = kernel.table(contents);
  const code: Statement[] = [];
  writes.forEach((arm, row) => {
    const written = new Map<number, Expr>();
    const seen = (expr: Expr): Expr =>
      (expr.kind === 'local' ? written.get(expr.id) : undefined) ?? mapOperands(expr, seen);
    for (const write of arm) {
      const id = kernel.newLocal();
      code.push(assign(id, seen(write.value)));
      written.set(write.local, localLike(id, write.value));
    }
    [...samples].forEach(([id, sample], column) => {
      const [at, fixed] = [row * stride + columns[column], rows[row][column]];
      if (fixed?.kind === 'const') contents[at] = fixed.value;
      else
        code.push(
          store(
            limbAt('scratch', first + at, isWide(sample) ? 64 : 32),
            written.get(id) ?? localLike(id, sample),
          ),
        );
    });
  });
  const starts = new Int32Array(2 ** width).fill(cases.length * stride);
  cases.forEach(({ labels }, arm) => labels.forEach((label) => (starts[label] = arm * stride)));
  const start = kernel.newLocal();
  code.push(assign(start, load({ ...limbAt('scratch', kernel.table(starts)), index: selector, safe: true })));
  [...samples].forEach(([id, sample], column) => {
    const place = limbAt('scratch', first + columns[column], isWide(sample) ? 64 : 32);
    code.push(assign(id, load({ ...place, index: local(start), safe: true })));
  });
  return code;
}

/** A switch that picks among registers, as one load. */
function asGather(
  { selector, cases, otherwise }: Switch,
  width: number,
  kernel: KernelBuilder,
): Code | undefined {
  const arms = [...cases.map(({ body }) => body), otherwise];
  const [first] = arms[0];
  if (2 ** width > MAX_TABLE || first?.kind !== 'assign') return undefined;
  const values = arms.map(([only, ...more]) =>
    only?.kind === 'assign' && only.local === first.local && more.length === 0 ? only.value : undefined,
  );
  const model = values.find((value) => value?.kind === 'load')?.place;
  const isGathered = (value: Expr | undefined): value is Expr & { kind: 'load' } =>
    value?.kind === 'load' &&
    !value.place.index &&
    value.place.space === model?.space &&
    value.place.bytes === 4 &&
    value.place.wide === model.wide;
  const others = [...values.keys()].filter((arm) => !isGathered(values[arm]));
  const [odd] = others;
  const oddValue = values[odd];
  if (
    !model ||
    others.length > 1 ||
    (others.length > 0 && (!oddValue || speculationCost(oddValue) > 2 || cases[odd]?.labels.length !== 1))
  )
    return undefined;
  const offsetOf = (arm: number): number => {
    const value = values[arm];
    return isGathered(value) ? value.place.offset : model.offset;
  };
  const offsets = new Int32Array(2 ** width).fill(offsetOf(cases.length));
  cases.forEach(({ labels }, arm) => labels.forEach((label) => (offsets[label] = offsetOf(arm))));
  const index = load({ ...limbAt('scratch', kernel.table(offsets)), index: selector, safe: true });
  const gathered = load({ ...model, offset: 0, index, safe: true });
  return [
    assign(
      first.local,
      oddValue
        ? eager(compare('eq', selector, constant(cases[odd].labels[0])), oddValue, gathered)
        : gathered,
    ),
  ];
}

export function flattenSwitch(
  branch: Switch,
  width: number,
  chances: Chances,
  results: ReadonlySet<number>,
  kernel: KernelBuilder,
): Code | undefined {
  if (branch.cases.reduce((sum, { labels }) => sum + labels.length, 0) <= MAX_CHAIN)
    return asChain(branch, chances, results, kernel);
  return asGather(branch, width, kernel) ?? asTable(branch, width, chances, results, kernel);
}
