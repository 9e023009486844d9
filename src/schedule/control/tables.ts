// Replaces a switch by tests or by look-ups in tables, where a profile says that its jump costs more.

import { assign, binary, compare, constant, limbAt, load, local, negated, store } from '../kernel/expr.js';
import type { Code, Expr, Statement } from '../kernel/ir.js';
import { speculationCost } from '../kernel/walk.js';
import { isWide } from '../kernel/wide.js';
import { armCost, eager, flattenIf, localLike, runAside, type Site } from './flatten.js';

/** What a jump through a table costs when it is foreseen, in operations. */
const JUMP = 4;
/** A switch of up to this many labels is a chain of tests. */
const MAX_CHAIN = 2;
/** A table has an entry for each value of a selector of up to this many bits. */
const MAX_INDEX_BITS = 12;

type Assignment = Statement & { kind: 'assign' };

/** A switch, the width of its selector, and the share of each case, `otherwise` last. */
export interface Profiled extends Site {
  readonly branch: Statement & { kind: 'switch' };
  readonly width: number;
  readonly shares: readonly number[];
  readonly surprise: number;
}

/** The likeliest case first. */
function asChain({ branch: { selector, cases, otherwise }, shares, surprise, ...site }: Profiled): Code {
  let rest = shares[cases.length];
  return [...cases.keys()]
    .sort((a, b) => shares[a] - shares[b])
    .reduce((no: Code, index): Code => {
      const { labels, body: yes } = cases[index];
      const test = labels
        .map((label) => compare('eq', selector, constant(label)))
        .reduce((a, b) => binary('or', a, b));
      rest += shares[index];
      const flat =
        rest > 0 && flattenIf({ kind: 'if', test, yes, no }, { share: shares[index] / rest, surprise }, site);
      return (
        flat || [
          yes.length > 0
            ? { kind: 'if', test, yes, no }
            : { kind: 'if', test: negated(test), yes: no, no: yes },
        ]
      );
    }, otherwise);
}

/** Looks the selector up in a table with an entry for each case's number. */
function lookUp(
  { branch: { selector, cases }, width, kernel }: Profiled,
  entryOf: (arm: number) => number,
): Expr {
  const entries = new Int32Array(2 ** width).fill(entryOf(cases.length));
  cases.forEach(({ labels }, arm) => labels.forEach((label) => (entries[label] = entryOf(arm))));
  return load({ ...limbAt('scratch', kernel.table(entries)), index: selector, safe: true });
}

/** A switch that picks among registers, and perhaps one cheap value such as 0, as one load. */
function asGather(profiled: Profiled, arms: readonly Assignment[][]): Code | undefined {
  const { selector, cases } = profiled.branch;
  const target = arms[0].at(0)?.local;
  if (target === undefined || arms.some((arm) => arm.length !== 1 || arm[0].local !== target))
    return undefined;
  const values = arms.map(([{ value }]) => value);
  const places = values.map((value) =>
    value.kind === 'load' && !value.place.index && value.place.bytes === 4 ? value.place : undefined,
  );
  const model = places.find(Boolean);
  const odd = [...places.keys()].filter((arm) => places[arm]?.space !== model?.space);
  const isCheap = (arm: number): boolean =>
    speculationCost(values[arm]) <= 2 && cases.at(arm)?.labels.length === 1;
  if (!model || odd.length > 1 || !odd.every(isCheap)) return undefined;
  const index = lookUp(profiled, (arm) => ((odd.includes(arm) ? undefined : places[arm]) ?? model).offset);
  const gathered = load({ ...model, offset: 0, index, safe: true });
  const value = odd.reduce(
    (others, arm) => eager(compare('eq', selector, constant(cases[arm].labels[0])), values[arm], others),
    gathered,
  );
  return [assign(target, value)];
}

/** Each arm leaves its values in a row of scratch limbs, where constants lie from the start. The selector picks a row. */
function asRows(profiled: Profiled, arms: readonly Assignment[][]): Code | undefined {
  const { kernel, results, shares, surprise } = profiled;
  let stride = 0;
  const samples = new Map(
    arms.flat().flatMap(({ local, value }) => (results.has(local) ? [[local, value]] : [])),
  );
  const columns = [...samples].map(([id, sample]) => {
    const width = isWide(sample) ? 64 : 32;
    const fixed = arms.map((arm) => {
      const last = arm.findLast((write) => write.local === id)?.value;
      return last?.kind === 'const' ? last.value : undefined;
    });
    return { id, sample, width, fixed, offset: (stride += width / 32) - width / 32 };
  });
  const costs = arms.map(armCost);
  const stores = columns.flatMap(({ fixed }) => fixed).filter((value) => value === undefined).length;
  const cost = costs.reduce((sum, own) => sum + own, 2 + stores);
  const jump = costs.reduce(
    (sum, own, arm) => sum + own * shares[arm],
    JUMP + 1.5 * surprise * (1 - Math.max(...shares)),
  );
  if (!(cost < jump)) return undefined;

  const contents = new Int32Array(stride * arms.length);
  const first = kernel.table(contents);
  const code: Statement[] = [];
  arms.forEach((arm, row) => {
    const written = runAside(arm, code, kernel);
    for (const { id, sample, width, fixed, offset } of columns) {
      const at = row * stride + offset;
      contents[at] = fixed[row] ?? 0;
      // An arm that does not set a local keeps what that had before.
      if (fixed[row] === undefined)
        code.push(store(limbAt('scratch', first + at, width), written.get(id) ?? localLike(id, sample)));
    }
  });
  const start = kernel.newLocal();
  code.push(
    assign(
      start,
      lookUp(profiled, (arm) => arm * stride),
    ),
  );
  for (const { id, width, offset } of columns)
    code.push(
      assign(id, load({ ...limbAt('scratch', first + offset, width), index: local(start), safe: true })),
    );
  return code;
}

export function flattenSwitch(profiled: Profiled): Code | undefined {
  const { cases, otherwise } = profiled.branch;
  if (cases.reduce((sum, { labels }) => sum + labels.length, 0) <= MAX_CHAIN) return asChain(profiled);
  const arms = [...cases.map(({ body }) => body), otherwise];
  if (profiled.width > MAX_INDEX_BITS || arms.flat().some(({ kind }) => kind !== 'assign')) return undefined;
  return asGather(profiled, arms as Assignment[][]) ?? asRows(profiled, arms as Assignment[][]);
}
