// Runs lists of statements, loops and `try`.

import type { Block, Of, Statement } from '../syntax/ast.js';
import { spend } from '../values/effort.js';
import { literal } from '../values/integers.js';
import { itemsOf } from '../values/tuples.js';
import { Fault, NEVER, NOTHING, tuple, type Value } from '../values/value.js';
import type { Context } from './context.js';
import { defineFixed } from './variables.js';

const MAX_RUN_TIME_TURNS = 4096;
/** More than a turn costs, so that a loop with no end is refused soon. */
const WHILE_TURN_STEPS = 64;

/** Expressions that do nothing but give a value. */
const PURE: ReadonlySet<string> = new Set([
  'number',
  'string',
  'name',
  'unary',
  'infix',
  'compare',
  'member',
  'index',
  'bits',
  'probe',
]);

/** It is most likely `==` for `=`, or a line that was meant to continue the one before. */
export function warnIfUnused({ progress }: Context, statement: Statement | undefined): void {
  if (statement?.kind === 'value' && PURE.has(statement.value.kind))
    progress.warn(statement.loc, 'this value is not used');
}

/** In the current scope. The value is that of the last statement. */
export function runStatements(context: Context, body: readonly Statement[]): Value {
  const { unit, progress } = context;
  const { isTainted } = unit;
  let value = NOTHING;
  for (const statement of body) {
    unit.isTainted = isTainted;
    if (statement !== body.at(-1)) warnIfUnused(context, statement);
    const outer = progress.enter(statement.loc);
    value = context.interpreter.execute(context, statement);
    progress.leave(outer);
    if (value.kind === 'nothing') unit.isTainted = isTainted;
    if (!context.goesOn()) return NEVER;
  }
  return value;
}

export function evaluateBlock(context: Context, { body }: Block): Value {
  return context.scoped(() => runStatements(context, body));
}

export function evaluateFor(context: Context, { names, items, body }: Of<'for'>): Value {
  const list = context.value(items, itemsOf);
  return context.scoped(() => {
    const values: Value[] = [];
    for (const [index, item] of list.entries()) {
      spend(2);
      const turn = (): Value => {
        names.forEach(({ name, loc }, at) =>
          defineFixed(context, name, at === 0 ? item : literal(index), loc),
        );
        return runStatements(context, body.body);
      };
      values.push(context.scoped(turn));
      if (!context.goesOn()) return NEVER;
    }
    return (
      values.find(({ kind }) => kind === 'nothing') ?? (values.includes(NEVER) ? NOTHING : tuple(values))
    );
  });
}

/** Each turn runs on the path that took the one before, so the intervals of its variables can shrink to an end. */
export function executeWhile(context: Context, { condition, body }: Statement & { kind: 'while' }): void {
  context.scoped(() => {
    for (let turns = 0, test; (test = context.condition(condition)).max === 1n;) {
      if (test.min === 0n) {
        if (++turns > MAX_RUN_TIME_TURNS) {
          throw new Fault(
            `nothing shows that this loop ends within ${MAX_RUN_TIME_TURNS} turns; use a 'for' with an 'if' in it`,
          );
        }
        context.flow.descend(test.node, test.implies?.[0] ?? []);
      }
      spend(WHILE_TURN_STEPS);
      context.evaluate(body);
      if (!context.goesOn()) break;
    }
    return NOTHING;
  });
}

export function executeTry(context: Context, { body, otherwise }: Statement & { kind: 'try' }): void {
  const { flow } = context;
  const { depth } = flow;
  const run = (block: Block): Value => (context.evaluate(block), NOTHING);
  const mayAbort = flow.attempt(() => run(body));
  flow.ascend(depth, mayAbort && otherwise ? run(otherwise) : NOTHING);
}
