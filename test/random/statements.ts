// Random procedural statements.

import { Code, code, commas, optional, type Part } from './code.js';
import { condition, expression, narrow, reference, source } from './expressions.js';
import { seeing, split, vector, whole, type Scope, type Signal } from './scope.js';

/** What one block may write and do. */
export interface Block {
  readonly blocking: readonly Signal[];
  readonly nonBlocking: readonly Signal[];
  /** Declares a loop variable that no other block uses. */
  readonly newCounter: () => string;
  /** Tells this block's lines from those of blocks whose order is not defined. Without one it prints nothing. */
  readonly tag?: string;
}

function node(content: Part, ...bodies: Part[]): Code {
  return new Code(content, [';', ...bodies]);
}

function sequence(statements: readonly Part[]): Part {
  return code`begin\n${statements.map((statement) => optional(statement))}end`;
}

function assignment(scope: Scope, { blocking, nonBlocking }: Block): Part {
  const { dice } = scope;
  const [op, targets] = dice.choose<[string, readonly Signal[]]>(
    [blocking.length, () => ['=', blocking]],
    [nonBlocking.length * 2, () => ['<=', nonBlocking]],
  );
  const [first, second] = [dice.pick(targets), dice.pick(targets)];
  if (first === second || dice.chance(0.85))
    return node(code`${reference(scope, first, 'write', 1)} ${op} ${source(scope)};`);
  // The standard does not say whether an index sees what the same assignment writes.
  const others = scope.signals.filter((signal) => op === '<=' || (signal !== first && signal !== second));
  const parts = [first, second].map((signal) => reference({ ...scope, signals: others }, signal, 'write', 0));
  return node(code`${new Code(code`{${commas(parts)}}`, parts)} ${op} ${source(scope)};`);
}

export function display(scope: Scope, tag: string, shown: readonly Part[]): Part {
  const formats = shown.map(() => scope.dice.pick(['%h', '%h', '%h', '%0d', '%d', '%b', '%o']));
  // Icarus 11 pads a signed word of a memory as if it were unsigned, but not a sum.
  const values = shown.map((value, at) => (formats[at] === '%d' ? code`${value} + 1'sb0` : value));
  const prints = values.map((value, at) => code`$display("%m ${tag}: ${formats[at]}", ${value});`);
  return node(code`$display("%m ${tag}: ${formats.join(' ')}", ${commas(values)});`, ...prints);
}

function pattern(scope: Scope, width: number, wildcards: string): string {
  const { dice } = scope;
  const digit = (): string => dice.pick([...(wildcards && dice.chance(0.3) ? wildcards : '01')]);
  return `${width}'b${Array.from({ length: width }, digit).join('')}`;
}

/** `complete` gives it a default, so that some arm always runs. */
function caseStatement(scope: Scope, body: () => Part, complete: boolean): Code {
  const { dice } = scope;
  const width = dice.between(1, 4);
  const [keyword, wildcards] = dice.pick([
    ['case', ''],
    ['case', ''],
    ['casez', '?z'],
    ['casex', 'x?'],
  ]);
  // Icarus 11 cuts the labels of a signed subject to its width.
  const reach = 2 ** (scope.guarded ? width - 1 : width);
  const small = (): string => `${scope.guarded ? "2'd" : ''}${dice.between(0, 3)}`;
  const padding = dice.pick([30, 31, 62]);
  const [subject, label] = dice.choose<[Part, () => Part]>(
    [8, () => [narrow(scope, width), () => pattern(scope, width, wildcards)]],
    [2, () => ["1'b1", () => condition(scope, 1)]],
    [1, () => [code`$signed(${narrow(scope, width)})`, () => dice.between(-reach, reach - 1)]],
    [1, () => [expression(scope, 1), () => (dice.chance(0.5) ? expression(scope, 0) : small())]],
    [
      1,
      () => [
        code`{${narrow(scope, width)}, ${padding}'d5}`,
        () => `{${pattern(scope, width, wildcards)}, ${padding}'d5}`,
      ],
    ],
  );
  const bodies = dice.some(1, dice.chance(0.15) ? 9 : 3, body);
  const arms: Part[] = bodies.map((arm) =>
    optional(code`${commas(dice.some(1, dice.pick([1, 3]), label))}: ${arm}`),
  );
  if (complete || dice.chance(0.5)) {
    const fallback = body();
    bodies.push(fallback);
    arms.splice(dice.chance(0.8) ? arms.length : 0, 0, code`default: ${fallback}\n`);
  }
  return new Code(code`${keyword} (${subject})\n${arms}endcase`, complete ? bodies : [';', ...bodies]);
}

function ifStatement(scope: Scope, body: () => Part, complete: boolean): Code {
  const { dice } = scope;
  const bodies = dice.some(1, dice.pick([1, 1, 3]), body);
  const arms = bodies.map(
    (arm, at) => code`${at > 0 ? ' else ' : ''}if (${condition(scope, 2)}) begin ${arm} end`,
  );
  if (complete || dice.chance(0.5)) {
    bodies.push(body());
    arms.push(code` else ${bodies[bodies.length - 1]}`);
  }
  return new Code(arms, complete ? bodies : [';', ...bodies]);
}

function loop(scope: Scope, block: Block, depth: number): Code {
  const { dice } = scope;
  const count = dice.between(1, 5);
  if (dice.chance(0.15)) return node(code`repeat (${count}) ${statement(scope, block, depth)}`);
  const name = block.newCounter();
  const inner = { ...seeing(scope, vector(name, 32, true)), counters: [...scope.counters, { name, count }] };
  const body = statement(inner, block, depth);
  return node(
    dice.choose<Part>(
      [4, () => code`for (${name} = 0; ${name} < ${count}; ${name} = ${name} + 1) ${body}`],
      [2, () => code`for (${name} = ${count - 1}; ${name} >= 0; ${name} = ${name} - 1) ${body}`],
      [
        1,
        () =>
          code`begin ${name} = 0; while (${name} < ${count}) begin ${body} ${name} = ${name} + 1; end end`,
      ],
    ),
  );
}

export function statement(scope: Scope, block: Block, depth: number): Part {
  const { dice } = scope;
  const { tag } = block;
  const nested = depth > 0 ? 1 : 0;
  const inner = (): Part => statement(scope, block, depth - 1);
  const body = (): Part => (dice.chance(0.65) ? inner() : sequence(dice.some(2, 3, inner)));
  return dice.choose<Part>(
    [10, () => assignment(scope, block)],
    [tag ? 1 : 0, () => display(scope, tag!, [source(scope)])],
    [6 * nested, () => ifStatement(scope, body, false)],
    [3 * nested, () => caseStatement(scope, body, false)],
    [nested, () => loop(scope, block, depth - 1)],
  );
}

/** Gives every bit of `target` a value on every path. */
export function definition(scope: Scope, target: Signal, depth: number): Part {
  const { dice } = scope;
  const nested = depth > 0 ? 1 : 0;
  const inner = (): Part => definition(scope, target, depth - 1);
  const assign = (signal: Signal): Part => code`${whole(signal)} = ${source(scope)}; `;
  return dice.choose<Part>(
    [8, () => assign(target)],
    [1, () => new Code(code`begin ${split(dice, target).map(assign)}end`, [`${target.name} = 0;`])],
    [nested, () => ifStatement(scope, inner, true)],
    [nested, () => caseStatement(scope, inner, true)],
  );
}

/** Defaults and then overrides, which leave no state in `targets`. */
export function combinational(scope: Scope, targets: readonly Signal[], newCounter: () => string): Part {
  const defaults = targets.map((target, at) => [
    definition(seeing(scope, ...targets.slice(0, at)), target, 2),
    '\n',
  ]);
  const block = { blocking: targets, nonBlocking: [], newCounter };
  return [defaults, scope.dice.some(0, 2, () => optional(statement(seeing(scope, ...targets), block, 2)))];
}
