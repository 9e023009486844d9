// Prints a kernel as JavaScript. Every value is a signed 32-bit integer, which V8 never has to allocate.

import { parse } from 'acorn';
import { generate } from 'astring';
import type * as ES from 'estree';
import type {
  Call,
  Code,
  Comparison,
  Expr,
  IntegerOp,
  Kernel,
  KernelFunction,
} from '../../schedule/kernel/ir.js';
import type { Place, Statement } from '../../schedule/kernel/ir.js';
import { localsOf } from '../../schedule/kernel/walk.js';
import {
  assignment,
  block,
  call,
  declaration,
  element,
  infix,
  integer,
  member,
  name,
  perform,
  thunk,
  unary,
} from './estree.js';

/**
 * S, H and B are the state in limbs, halves and bytes; T is the scratch limbs. As parameters, unlike constants,
 * they need no check that they are initialized. `first` has the exports of the kernel that this one adds to.
 */
const TEMPLATE = `function link(S, H, B, T, host, watch, routine, imul, first) { 'use strict'; }`;

const BASE = name('base');
const ZERO = integer(0);
const STATE_VIEWS = { 1: name('B'), 2: name('H'), 4: name('S') } as const;

const OPERATORS: Readonly<Record<Exclude<IntegerOp, 'mul'> | Comparison, ES.BinaryOperator>> = {
  ...{ and: '&', or: '|', xor: '^', shl: '<<', ashr: '>>', lshr: '>>>' },
  ...{ add: '+', sub: '-', udiv: '/', sdiv: '/', urem: '%', srem: '%' },
  ...{ eq: '===', ne: '!==', slt: '<', sge: '>=', ult: '<', uge: '>=' },
};

const SIGN = -(2 ** 31);

function wrapped(expression: ES.Expression): ES.Expression {
  return infix(expression, '|', ZERO);
}

function sum(terms: (ES.Expression | undefined)[], offset: number): ES.Expression {
  const present = terms.filter((term) => term !== undefined);
  if (offset !== 0 || present.length === 0) present.push(integer(offset));
  const total = present.reduce((all, term) => infix(all, '+', term));
  return present.length > 1 ? wrapped(total) : total;
}

class FunctionPrinter {
  private readonly locals = new Map<number, ES.Identifier>();

  constructor(private readonly source: KernelFunction) {}

  print(): ES.FunctionDeclaration {
    const { source, locals } = this;
    const params = source.hasBase ? [BASE] : [];
    const declared: [ES.Identifier, ES.Expression][] = [];
    if (source.hasArgument) params.unshift(name('pc'));
    for (const id of localsOf(source.body)) {
      locals.set(id, name(id === 0 ? 'pc' : `v${declared.length}`));
      if (id !== 0) declared.push([this.local(id), ZERO]);
    }
    const body = [...(declared.length > 0 ? [declaration('let', declared)] : []), ...this.code(source.body)];
    return { type: 'FunctionDeclaration', id: name(source.name), params, body: block(body) };
  }

  private local(id: number): ES.Identifier {
    return this.locals.get(id) as ES.Identifier;
  }

  private code(code: Code): ES.Statement[] {
    return code.map((statement) => this.statement(statement));
  }

  private statement(statement: Statement): ES.Statement {
    switch (statement.kind) {
      case 'assign':
        return assignment(this.local(statement.local), this.value(statement.value));
      case 'store':
        return assignment(this.place(statement.place), this.value(statement.value));
      case 'if': {
        const no = this.code(statement.no);
        const alternate =
          no.length === 0 ? null : no.length === 1 && no[0].type === 'IfStatement' ? no[0] : block(no);
        return {
          type: 'IfStatement',
          test: this.test(statement.test),
          consequent: block(this.code(statement.yes)),
          alternate,
        };
      }
      case 'switch':
        return {
          type: 'SwitchStatement',
          discriminant: this.value(statement.selector),
          cases: this.cases(statement),
        };
      case 'while':
        return {
          type: 'WhileStatement',
          test: this.test(statement.test),
          body: block(this.code(statement.body)),
        };
      case 'return':
        return { type: 'ReturnStatement', argument: this.value(statement.value) };
      default:
        return perform(this.call(statement));
    }
  }

  private cases({ cases, otherwise }: Statement & { kind: 'switch' }): ES.SwitchCase[] {
    const printed = cases.flatMap(({ labels, body }) =>
      labels.map((label, index): ES.SwitchCase => {
        const consequent: ES.Statement[] =
          index < labels.length - 1 ? [] : [...this.code(body), { type: 'BreakStatement' }];
        return { type: 'SwitchCase', test: integer(label), consequent };
      }),
    );
    if (otherwise.length > 0)
      printed.push({ type: 'SwitchCase', test: null, consequent: this.code(otherwise) });
    return printed;
  }

  private call(statement: Call): ES.Expression {
    switch (statement.kind) {
      case 'task':
        return call(member('host', 'task'), integer(statement.site), this.source.hasBase ? BASE : ZERO);
      case 'routine':
        return call(name('routine'), integer(statement.routine));
      case 'call': {
        const { base } = statement;
        const args = base ? [sum([base.space === 'instance' ? BASE : undefined], base.offset)] : [];
        return call(name(statement.name), ...args);
      }
    }
  }

  private place({ space, bytes, offset, index }: Place): ES.MemberExpression {
    const base = bytes === 4 ? BASE : infix(BASE, '<<', integer(2 / bytes));
    const at = sum([space === 'instance' ? base : undefined, index && this.value(index)], offset);
    return element(space === 'scratch' ? name('T') : STATE_VIEWS[bytes], at);
  }

  private value(expr: Expr): ES.Expression {
    switch (expr.kind) {
      case 'const':
        return integer(expr.value);
      case 'local':
        return this.local(expr.id);
      case 'load':
        return this.place(expr.place);
      case 'binary':
        return this.arithmetic(expr);
      case 'compare':
        return unary('+', this.test(expr));
      case 'logical':
        return {
          type: 'ConditionalExpression',
          test: this.test(expr),
          consequent: integer(1),
          alternate: ZERO,
        };
      case 'choose':
        return {
          type: 'ConditionalExpression',
          test: this.test(expr.test),
          consequent: this.value(expr.yes),
          alternate: this.value(expr.no),
        };
      case 'long':
      case 'convert':
        throw new Error('JavaScript has no wide values');
      case 'watch':
        return call(member('watch', 'check'));
    }
  }

  private arithmetic({ op, a, b }: Expr & { kind: 'binary' }): ES.Expression {
    const [left, right] = [this.value(a), this.value(b)];
    if (op === 'mul') return call(name('imul'), left, right);
    if (op === 'udiv' || op === 'urem')
      return wrapped(infix(infix(left, '>>>', ZERO), OPERATORS[op], infix(right, '>>>', ZERO)));
    const result = infix(left, OPERATORS[op], right);
    const staysInRange =
      ['and', 'or', 'xor', 'shl', 'ashr'].includes(op) || (op === 'lshr' && b.kind === 'const');
    return staysInRange ? result : wrapped(result);
  }

  private test(expr: Expr): ES.Expression {
    if (expr.kind === 'logical') {
      const operator = expr.op === 'and' ? '&&' : '||';
      return { type: 'LogicalExpression', operator, left: this.test(expr.a), right: this.test(expr.b) };
    }
    if (expr.kind !== 'compare') return infix(this.value(expr), '!==', ZERO);
    // Flipping the sign bits orders unsigned values without leaving the 32-bit integers.
    const unsigned = expr.op === 'ult' || expr.op === 'uge';
    const side = (operand: Expr): ES.Expression => {
      if (!unsigned) return this.value(operand);
      return operand.kind === 'const'
        ? integer(operand.value ^ SIGN)
        : infix(this.value(operand), '^', integer(SIGN));
    };
    return infix(side(expr.a), OPERATORS[expr.op], side(expr.b));
  }
}

/** The text of `link`, which gives the kernel's exports. */
export function printKernel(kernel: Kernel): string {
  const program = parse(TEMPLATE, { ecmaVersion: 2020 }) as unknown as ES.Program;
  const { body } = (program.body[0] as ES.FunctionDeclaration).body;
  for (const source of kernel.imports)
    body.push(declaration('const', [[name(source.name), member('first', source.name)]]));
  for (const source of kernel.functions) body.push(new FunctionPrinter(source).print());
  const properties = kernel.exports.map(name).map((key): ES.Property => ({
    type: 'Property',
    key,
    value: key,
    kind: 'init',
    shorthand: true,
    method: false,
    computed: false,
  }));
  // A function that only `link` itself names takes a slot of its frame, and enough of those overflow the stack.
  const argument = call(thunk({ type: 'ObjectExpression', properties }));
  body.push({ type: 'ReturnStatement', argument });
  return generate(program);
}
