// Constructors for the few ESTree nodes that kernels need. Text enters only as a checked identifier.

import type * as ES from 'estree';

export function name(text: string): ES.Identifier {
  if (!/^[A-Za-z_]\w*$/.test(text)) throw new Error(`'${text}' is not a safe identifier`);
  return { type: 'Identifier', name: text };
}

export function unary(operator: ES.UnaryOperator, argument: ES.Expression): ES.Expression {
  return { type: 'UnaryExpression', operator, prefix: true, argument };
}

export function integer(value: number): ES.Expression {
  return value < 0 ? unary('-', integer(-value)) : { type: 'Literal', value };
}

export function infix(left: ES.Expression, operator: ES.BinaryOperator, right: ES.Expression): ES.Expression {
  return { type: 'BinaryExpression', operator, left, right };
}

export function element(array: ES.Expression, index: ES.Expression): ES.MemberExpression {
  return { type: 'MemberExpression', object: array, property: index, computed: true, optional: false };
}

export function member(object: string, property: string): ES.Expression {
  return { ...element(name(object), name(property)), computed: false };
}

export function call(callee: ES.Expression, ...args: ES.Expression[]): ES.Expression {
  return { type: 'CallExpression', callee, arguments: args, optional: false };
}

export function thunk(body: ES.Expression): ES.Expression {
  return { type: 'ArrowFunctionExpression', params: [], body, expression: true };
}

export function perform(expression: ES.Expression): ES.Statement {
  return { type: 'ExpressionStatement', expression };
}

export function assignment(left: ES.Identifier | ES.MemberExpression, right: ES.Expression): ES.Statement {
  return perform({ type: 'AssignmentExpression', operator: '=', left, right });
}

export function block(body: ES.Statement[]): ES.BlockStatement {
  return { type: 'BlockStatement', body };
}

export function declaration(
  kind: 'let' | 'const',
  variables: [ES.Identifier, ES.Expression][],
): ES.Statement {
  const declarations = variables.map(([id, init]): ES.VariableDeclarator => ({
    type: 'VariableDeclarator',
    id,
    init,
  }));
  return { type: 'VariableDeclaration', kind, declarations };
}
