// Prints statements as indented lines.

import { literal } from './expressions.js';
import { spell } from './identifiers.js';
import type { LegalGraph } from './legalize.js';
import type { Scope } from './scope.js';
import {
  operandsOf,
  type Body,
  type Case,
  type If,
  type Line,
  type Operand,
  type Statement,
} from './statements.js';

const INDENT = '  ';
const COLUMNS = 110;

/** Gives the scope in which some operands are printed. Its definitions are printed first if it is `local`. */
export type ScopeOf = (operands: readonly Operand[]) => { readonly scope: Scope; readonly local: boolean };

export function indented(lines: readonly string[]): string[] {
  return lines.map((text) => (text === '' || /^`(if|else|endif)/.test(text) ? text : INDENT + text));
}

export function simulatedOnly(lines: readonly string[]): string[] {
  return lines.length > 0 ? ['`ifndef SYNTHESIS', ...lines, '`endif'] : [];
}

/** Breaks a long line at spaces outside strings, by choice before a `:`, `&&` or `||`. */
export function wrapped(text: string): string {
  if (text.length <= COLUMNS) return text;
  const margin = /^ */.exec(text)?.[0] ?? '';
  const room = Math.max(COLUMNS - margin.length, COLUMNS / 2);
  const lines: string[] = [];
  let words: string[] = [];
  let length = 0;
  for (const word of text.match(/(?:"(?:\\.|[^"\\])*"|[^ "])+/g) ?? []) {
    if (length + word.length > room && words.length > 0) {
      const cut = words.findLastIndex((other) => [':', '&&', '||'].includes(other));
      const carried = cut > words.length / 3 ? words.splice(cut) : [];
      lines.push(words.join(' '));
      words = carried;
      length = 2 * INDENT.length + words.join(' ').length;
    }
    words.push(word);
    length += word.length + 1;
  }
  return margin + [...lines, words.join(' ')].join(`\n${margin}${INDENT}${INDENT}`);
}

export class Printer {
  constructor(
    private readonly legal: LegalGraph,
    private readonly scopeOf: ScopeOf,
  ) {}

  body(body: Body): string[] {
    return body.flatMap((statement) => this.statement(statement));
  }

  /** `head` and a body, with `begin` and `end` unless the body is one simple statement. */
  under(head: string, body: Body): string[] {
    return this.enclose(head, this.body(body));
  }

  enclose(head: string, lines: readonly string[]): string[] {
    const start = head && `${head} `;
    if (lines.length === 1 && !/^(if|for|while|forever)\b/.test(lines[0])) return [start + lines[0]];
    return [`${start}begin`, ...indented(lines), 'end'];
  }

  /** The scope for a statement's operands, and the lines that must come before it. */
  private enter(operands: readonly Operand[]): { scope: Scope; before: string[] } {
    const { scope, local } = this.scopeOf(operands);
    if (!local) return { scope, before: [] };
    const inner = new Printer(this.legal, () => ({ scope, local: false }));
    const before = scope.definitions.flatMap(({ net, node, body }) =>
      body ? inner.body(body) : [`${spell(net.name)} = ${scope.expressions.definition(node)};`],
    );
    return { scope, before };
  }

  private text({ pieces }: Line, { expressions }: Scope): string {
    return pieces
      .map((piece) => (typeof piece === 'string' ? piece : expressions.operand(piece.node, piece.as)))
      .join('');
  }

  private statement(statement: Statement): string[] {
    if (statement.kind === 'block')
      return [`begin : ${statement.label}`, ...indented(this.body(statement.body)), 'end'];
    if (statement.kind === 'fork')
      return [
        statement.label ? `fork : ${statement.label}` : 'fork',
        ...indented(statement.branches.flatMap((branch) => this.under('', branch))),
        statement.join,
      ];
    const { scope, before } = this.enter(operandsOf(statement));
    switch (statement.kind) {
      case 'line': {
        const lines = [...before, `${this.text(statement, scope)};`];
        return statement.simulated ? simulatedOnly(lines) : lines;
      }
      case 'if':
        return [...before, ...this.conditional(statement, scope)];
      case 'case':
        return [...before, ...this.multiway(statement, scope)];
      case 'loop':
        return this.loop(statement, scope, before);
    }
  }

  private conditional({ tests, yes, no }: If, scope: Scope): string[] {
    const first = this.under(`if (${scope.expressions.conjunction(tests)})`, yes);
    if (no.length === 0) return first;
    const lines = this.body(no);
    const chains = no.length === 1 && no[0].kind === 'if' && lines[0].startsWith('if (');
    const [next, ...rest] = chains ? [`else ${lines[0]}`, ...lines.slice(1)] : this.enclose('else', lines);
    return first.length === 1 ? [...first, next, ...rest] : [...first.slice(0, -1), `end ${next}`, ...rest];
  }

  /** Arms with equal code share an item. */
  private multiway({ selector, table, arms, otherwise }: Case, scope: Scope): string[] {
    const width = this.legal.logic.width(selector);
    const unmatched = arms.get(table.labels.length);
    const fallback = this.body(unmatched ?? otherwise);
    const items = new Map([[fallback.join('\n'), { labels: [] as bigint[], lines: fallback }]]);
    const add = (labels: readonly bigint[], body: Body): void => {
      const lines = this.body(body);
      const item = items.get(lines.join('\n')) ?? { labels: [], lines };
      items.set(lines.join('\n'), item);
      for (const label of labels) item.labels.push(label);
    };
    for (const [arm, body] of [...arms].sort(([a], [b]) => a - b))
      if (table.labels[arm]?.length) add(table.labels[arm], body);
    const others = unmatched ? table.labels.filter((_, arm) => !arms.has(arm)).flat() : [];
    if (others.length > 0) add(others, otherwise);
    const item = (head: string, lines: readonly string[]): string[] =>
      lines.length > 0 ? this.enclose(head, lines) : [`${head} ;`];
    const listed = [...items.values()]
      .slice(1)
      .flatMap(({ labels, lines }) =>
        item(`${labels.map((label) => literal(width, label)).join(', ')}:`, lines),
      );
    return [
      `case (${scope.expressions.operand(selector)})`,
      ...indented([...listed, ...item('default:', fallback)]),
      'endcase',
    ];
  }

  private loop(
    { test, counter, body }: Statement & { kind: 'loop' },
    scope: Scope,
    before: string[],
  ): string[] {
    if (test === undefined) return this.under('forever', body);
    const condition = scope.expressions.operand(test);
    const [start, step] = counter?.map((part) => this.statement(part)) ?? [[], []];
    if (before.length === 0 && start.length === 1 && step.length === 1)
      return this.under(`for (${start[0]} ${condition}; ${step[0].slice(0, -1)})`, body);
    return [
      ...start,
      ...before,
      ...this.enclose(`while (${condition})`, [...this.body(body), ...step, ...before]),
    ];
  }
}
