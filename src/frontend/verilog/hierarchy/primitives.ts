// User-defined primitives. Rows that need an X on an input never match, and an X as output is 0.

import type { Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { constantOf } from '../expressions/constants.js';
import { computed, emit } from '../expressions/operand.js';
import { and, binary, bitsOf, concat, FALSE, mux, not, or, ref, slice, TRUE } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { watchable } from '../statements/timing.js';
import type * as ast from '../syntax/ast.js';
import { BIT, vector } from '../types/types.js';
import { drive } from './drivers.js';
import { inputOf, instanceCount } from './gates.js';

const EDGES: Readonly<Record<string, string | undefined>> = { r: '01', p: '01', f: '10', n: '10', '*': '??' };

const edgeOf = (symbol: string): string | undefined => (symbol.length === 2 ? symbol : EDGES[symbol]);

function isAt(value: Expression, level: string): Expression {
  return level === '1' ? value : level === '0' ? not(value) : level === 'x' ? FALSE : TRUE;
}

/** Whether all inputs are at the row's levels, or at the ends of its edges. */
function reaches(row: ast.PrimitiveRow, inputs: readonly Expression[]): Expression {
  return row.inputs.map((symbol, at) => isAt(inputs[at], edgeOf(symbol)?.[1] ?? symbol)).reduce(and, TRUE);
}

/** The state that the first matching row gives. */
function nextState(
  rows: readonly ast.PrimitiveRow[],
  state: Expression,
  otherwise: Expression,
  matches: (row: ast.PrimitiveRow) => Expression,
): Expression {
  return rows.reduceRight((rest, row) => {
    const output = row.output === '-' ? state : row.output === '1' ? TRUE : FALSE;
    return mux(and(matches(row), isAt(state, row.state ?? '?')), output, rest);
  }, otherwise);
}

/** Takes the inputs that changed one at a time. Rows of levels come before rows with an edge. */
function sequential(
  scope: Scope,
  { rows, init, loc }: ast.Primitive,
  inputs: readonly Expression[],
): Expression {
  const code = Code.start(scope);
  const [state, output, started] = ['state', 'output', 'started'].map((hint) =>
    scope.unit.hidden(`udp$${hint}`, BIT, 'variable', loc),
  );
  const seen = inputs.map(() => scope.unit.hidden('udp$input', BIT, 'variable', loc));
  if (init) state.init = output.init = bitsOf(constantOf(scope, scope.bind(init), BIT));
  const before = seen.map((variable) => ref(variable));
  const levels = rows.filter((row) => !row.inputs.some(edgeOf));
  const first = code.nested();
  seen.forEach((variable, at) => first.set(variable, inputs[at]));
  first.set(
    state,
    nextState(levels, ref(state), ref(state), (row) => reaches(row, before)),
  );
  first.set(started, TRUE);
  code.when(not(ref(started)), first.body);
  seen.forEach((variable, at) => {
    const step = code.nested();
    step.set(variable, inputs[at]);
    const edges = rows.filter((row) => edgeOf(row.inputs[at]));
    const matches = (row: ast.PrimitiveRow): Expression =>
      and(reaches(row, before), isAt(not(before[at]), edgeOf(row.inputs[at])?.[0] ?? '?'));
    step.set(state, nextState([...levels, ...edges], ref(state), FALSE, matches));
    code.when(binary('xor', before[at], inputs[at]), step.body);
  });
  code.push({ kind: 'defer', target: { variable: output, width: 1 }, value: ref(state), loc });
  code.push({ kind: 'wait', triggers: inputs.map((signal) => ({ edge: 'change', signal })), loc });
  code.commit('always', loc);
  return ref(output);
}

export function elaboratePrimitive(scope: Scope, instance: ast.Instance, primitive: ast.Primitive): void {
  const { connections, parameters, strength, loc } = instance;
  const terminals = connections.flatMap(({ name, value }): ast.Expression[] =>
    name === undefined ? [value ?? { kind: 'fill', bit: '0', loc }] : [],
  );
  if (terminals.length !== primitive.inputs.length + 1)
    throw errorAt(loc, `'${primitive.name}' needs ${primitive.inputs.length + 1} terminals, in order`);
  if (parameters.length > 2) throw errorAt(parameters[2].loc, 'a primitive has at most two delays');
  if (primitive.sequential && parameters.length === 0 && scope.design.root.unit.count('sequential') === 0) {
    scope.design.warn(
      loc,
      'a sequential primitive changes its output like a non-blocking assignment, so a clock made by one comes after the flops of that time step',
    );
  }
  const count = instanceCount(scope, instance);
  scope.unit.effort.spend(count * primitive.rows.length * terminals.length, loc);
  const columns = terminals
    .slice(1)
    .map((terminal) =>
      watchable(Code.start(scope), loc, (code) => emit(code, inputOf(scope, terminal, count))),
    );
  const outputs = Array.from({ length: count }, (_, bit) => {
    const inputs = columns.map((column) => slice(column, bit, 1));
    if (primitive.sequential) return sequential(scope, primitive, inputs);
    return primitive.rows
      .filter((row) => row.output === '1')
      .map((row) => reaches(row, inputs))
      .reduce(or, FALSE);
  });
  const values = parameters.flatMap(({ value }) => (value ? [value] : []));
  const delay = values.length > 0 ? { values, loc } : undefined;
  drive(scope, scope.bind(terminals[0]), computed(vector(count), loc, concat(outputs)), {
    loc,
    strength,
    delay,
  });
}
