// Reads the expressions of one module from text, and checks their widths.

import { isCompare, isOperation, type CaseTable, type Operator } from '../../lgraph/ops.js';
import { isRealFunction, operationFault } from '../../lgraph/widths.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import type { Location } from '../../support/source.js';
import type { Expression, Variable } from '../tree.js';
import type { Tokens } from './tokens.js';

/** Throws if there is a fault. */
export function reject(loc: Location, fault: string | false | undefined): void {
  if (fault) throw errorAt(loc, fault);
}

function checked(operator: Operator, args: readonly Expression[], loc: Location): Expression {
  reject(
    loc,
    operationFault(
      operator,
      args.map(({ width }) => width),
    ),
  );
  return { ...operator, args, loc };
}

function widthOf(op: string, args: readonly Expression[]): number {
  if (op === 'concat') return args.reduce((sum, { width }) => sum + width, 0);
  return isCompare(op) || op === 'parity' ? 1 : (args[op === 'mux' ? 1 : 0]?.width ?? 1);
}

export class ExpressionParser {
  private readonly lets = new Map<number, Expression>();

  constructor(
    private readonly tokens: Tokens,
    private readonly variables: ReadonlyMap<string, Variable>,
  ) {}

  /** Reads any `let` lines. They only name a subtree, which is evaluated wherever it is used. */
  definitions(): void {
    const { tokens } = this;
    while (tokens.accept('let')) {
      tokens.expect('%');
      const number = tokens.integer();
      tokens.expect('=');
      this.lets.set(number, this.expression());
    }
  }

  lookUp(name: string, loc: Location): Variable {
    const variable = this.variables.get(name);
    if (!variable) throw errorAt(loc, `'${name}' is not declared${suggestion(name, this.variables.keys())}`);
    return variable;
  }

  variable(): Variable {
    const { loc } = this.tokens;
    return this.lookUp(this.tokens.name(), loc);
  }

  /** The index that follows the name of an array. */
  index({ dimensions }: Variable): Expression | undefined {
    if (dimensions.length === 0) return undefined;
    this.tokens.expect('[');
    const index = this.expression();
    this.tokens.expect(']');
    return index;
  }

  expression(width?: number): Expression {
    const { loc } = this.tokens;
    const expression = this.tokens.nested(() => this.primary(loc));
    reject(
      loc,
      expression.width !== (width ?? expression.width) && `this has width ${expression.width}, not ${width}`,
    );
    return expression;
  }

  labels(): bigint[] {
    return this.tokens.list(() => this.tokens.natural());
  }

  private primary(loc: Location): Expression {
    const { tokens } = this;
    if (tokens.accept('%')) {
      const number = tokens.integer();
      const shared = this.lets.get(number);
      if (!shared) throw errorAt(loc, `%${number} is not defined`);
      return shared;
    }
    if (tokens.kind === 'number') {
      const width = tokens.integer();
      tokens.expect("'");
      return checked({ op: 'const', width, value: tokens.natural() }, [], loc);
    }
    if (tokens.atCall()) return this.operation(tokens.next(), loc);
    const variable = this.variable();
    const index = this.index(variable);
    return { op: 'ref', width: variable.width, variable, args: index ? [index] : [], loc };
  }

  private operation(op: string, loc: Location): Expression {
    if (op === 'select') return this.select(loc);
    const { tokens } = this;
    const args: Expression[] = [];
    const numbers: number[] = [];
    tokens.list(() =>
      tokens.atPlainNumber() ? numbers.push(tokens.integer()) : args.push(this.expression()),
    );
    const fn = op.replace(/^real\./, '');
    const needed = op === 'slice' ? 2 : Number(op === 'sext' || fn !== op);
    reject(loc, numbers.length !== needed && `'${op}' takes ${needed} plain numbers, not ${numbers.length}`);
    if (op === 'time' && args.length === 0) return { op, width: 64, args, loc };
    if (op === 'slice') return checked({ op, offset: numbers[0], width: numbers[1] }, args, loc);
    if (fn !== op && isRealFunction(fn)) return checked({ op: 'real', fn, width: numbers[0] }, args, loc);
    const node = { op, width: numbers[0] ?? widthOf(op, args), args };
    if (op === 'const' || op === 'real' || !isOperation<Expression, { op: string }>(node)) {
      throw errorAt(loc, `'${op}' is no operation`);
    }
    return checked(node, args, loc);
  }

  private select(loc: Location): Expression {
    const { tokens } = this;
    const args: Expression[] = [];
    const labels: bigint[][] = [];
    const arms: number[] = [];
    tokens.list((position) => {
      if (position >= 2) {
        const arm = labels.length;
        if (!tokens.accept('default')) labels.push(this.labels());
        tokens.expect(':');
        if (tokens.accept('_')) return;
        arms.push(arm);
      }
      args.push(this.expression());
    });
    const table: CaseTable = { labels };
    return checked({ op: 'select', width: args[1]?.width ?? 1, table, arms }, args, loc);
  }
}
