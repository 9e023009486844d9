// Expressions as text. A subtree that is shared, or too deep for a line, is given a number by a `let`.

import { armText, constantText } from '../../lgraph/notation.js';
import type { Expression } from '../tree.js';
import { quoteName } from './tokens.js';

const MAX_DEPTH = 12;
/** A wider constant is worth sharing. */
const MAX_REPEATED_WIDTH = 64;

function textOf(expression: Expression, args: readonly string[]): string {
  const { op, width } = expression;
  switch (expression.op) {
    case 'const':
      return constantText(width, expression.value);
    case 'ref':
      return quoteName(expression.variable.name) + args.map((index) => `[${index}]`).join('');
    case 'slice':
      return `slice(${args[0]}, ${expression.offset}, ${width})`;
    case 'sext':
      return `sext(${args[0]}, ${width})`;
    case 'real':
      return `real.${expression.fn}(${args.join(', ')}, ${width})`;
    case 'select': {
      const { table, arms } = expression;
      const values = new Map(arms.map((arm, index) => [arm, args[index + 2]]));
      const listed = [
        ...table.labels.keys(),
        ...(values.has(table.labels.length) ? [table.labels.length] : []),
      ];
      const texts = listed.map((arm) => `${armText(table, arm)}: ${values.get(arm) ?? '_'}`);
      return `select(${[args[0], args[1], ...texts].join(', ')})`;
    }
    default:
      return `${op}(${args.join(', ')})`;
  }
}

/** For one module. It sees every expression twice: first all are counted, then all are printed. */
export class ExpressionPrinter {
  private readonly uses = new Map<Expression, number>();
  private readonly printed = new Map<Expression, { text: string; depth: number }>();
  private lets = 0;

  count(root: Expression): void {
    const pending = [root];
    for (let expression = pending.pop(); expression; expression = pending.pop()) {
      const uses = this.uses.get(expression) ?? 0;
      this.uses.set(expression, uses + 1);
      if (uses === 0) for (const arg of expression.args) pending.push(arg);
    }
  }

  /** `define` takes the `let` lines that must come first. */
  print(root: Expression, define: (line: string) => void): string {
    const done = (expression: Expression): { text: string; depth: number } =>
      this.printed.get(expression) as { text: string; depth: number };
    const pending = [root];
    for (let expression = pending.pop(); expression; expression = pending.pop()) {
      if (this.printed.has(expression)) continue;
      const missing = expression.args.filter((arg) => !this.printed.has(arg));
      if (missing.length > 0) {
        for (const next of [expression, ...missing.reverse()]) pending.push(next);
        continue;
      }
      const text = textOf(
        expression,
        expression.args.map((arg) => done(arg).text),
      );
      const depth = expression.args.reduce((most, arg) => Math.max(most, done(arg).depth + 1), 0);
      if (depth < MAX_DEPTH && !this.isShared(expression)) this.printed.set(expression, { text, depth });
      else {
        define(`let %${++this.lets} = ${text}`);
        this.printed.set(expression, { text: `%${this.lets}`, depth: 0 });
      }
    }
    return done(root).text;
  }

  private isShared(expression: Expression): boolean {
    const isLong =
      expression.args.length > 0 || (expression.op === 'const' && expression.width > MAX_REPEATED_WIDTH);
    return isLong && this.uses.get(expression) !== 1;
  }
}
