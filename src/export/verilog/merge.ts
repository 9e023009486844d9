// Joins the statements of one clocked block that test the same thing.

import type { CaseTable } from '../../lgraph/ops.js';
import type { Body, Case, If, Operand, Statement } from './statements.js';

/** Statements about one subject keep their order. Others commute, as none changes what another reads. */
export interface Item {
  readonly subject: number;
  readonly statement: Statement;
}

function groupsOf(items: readonly Item[]): Item[][] {
  const groups: Item[][] = [];
  const byTest = new Map<string, number>();
  const latest = new Map<number, number>();
  const tables = new Map<CaseTable, number>();
  const keyOf = (statement: Statement): string | undefined => {
    if (statement.kind === 'if') return `${statement.tests[0].node}`;
    if (statement.kind !== 'case') return undefined;
    const { selector, table, arms, otherwise } = statement;
    if (!tables.has(table)) tables.set(table, tables.size);
    return `${selector} ${tables.get(table)} ${otherwise.length > 0 ? [...arms.keys()] : 'any'}`;
  };
  for (const item of items) {
    const key = keyOf(item.statement);
    let group = key === undefined ? undefined : byTest.get(key);
    if (group === undefined || group < (latest.get(item.subject) ?? 0)) group = groups.push([]) - 1;
    groups[group].push(item);
    latest.set(item.subject, group);
    if (key !== undefined) byTest.set(key, group);
  }
  return groups;
}

/** `if (a) if (b)` as `if (a && b)`, and the only branch first. */
function tidy({ tests: [{ node }], yes, no }: If): If {
  const test: Operand = yes.length > 0 ? { node } : { node, as: 'false' };
  if (yes.length === 0) [yes, no] = [no, yes];
  const [inner] = yes;
  if (no.length > 0 || yes.length !== 1 || inner.kind !== 'if' || inner.no.length > 0)
    return { kind: 'if', tests: [test], yes, no };
  return { ...inner, tests: [test, ...inner.tests] };
}

/** Each `if` has one plain test. `resets` has, for each asynchronous reset, how to test that it is active. */
export function merge(items: readonly Item[], resets: readonly Operand[] = []): Body {
  return groupsOf(items).map((group): Statement => {
    const first = group[0].statement;
    const part = <Kind extends Statement>(pick: (statement: Kind) => Body): Item[] =>
      group.flatMap(({ subject, statement }) =>
        pick(statement as Kind).map((inner) => ({ subject, statement: inner })),
      );
    if (first.kind === 'if') {
      const [yes, no] = [
        merge(
          part<If>((s) => s.yes),
          resets,
        ),
        merge(
          part<If>((s) => s.no),
          resets,
        ),
      ];
      // Synthesis wants the reset tested alone, and its branch first.
      const reset = resets.find(({ node }) => node === first.tests[0].node);
      if (!reset) return tidy({ ...first, yes, no });
      return reset.as === 'false' ? { kind: 'if', tests: [reset], yes: no, no: yes } : { ...first, yes, no };
    }
    if (first.kind !== 'case') return first;
    const arms = new Map<number, Item[]>();
    for (const { subject, statement } of group) {
      for (const [arm, body] of (statement as Case).arms) {
        if (!arms.has(arm)) arms.set(arm, []);
        for (const inner of body) arms.get(arm)?.push({ subject, statement: inner });
      }
    }
    const merged = new Map([...arms].map(([arm, inner]) => [arm, merge(inner)]));
    return { ...first, arms: merged, otherwise: merge(part<Case>((s) => s.otherwise)) };
  });
}
