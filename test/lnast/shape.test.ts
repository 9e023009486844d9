// The form of what the lowering builds, which passes and back ends rely on. `behaviour.test.ts` checks values.

import { describe, expect, test } from 'vitest';
import type { Graph, NodeId } from '../../src/lgraph/graph.js';
import { nodeNames, nodeTitle } from '../../src/lgraph/notation.js';
import { parseTree } from '../../src/lnast/parse.js';
import { lowered, times, treeFile, treeOf } from './trees.js';

const fromFile = (name: string) => lowered(parseTree(treeFile(name)));
const fromItems = (items: string) =>
  lowered(treeOf(`module m (clk, a) -> (y) { net clk: 1 net a: 16 variable y: 16 ${items} }`));

/** A node as a formula over the names in the source. */
function formula(graph: Graph, id: NodeId | undefined): string {
  if (id === undefined) return 'none';
  const { args } = graph.nodes[id];
  const operands = () => (args.length > 0 ? `(${args.map((arg) => formula(graph, arg)).join(', ')})` : '');
  return nodeNames(graph).get(id) ?? nodeTitle(graph, id) + operands();
}

test('scratch that combinational blocks share has no name to be peeked by', () => {
  const { graph } = fromItems('variable t: 16 variable z: 16 comb { t = a y = t } comb { t = y z = t }');
  expect(graph.signals.map(({ name }) => name)).toEqual(['clk', 'a', 'y', 'z']);
});

describe('a clocked block', () => {
  const { graph } = fromFile('flops');
  const storeTo = (name: string) => graph.stores.find(({ storage }) => graph.storage[storage].name === name)!;

  test("gives a register one store, with the source's nest as its value", () => {
    expect(formula(graph, storeTo('q').value)).toBe("mux(reset_n, select(op, q, d), 8'0)");
    expect(formula(graph, storeTo('q').enable)).toBe("1'1");
  });

  test('keeps a register that nothing reads', () => {
    expect(formula(graph, storeTo('unread').value)).toBe('mux(reset_n, select(op, unread, d), unread)');
  });

  test('marks the trigger that it reads as a reset', () => {
    expect(storeTo('q').triggers.map(({ reset }) => reset)).toEqual([undefined, true]);
  });

  test('gives a memory a store with an enable and a mask', () => {
    const { address, enable, mask } = storeTo('ram');
    expect([address, enable, mask].map((id) => formula(graph, id))).toEqual([
      'd',
      "and(reset_n, eq(op, 2'2))",
      "8'240",
    ]);
  });

  test('makes no calls after $finish', () => {
    const enables = graph.effects.map(({ enable }) => formula(graph, enable));
    expect(enables).toEqual(["and(reset_n, eq(op, 2'2))", "not(and(reset_n, eq(op, 2'2)))"]);
  });
});

describe('a process', () => {
  const { graph } = fromFile('testbench');

  test.each([0, 1])('that makes a clock is a delay, a write and a jump (%i)', (index) => {
    expect(graph.processes[index].code).toMatchObject([
      { kind: 'delay' },
      { kind: 'write' },
      { kind: 'jump', to: 0 },
    ]);
  });

  test('counts edges in one wait, and reads inputs through samples', () => {
    const [wait, write] = graph.processes[2].code;
    expect(
      wait.kind === 'wait' && [wait.triggers[0].signal, wait.count].map((id) => formula(graph, id)),
    ).toEqual(['go', "32'100"]);
    expect(write.kind === 'write' && formula(graph, write.value)).toBe('read go$sample');
  });

  test('can hold every kind of statement', () => {
    const { processes } = fromFile('every-construct').graph;
    expect(processes.map(({ start }) => start)).toEqual([
      'always',
      'setup',
      'initial',
      'fork',
      'fork',
      'final',
    ]);
    expect(processes.map(({ exclusive }) => exclusive === true)).toEqual([
      false,
      false,
      false,
      true,
      false,
      false,
    ]);
  });

  test.each([
    ['uses a value from its last run', 'variable t: 16 comb { y = t t = a }'],
    ['counts its runs', 'comb { y = add(y, a) }'],
    ['loops as long as the data says', "comb { y = a while ult(y, 16'9) { y = add(y, 16'1) } }"],
    ['never leaves a loop', "comb { while 1'1 { y = a } }"],
    ['loops very long', "comb { y = 16'0 repeat 32'1000000000 { y = not(y) } }"],
    [
      'fills a large memory',
      "variable m[0:9999]: 16 always { wait (rise clk) repeat 16'9999 { m[a] <= a } }",
    ],
    ['takes a result from a call', 'always { wait (rise clk) call $random () -> y }'],
    ['delays a write', "always { wait (rise clk) y <= a after 64'1 }"],
  ])('stands for a block that %s', (_, items) => {
    const { processes, stores } = fromItems(items).graph;
    expect([processes.length, stores.length]).toEqual([1, 0]);
  });
});

test('each warning is given once, however many instances there are', () => {
  expect(fromFile('warnings').warnings).toEqual([
    "'floating' is read but nothing drives it",
    "latch inferred for 'held': some path through this block does not assign it",
    "'fought' has several drivers",
    "'crossed' has several drivers, with different clocks",
  ]);
});

test.each([
  ['always { y = a }', 'this always block never waits'],
  ["net n[0:99999999]: 16 assign { n[1'0] = a }", "'n' has 100000000 elements"],
])('refuses %s', (items, message) => {
  expect(() => fromItems(items)).toThrow(message);
});

describe('dataflow grows linearly for', () => {
  const SIZE = 10_000;
  const registers = times(SIZE, (n) => `variable r${n}: 16`);
  const eachBit = (body: string) =>
    `variable wide: ${SIZE + 1} variable i: 16
     comb { wide = 1'0 i = 16'0 block loop { while ult(i, 16'${SIZE}) { ${body} i = add(i, 16'1) } } }`;

  test.each([
    ['a chain of bits', eachBit("wide @ add(i, 16'1) = xor(clk, slice(lshr(wide, i), 0, 1))")],
    [
      'a loop that may exit',
      eachBit('if eq(a, i) { exit loop } wide @ i = clk').replace("wide = 1'0", `wide = ${SIZE + 1}'0`),
    ],
    [
      'a wide case',
      `${registers} always { wait (rise clk) case a { ${times(SIZE, (n) => `(${n}) { r${n} <= a }`)} } }`,
    ],
    [
      'an else-if chain',
      `${registers} always { wait (rise clk) ${times(SIZE, (n) => `if eq(a, 16'${n}) { r${n} <= a }`, ' else ')} }`,
    ],
    [
      'a deep expression',
      `let %0 = a ${times(SIZE, (n) => `let %${n + 1} = add(%${n}, %${n})`)} assign { y = %${SIZE} }`,
    ],
  ])('%s', (_, items) => {
    const { processes, nodes, storage } = fromItems(items).graph;
    expect(processes).toEqual([]);
    expect(storage.filter(({ kind }) => kind === 'latch')).toEqual([]);
    expect(nodes.reduce((sum, { args }) => sum + 1 + args.length, 0)).toBeLessThan(50 * SIZE);
  });
});
