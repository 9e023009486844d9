// The values that a job's words had in some cycles of a run. A profile only guides choices: code that rests on one
// checks what it assumes, so a profile that is wrong costs time and nothing else.

import type { NodeId } from '../../lgraph/graph.js';
import type { Choice } from '../control/scope.js';
import type { Words } from '../words/word.js';
import { addRows, both, countOf, listOf, noRows, rowsWhere, without, type Rows } from './rows.js';

/** A word's value in each row. One of more than 32 bits is hashed. */
export class Column {
  /** The value that more than half of the rows have, if there is one. */
  readonly usual: number;
  /** The rows with another value. */
  readonly unusual: Rows;

  constructor(readonly values: Int32Array) {
    let [usual, lead] = [0, 0];
    for (let row = 0; row < values.length; row++) {
      if (lead === 0) usual = values[row];
      lead += values[row] === usual ? 1 : -1;
    }
    this.usual = usual;
    this.unusual = noRows(values.length);
    for (let row = 0; row < values.length; row++)
      if (values[row] !== usual) this.unusual[row >> 5] |= 1 << row;
  }
}

export class Profile {
  readonly all: Rows;
  private readonly truths = new Map<NodeId, Rows | undefined>();
  private readonly arms = new Map<Choice['table'], Map<NodeId, Rows[]>>();

  /** Words that a rewrite has made since the samples were taken have no column. */
  constructor(
    readonly words: Words,
    readonly count: number,
    readonly columns: readonly (Column | undefined)[],
  ) {
    this.all = rowsWhere(count, () => true);
  }

  /** The profile of a rewritten job, given what each word became. */
  renumbered(words: Words, copies: readonly (NodeId | undefined)[]): Profile {
    const columns = new Array<Column | undefined>(words.nodes.length).fill(undefined);
    copies.forEach((copy, id) => {
      if (copy !== undefined && words.value(copy) === undefined) columns[copy] ??= this.columns[id];
    });
    return new Profile(words, this.count, columns);
  }

  /** The rows in which a bit is 1. */
  truth(id: NodeId, depth = 16): Rows | undefined {
    if (!this.truths.has(id)) this.truths.set(id, depth > 0 ? this.deriveTruth(id, depth - 1) : undefined);
    return this.truths.get(id);
  }

  neverTrue(id: NodeId): void {
    this.truths.set(id, noRows(this.count));
  }

  /** The value of a word of at most 32 bits, if it has just one in these rows. */
  steadyValue(id: NodeId, rows: Rows): number | undefined {
    const constant = this.words.value(id);
    if (constant !== undefined) return Number(constant) | 0;
    const column = this.columns[id];
    if (!column) return undefined;
    const unusual = countOf(column.unusual, rows);
    if (unusual === 0) return column.usual;
    if (unusual < countOf(rows)) return undefined;
    const [first, ...others] = listOf(rows).map((row) => column.values[row]);
    return others.every((value) => value === first) ? first : undefined;
  }

  /** The rows in which two words differ. */
  differences(a: NodeId, b: NodeId): Rows | undefined {
    const [left, right] = [a, b].map((id) => this.columns[id]?.values);
    return left && right && rowsWhere(this.count, (row) => left[row] !== right[row]);
  }

  /** For each arm of a choice's table, the rows that pick it. */
  rowsByArm({ selector, table }: Pick<Choice, 'selector' | 'table'>): readonly Rows[] | undefined {
    const bySelector = this.arms.get(table) ?? new Map<NodeId, Rows[]>();
    this.arms.set(table, bySelector);
    const values = this.columns[selector]?.values;
    if (values && !bySelector.has(selector)) {
      const { labels } = table;
      const armOf = new Map(
        labels.flatMap((list, arm) => list.map((label) => [Number(label) | 0, arm] as const)),
      );
      const none = noRows(this.count);
      const arms = new Array<Rows>(labels.length + 1).fill(none);
      values.forEach((value, row) => {
        const arm = armOf.get(value) ?? labels.length;
        if (arms[arm] === none) arms[arm] = none.slice();
        arms[arm][row >> 5] |= 1 << row;
      });
      bySelector.set(selector, arms);
    }
    return bySelector.get(selector);
  }

  private deriveTruth(id: NodeId, depth: number): Rows | undefined {
    const column = this.columns[id];
    if (column) return column.usual === 0 ? column.unusual : without(this.all, column.unusual);
    const { op, args } = this.words.nodes[id];
    if (op === 'const') return this.words.value(id) ? this.all : noRows(this.count);
    if (op !== 'not' && op !== 'and' && op !== 'or') return undefined;
    const [a, b] = args.map((arg) => this.truth(arg, depth));
    if (op === 'not') return a && without(this.all, a);
    if (!a || !b) return undefined;
    if (op === 'and') return both(a, b);
    const either = a.slice();
    addRows(either, b);
    return either;
  }
}
