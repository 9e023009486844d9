// Printing, assertions and the end of a run.

import type { Call, Expression as Node } from '../../../lnast/tree.js';
import { and, constant, not, TRUE } from '../../../lnast/build.js';
import { task, when } from '../logic/netlist.js';
import type { Command, Expression } from '../syntax/ast.js';
import { chooseNode } from '../values/choice.js';
import { spend } from '../values/effort.js';
import { bitsOf, naturalBits, widthOfInteger } from '../values/integers.js';
import { describeType } from '../values/types.js';
import { Fault, mismatch, NEVER, NOTHING, type EnumType, type Integer, type Value } from '../values/value.js';
import { checksOf } from './annotations.js';
import type { Context } from './context.js';

const PLACEHOLDER = /\{\{|\}\}|\{(?::(\d{0,4})([dxboc]?))?\}|[{}]/g;

/** A format of `$display`, and its values. */
class Message {
  private format = '';
  private readonly values: Call['args'][number][] = [];

  get args(): Call['args'] {
    return [{ kind: 'text', text: this.format }, ...this.values];
  }

  /** Absent if it has run-time values. */
  get constantText(): string | undefined {
    return this.values.length > 0
      ? undefined
      : Buffer.from(this.format.replaceAll('%%', '%'), 'latin1').toString();
  }

  text(text: string): this {
    spend(1 / 2 + text.length / 16);
    this.format += text.replaceAll('%', '%%');
    return this;
  }

  value(value: Value, width = '', letter = ''): void {
    if (value.kind === 'integer') this.integer(value, width, letter);
    else if (value.kind === 'string') this.text(value.text.padStart(Number(width)));
    else if (value.kind === 'type') this.text(describeType(value));
    else if (value.kind !== 'tuple') throw mismatch('something that can be printed', value);
    else {
      this.text('(');
      value.items.forEach((item, at) => {
        this.text(`${at > 0 ? ', ' : ''}${value.names[at] ? `${value.names[at]}=` : ''}`).value(
          item,
          width,
          letter,
        );
      });
      this.text(')');
    }
  }

  private integer(value: Integer, width: string, letter: string): void {
    if (value.size?.form === 'enum' && !letter) return this.member(value, value.size, width);
    spend(value.node.width / 4);
    if (value.min === value.max && !letter && !width) return void this.text(String(value.min));
    const isDecimal = letter === '' || letter === 'd';
    const bits = isDecimal ? naturalBits(value) : bitsOf(value, letter === 'c' ? 8 : widthOfInteger(value));
    this.format += letter === 'c' ? '%c' : `%${width || '0'}${letter || 'd'}`;
    this.values.push({
      kind: 'value',
      value: bits,
      type: isDecimal && value.min < 0n ? 'signed' : 'unsigned',
    });
  }

  /** Its name, or `?` for a number that is no member. */
  private member(value: Integer, { members, width: bits }: EnumType, width: string): void {
    const names = [...members.keys()];
    spend(names.length);
    if (value.min === value.max) {
      return void this.text(
        (names.find((name) => members.get(name) === value.min) ?? '?').padStart(Number(width)),
      );
    }
    const longest = names.reduce((most, { length }) => Math.max(most, length), 1);
    spend((names.length * longest) / 64);
    const spelt = (name: string): Node =>
      constant(8 * longest, BigInt(`0x${Buffer.from(name).toString('hex')}`));
    const choice = {
      selector: bitsOf(value, bits),
      table: { labels: [...members.values()].map((code) => [code]) },
    };
    const node = chooseNode(
      choice,
      names.map((name, at) => [at, spelt(name)]),
      spelt('?'),
    );
    this.format += `%${width || '0'}s`;
    this.values.push({ kind: 'value', value: node, type: 'unsigned' });
  }
}

function messageOf(context: Context, args: readonly Expression[]): Message {
  const message = new Message();
  const [first, ...rest] = args.map((arg) => context.value(arg));
  if (first?.kind !== 'string') {
    if (first) [first, ...rest].forEach((value, at) => message.text(at > 0 ? ' ' : '').value(value));
    return message;
  }
  spend(first.text.length / 64);
  let [end, used] = [0, 0];
  for (const { 0: match, 1: width, 2: letter, index } of first.text.matchAll(PLACEHOLDER)) {
    message.text(first.text.slice(end, index));
    end = index + match.length;
    if (match === '{{' || match === '}}') message.text(match[0]);
    else if (match.length === 1)
      throw new Fault(
        `this format has a stray '${match}'; write '{}', '{:x}' or '${match}${match}'`,
        args[0].loc,
      );
    else if (used === rest.length) throw new Fault('this format needs more values', args[0].loc);
    else context.at(args[used + 1].loc, () => message.value(rest[used++], width, letter));
  }
  if (used < rest.length) throw new Fault("the format has no '{}' for this value", args[used + 1].loc);
  return message.text(first.text.slice(end));
}

function emit(context: Context, condition: Node, name: string, args: Call['args']): void {
  const statements = when(and(context.flow.path, condition), [task(name, args, context.progress.loc)]);
  if (statements.length > 0) context.useLogic();
  context.domain.statements.push(...statements);
}

export function failWhen(context: Context, condition: Node, text: string): void {
  emit(context, condition, '$fatal', new Message().text(text).args);
}

function assertion(context: Context, { name, args: [condition, ...rest] }: Command): void {
  if (!condition) throw new Fault(`'${name}' needs a condition`);
  const test = checksOf(context, condition) ?? context.condition(condition);
  if (name === 'cassert' && test.min !== test.max) {
    throw new Fault("this condition is known only at run time; use 'assert'", condition.loc);
  }
  if (test.min === 1n) return;
  const { flow } = context;
  const { depth } = flow;
  // The message reads its values only if the assertion fails, so that it consumes no token otherwise.
  if (test.max === 1n) flow.descend(not(test.node), []);
  const message = rest.length > 0 ? messageOf(context, rest) : new Message().text('assertion failed');
  if (name === 'cassert') throw new Fault(message.constantText ?? 'assertion failed');
  emit(context, TRUE, '$fatal', message.args);
  flow.ascend(depth, NOTHING);
}

export function executeReport(context: Context, command: Command): Value {
  const { name, args } = command;
  if (name === 'assert' || name === 'cassert') assertion(context, command);
  else if (name === 'finish') {
    if (args.length > 0) throw new Fault("'finish' takes no value; use 'fail' to end with an error");
    emit(context, TRUE, '$finish', []);
  } else if (name === 'fail') {
    emit(
      context,
      TRUE,
      '$fatal',
      (args.length > 0 ? messageOf(context, args) : new Message().text('failed')).args,
    );
    return NEVER;
  } else emit(context, TRUE, name === 'puts' ? '$display' : '$write', messageOf(context, args).args);
  return NOTHING;
}
