// Parses the expressions that hold blocks: `if`, `match`, `for` and `#>`.

import type { Arm, Block, Comparison, Expression, Link, Pipeline } from './ast.js';
import type { Cursor } from './cursor.js';
import { acceptComparison, parseComparand } from './operators.js';

/** A block, or several joined by `#>`. */
export function parseBlocks(cursor: Cursor): Block | Pipeline {
  const stages = [cursor.grammar.block(cursor)];
  while (cursor.accept('#>')) stages.push(cursor.grammar.block(cursor));
  return stages.length === 1 ? stages[0] : { kind: 'pipeline', stages, loc: stages[0].loc };
}

/** `elif`, or `else if` on one line. */
function acceptElif(cursor: Cursor): boolean {
  if (cursor.at('else') && cursor.at('if', 1) && !cursor.ahead(1).startsLine) {
    return cursor.accept('else') && cursor.accept('if');
  }
  return cursor.accept('elif');
}

export function parseIf(cursor: Cursor): Expression {
  const { loc } = cursor.token;
  const isUnique = cursor.accept('unique');
  cursor.expect('if');
  const branches = [];
  do branches.push({ condition: cursor.expression(), body: cursor.grammar.body(cursor) });
  while (acceptElif(cursor));
  const otherwise = cursor.accept('else') ? cursor.grammar.body(cursor) : undefined;
  return { kind: 'if', isUnique, branches, otherwise, loc };
}

function arm(cursor: Cursor): Arm {
  const tests: Link<Comparison>[] = [];
  do {
    const { loc } = cursor.token;
    const op = acceptComparison(cursor);
    const operand = parseComparand(cursor);
    tests.push({ op: op ?? (operand.kind === 'range' ? 'in' : '=='), operand, loc });
  } while (cursor.accept(','));
  return { tests, body: cursor.grammar.block(cursor), loc: tests[0].loc };
}

export function parseMatch(cursor: Cursor): Expression {
  const { loc } = cursor.next();
  const subject = cursor.expression();
  cursor.expect('{');
  const arms: Arm[] = [];
  while (!cursor.at('}') && !cursor.at('else')) {
    arms.push(arm(cursor));
    cursor.accept(';');
  }
  const otherwise = cursor.accept('else') ? cursor.grammar.block(cursor) : undefined;
  cursor.expect('}');
  return { kind: 'match', subject, arms, otherwise, loc };
}

export function parseFor(cursor: Cursor): Expression {
  const { loc } = cursor.next();
  const tokens = [cursor.name()];
  if (cursor.accept(',')) tokens.push(cursor.name());
  cursor.expect('in');
  const names = tokens.map(({ text, loc }) => ({ name: text, loc }));
  return { kind: 'for', names, items: cursor.expression(), body: cursor.grammar.body(cursor), loc };
}
