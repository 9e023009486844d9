// Parses what is particular to stages and pipes: `name :: { }` and `names as words`.

import { errorAt, suggestion } from '../../../support/diagnostics.js';
import type { Declaration, Definition, Expression, Flag, Option } from './ast.js';
import type { Cursor } from './cursor.js';
import { parseArguments } from './operands.js';

const FLAGS: readonly Flag[] = [
  ...(['input', 'output', 'plain', 'parameter', 'link'] as const),
  ...(['register', 'inline', 'deferred', 'wrap', 'saturate'] as const),
];

function option(cursor: Cursor, key: Expression): Option {
  cursor.expect(':');
  return { key, value: cursor.grammar.operand(cursor, 'word') };
}

function connections(cursor: Cursor): Option[] {
  const options: Option[] = [];
  while (!cursor.accept(')')) {
    if (!cursor.accept(',')) options.push(option(cursor, cursor.grammar.operand(cursor, 'word')));
  }
  return options;
}

function secondSubject(first: Expression, second: Expression): Error {
  for (const word of [first, second]) {
    const hint = word.kind === 'name' && word.name.length > 3 ? suggestion(word.name, FLAGS) : '';
    if (hint && word.kind === 'name') return errorAt(word.loc, `unknown word '${word.name}'${hint}`);
  }
  return errorAt(second.loc, "a declaration has one type or block; a connection is written 'port:net'");
}

/** What follows `as`. */
export function parseDeclaration(cursor: Cursor, names: readonly Expression[]): Declaration {
  const flags = new Set<Flag>();
  const options: Option[] = [];
  let subject: Expression | undefined;
  do {
    if (subject && cursor.accept('(')) {
      for (const connection of connections(cursor)) options.push(connection);
      continue;
    }
    const word = cursor.grammar.operand(cursor, 'word');
    const flag = FLAGS.find((name) => word.kind === 'name' && word.name === name);
    if (cursor.at(':')) options.push(option(cursor, word));
    else if (flag) flags.add(flag);
    else if (subject) throw secondSubject(subject, word);
    else subject = word;
  } while (cursor.accept(',') || !(cursor.atEndOfStatement || cursor.at('=')));
  const value = cursor.accept('=') ? cursor.expression() : undefined;
  const declaration = { kind: 'declare', names, flags, subject, options, value, loc: names[0].loc } as const;
  if (flags.has('input') || flags.has('output') || flags.has('parameter')) {
    for (const name of names) if (name.kind === 'name') cursor.header?.set(name.name, declaration);
  }
  if (subject?.kind === 'name') cursor.subjects?.add(subject.name);
  return declaration;
}

export function parseDefinition(cursor: Cursor): Definition {
  const { text: name, loc } = cursor.name();
  cursor.expect('::');
  let verilog;
  if (cursor.token.text === 'verilog') {
    cursor.next();
    verilog = parseArguments(cursor);
  }
  const outer = [cursor.header, cursor.subjects] as const;
  const subjects = (cursor.subjects = new Set<string>());
  const header = (cursor.header = new Map<string, Declaration>());
  const body = cursor.nested(() => cursor.grammar.block(cursor));
  [cursor.header, cursor.subjects] = outer;
  return { kind: 'define', name, verilog, body, header, subjects, loc };
}
