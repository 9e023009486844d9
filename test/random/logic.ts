// Random combinational logic: nets, blocks, functions, and loops that exist only between whole words.

import { Code, code, commas, type Part } from './code.js';
import type { Draft } from './draft.js';
import { narrow, source } from './expressions.js';
import { declare, seeing, seeingOnly, split, vector, whole } from './scope.js';
import { combinational, definition } from './statements.js';

function addNet(draft: Draft): void {
  const net = draft.signal('w');
  draft.add(code`wire ${declare(net)} = ${source(draft.scope)};`);
  draft.publish(net);
}

function addConcatenatedNets(draft: Draft): void {
  const nets = draft.scope.dice.some(2, 3, () => draft.signal('w'));
  const declarations = nets.map((net) => `wire ${declare(net)};`);
  draft.add(...declarations, code`assign {${commas(nets.map(whole))}} = ${source(draft.scope)};`);
  draft.publish(...nets);
}

/** An `always @*` that reads nothing which changes at time 0 would never run, so each starts by reading `live`. */
function always(first: string, body: Part): Part {
  return code`always @* begin\n${first} = live;\n${body}end`;
}

function addBlock(draft: Draft): void {
  const targets = draft.scope.dice.some(1, 3, () => draft.signal('c'));
  const body = combinational(draft.scope, targets, draft.newCounter);
  draft.add(...targets.map((target) => `reg ${declare(target)};`), always(targets[0].name, body));
  draft.publish(...targets);
}

/** Each part of a net reads the parts before it. */
function addSelfFeedingNet(draft: Draft): void {
  const { scope } = draft;
  const net = draft.signal('w');
  const parts = split(scope.dice, net);
  if (scope.dice.chance(0.5)) parts.reverse();
  const assigns = parts.map(
    (part, at) => code`assign ${whole(part)} = ${source(seeing(scope, ...parts.slice(0, at)))};`,
  );
  draft.add(`wire ${declare(net)};`, ...assigns.reverse());
  draft.publish(net);
}

/** Each bit of a net reads its neighbour, as in a carry chain. */
function addRipple(draft: Draft): void {
  const { scope } = draft;
  const width = scope.dice.pick([2, 3, 8, 33]);
  const net = vector(draft.name('w'), width + 1);
  const [propagate, generate, carry] = [narrow(scope, width), narrow(scope, width), narrow(scope, 1)];
  const value = scope.dice.chance(0.5)
    ? code`{${net.name}[${width - 1}:0] & ${propagate} | ${generate}, ${carry}}`
    : code`{${carry}, ${net.name}[${width}:1] ^ ${propagate}}`;
  draft.add(`wire ${declare(net)};`, code`assign ${net.name} = ${value};`);
  draft.publish(net);
}

/** A block's first result comes back to it through a net. */
function addBlockInLoop(draft: Draft): void {
  const { scope } = draft;
  const [early, net, late] = [draft.signal('c'), draft.signal('w'), draft.signal('c')];
  draft.add(
    `reg ${declare(early)};`,
    `reg ${declare(late)};`,
    code`wire ${declare(net)} = ${early.name} ^ ${source(scope)};`,
    always(
      late.name,
      code`${early.name} = ${source(scope)};\n${late.name} = ${net.name} + ${source(scope)};\n`,
    ),
  );
  draft.publish(early, net, late);
}

export function addLogic(draft: Draft): void {
  draft.scope.dice.choose(
    [10, () => addNet(draft)],
    [5, () => addBlock(draft)],
    [1, () => addConcatenatedNets(draft)],
    [2, () => addSelfFeedingNet(draft)],
    [1, () => addRipple(draft)],
    [1, () => addBlockInLoop(draft)],
  );
}

export function addFunction(draft: Draft): void {
  const { scope } = draft;
  const { dice } = scope;
  const result = draft.signal('f');
  const inputs = dice.some(1, 3, () => draft.signal('a'));
  const locals = dice.some(0, 2, () => draft.signal('t'));
  const declarations = locals.map((local) => `reg ${declare(local)};\n`);
  const newCounter = (): string => {
    const name = draft.name('i');
    declarations.push(`integer ${name};\n`);
    return name;
  };
  const inside = seeingOnly(scope, inputs);
  // The result is only written: Icarus 11 cannot use it as an index.
  const body = [
    locals.length > 0 ? combinational(inside, locals, newCounter) : '',
    definition(seeing(inside, ...locals), result, 2),
  ];
  const ports = commas(inputs.map((input) => `input ${declare(input)}`));
  draft.add(
    code`function ${dice.pick(['', 'automatic '])}${declare(result)}(${ports});`,
    code`${declarations}begin\n${new Code(body, [`${result.name} = ${inputs[0].name};\n`])}\nend`,
    'endfunction',
  );
  draft.scope = { ...scope, functions: [...scope.functions, { name: result.name, arity: inputs.length }] };
}
