// Parses statements, and so whole files.

import { errorAt } from '../../../support/diagnostics.js';
import type { SourceFile } from '../../../support/source.js';
import type { Assignment, Block, Command, CommandName, Expression, Infix, Statement } from './ast.js';
import { Cursor, type Grammar } from './cursor.js';
import { parseDeclaration, parseDefinition } from './declarations.js';
import { tokenize } from './lexer.js';
import { parseOperand } from './operands.js';
import { parseExpression } from './operators.js';

/** These words are not reserved: they start a statement only where a variable of that name could not. */
const REPORTS = new Set(['puts', 'print', 'assert', 'cassert', 'fail', 'finish']);
const PORT_COMMANDS = new Set(['consume', 'read', 'keep', 'connect']);
const AFTER_VARIABLE = /^(?:[-+*/%&|^]?=|<<=|>>=|=#|as|::?|[,.[])$/;
const COMPOUND = /^(?:[-+*/%&|^]|<<|>>|\+\+)=$/;

/** `(a, b)` as `a, b`. */
function unwrapped(items: readonly Expression[]): readonly Expression[] {
  const [first] = items;
  if (items.length !== 1 || first.kind !== 'tuple' || first.fields.length === 1) return items;
  const values = first.fields.flatMap(({ name, value }) => (value && name === undefined ? [value] : []));
  return values.length === first.fields.length ? values : items;
}

function separated(cursor: Cursor, first: Expression, item: () => Expression): readonly Expression[] {
  const items = [first];
  while (cursor.accept(',')) items.push(item());
  return unwrapped(items);
}

function isCommand(cursor: Cursor): boolean {
  const { kind, text } = cursor.token;
  const next = cursor.ahead(1);
  if (kind !== 'name') return false;
  if (REPORTS.has(text)) return next.kind !== 'symbol' || !AFTER_VARIABLE.test(next.text);
  if (!PORT_COMMANDS.has(text) || next.startsLine) return false;
  return next.kind === 'name' || cursor.at('_', 1) || (cursor.at('(', 1) && next.followsSpace);
}

function command(cursor: Cursor): Command {
  const { text, loc } = cursor.next();
  const args = cursor.atEndOfStatement
    ? []
    : separated(cursor, cursor.expression(), () => cursor.expression());
  return { kind: 'command', name: text as CommandName, args, loc };
}

function delayOf(cursor: Cursor): Expression {
  const { loc } = cursor.next();
  if (cursor.token.followsSpace || !cursor.accept('[')) return { kind: 'number', value: 1n, loc };
  const cycles = cursor.expression();
  cursor.expect(']');
  return cycles;
}

/** The operator and right side of an assignment, if they come next. */
function rightSide(cursor: Cursor): Pick<Assignment, 'op' | 'delay' | 'value'> | undefined {
  const { kind, text, loc } = cursor.token;
  if (kind === 'step')
    return { op: cursor.next().text[0] as Infix, value: { kind: 'number', value: 1n, loc } };
  if (cursor.accept('=')) return { value: cursor.expression() };
  if (cursor.at('=#')) return { delay: delayOf(cursor), value: cursor.expression() };
  if (!COMPOUND.test(text)) return undefined;
  return { op: cursor.next().text.slice(0, -1) as Infix, value: cursor.expression() };
}

function qualified(cursor: Cursor): Assignment {
  const { text, loc } = cursor.next();
  const targets = separated(cursor, parseOperand(cursor), () => parseOperand(cursor));
  const right = rightSide(cursor);
  if (right?.op) throw errorAt(loc, `'${text}' declares a name, which takes its first value with '='`);
  return { kind: 'assign', qualifier: text as Assignment['qualifier'], targets, ...right, loc };
}

/** A statement that starts with an expression. */
function unqualified(cursor: Cursor): Statement {
  const { loc } = cursor.token;
  const first = cursor.expression();
  if (first.kind === 'call' && cursor.accept('->')) {
    return { kind: 'assign', targets: unwrapped([parseOperand(cursor)]), value: first, loc };
  }
  const isList = cursor.at(',');
  const targets = separated(cursor, first, () => parseOperand(cursor));
  if (cursor.accept('as') && targets.length > 0) return parseDeclaration(cursor, targets);
  const right = rightSide(cursor);
  if (right) return { kind: 'assign', targets, ...right, loc };
  if (isList) throw cursor.expected("'=' or 'as'");
  return { kind: 'value', value: first, loc };
}

function statement(cursor: Cursor): Statement {
  const { kind, text, loc } = cursor.token;
  const next = cursor.ahead(1);
  if (cursor.at('let') || cursor.at('var') || cursor.at('ref')) return qualified(cursor);
  if (text === 'reg' && next.kind === 'name' && !next.startsLine) return qualified(cursor);
  if (kind === 'name' && cursor.at('::', 1) && !cursor.at('[', 2)) return parseDefinition(cursor);
  if (isCommand(cursor)) return command(cursor);
  const inner = (): Block => cursor.nested(() => body(cursor));
  if (cursor.accept('while')) return { kind: 'while', condition: cursor.expression(), body: inner(), loc };
  if (cursor.accept('try')) {
    return { kind: 'try', body: inner(), otherwise: cursor.accept('else') ? inner() : undefined, loc };
  }
  if (!cursor.accept('ret') && !cursor.accept('return')) return unqualified(cursor);
  return { kind: 'return', value: cursor.atEndOfStatement ? undefined : cursor.expression(), loc };
}

/** Up to a closing brace or the end of the file. */
function statements(cursor: Cursor): Statement[] {
  const list: Statement[] = [];
  while (!cursor.at('}') && cursor.token.kind !== 'end') {
    if (cursor.accept(';')) continue;
    list.push(statement(cursor));
    if (!cursor.atEndOfStatement) throw cursor.expected('the end of the statement');
  }
  return list;
}

function block(cursor: Cursor): Block {
  const { loc } = cursor.expect('{');
  const { isInList } = cursor;
  cursor.isInList = false;
  const list = statements(cursor);
  cursor.isInList = isInList;
  if (!cursor.accept('}')) throw errorAt(loc, "this '{' is never closed");
  return { kind: 'block', body: list, loc };
}

function body(cursor: Cursor): Block {
  const { loc, startsLine } = cursor.token;
  const isBare = !cursor.at('{') && (startsLine || (cursor.at('try') && cursor.at('else', -1)));
  return isBare ? { kind: 'block', body: [statement(cursor)], loc } : block(cursor);
}

const GRAMMAR: Grammar = { expression: parseExpression, operand: parseOperand, block, body };

function parseAll<Result>(file: SourceFile, rule: (cursor: Cursor) => Result, expected: string): Result {
  const cursor = new Cursor(tokenize(file), GRAMMAR);
  const result = rule(cursor);
  if (cursor.token.kind !== 'end') throw cursor.expected(expected);
  return result;
}

export function parseFile(file: SourceFile): Statement[] {
  return parseAll(file, statements, 'a statement');
}

/** A text that is one expression. */
export function parseValue(file: SourceFile): Expression {
  return parseAll(file, parseExpression, 'the end of the value');
}
