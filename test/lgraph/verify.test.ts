import { expect, test } from 'vitest';
import type { Graph, Instruction, Node } from '../../src/lgraph/graph.js';
import { verify } from '../../src/lgraph/verify.js';
import { counter } from './examples.js';

const [BIT, BYTE, TICKS, NEW] = [0, 1, 2, 3];
const [REGISTER, MEMORY] = [0, 1];

const VALID: Graph = {
  name: 'm',
  inputs: [{ name: 'clk', width: 1 }],
  outputs: [],
  nodes: [
    { op: 'input', width: 1, args: [], port: 0 },
    { op: 'read', width: 8, args: [], storage: REGISTER },
    { op: 'time', width: 64, args: [] },
  ],
  storage: [
    { name: 'r', kind: 'register', width: 8, depth: 1 },
    { name: 'ram', kind: 'memory', width: 8, depth: 4 },
  ],
  stores: [],
  effects: [],
  processes: [],
  instances: [],
  signals: [],
};

const check = (change: Partial<Graph>) =>
  verify({ top: { ...VALID, ...change }, timescale: { unit: 0, precision: 0 } });
const node = (added: Node) => ({ nodes: [...VALID.nodes, added] });
const storage = (added: object) => ({
  storage: [...VALID.storage, { ...VALID.storage[REGISTER], name: 's', ...added }],
});
const onClock = { triggers: [{ edge: 'rise', signal: BIT }], enable: BIT } as const;
const store = (change: object) => ({ stores: [{ storage: REGISTER, value: BYTE, ...onClock, ...change }] });
const code = (instruction: Instruction): Partial<Graph> => ({
  processes: [{ start: 'initial', code: [instruction], order: [0] }],
});
const call = { name: '$random', args: [], scope: '', timeUnit: 0 };
const declaration = { name: 'x', width: 8, type: 'unsigned', dimensions: [{ left: 0, right: 1 }] } as const;
const table = { labels: [[0n], [1n]] };

test('accepts a wire whose driver comes later, and a wait on an input', () => {
  const loop: Node[] = [
    { op: 'wire', width: 8, args: [NEW + 1] },
    { op: 'not', width: 8, args: [NEW] },
  ];
  expect(() =>
    check({
      nodes: [...VALID.nodes, ...loop],
      ...store({}),
      ...code({ kind: 'wait', triggers: onClock.triggers }),
    }),
  ).not.toThrow();
});

test.each<[string, Partial<Graph>]>([
  [
    "invalid graph 'm': node 3: operand 2 of 'add' has width 1, not 8",
    node({ op: 'add', width: 8, args: [BYTE, BIT] }),
  ],
  ["'not' takes 1 operand, not 2", node({ op: 'not', width: 8, args: [BYTE, BYTE] })],
  ["'eq' gives width 1, not 8", node({ op: 'eq', width: 8, args: [BYTE, BYTE] })],
  ["'concat' gives width 9, not 8", node({ op: 'concat', width: 8, args: [BYTE, BIT] })],
  ['a width must be from 1', node({ op: 'const', width: 0, value: 0n, args: [] })],
  ['-1 does not fit', node({ op: 'const', width: 8, value: -1n, args: [] })],
  ['bits 6 to 8 are not all in', node({ op: 'slice', width: 3, offset: 6, args: [BYTE] })],
  ["'sext' cannot narrow", node({ op: 'sext', width: 4, args: [BYTE] })],
  ["operand 1 of 'mux' has width 8", node({ op: 'mux', width: 8, args: [BYTE, BYTE, BYTE] })],
  ['must ascend', node({ op: 'select', width: 8, table, arms: [1, 0], args: [BIT, BYTE, BYTE, BYTE] })],
  [
    'label 2 does not fit',
    node({ op: 'select', width: 8, table: { labels: [[2n]] }, arms: [], args: [BIT, BYTE] }),
  ],
  ["operand 1 of 'real' has width 8", node({ op: 'real', fn: 'sqrt', width: 64, args: [BYTE] })],
  ['does not come before it', node({ op: 'not', width: 8, args: [NEW] })],
  ['there is no node 9', node({ op: 'wire', width: 8, args: [9] })],
  ["this 'wire' has 0 operands", node({ op: 'wire', width: 8, args: [] })],
  ["this 'read' has 0 operands, not 1", node({ op: 'read', width: 8, args: [], storage: MEMORY })],
  ['there is no instance 0', node({ op: 'output', width: 8, args: [], instance: 0, port: 0 })],
  ["output 'y': its value has width 8, not 1", { outputs: [{ name: 'y', width: 1, node: BYTE }] }],
  ['the name is used twice', storage({ name: 'r' })],
  ['a latch needs a driver', storage({ kind: 'latch' })],
  ['a register cannot have a driver', storage({ driver: BYTE })],
  ['a register cannot have depth 2', storage({ depth: 2 })],
  ['its first value does not fit', storage({ init: 256n })],
  ["'ram' is a memory, but is used as a register", store({ storage: MEMORY })],
  ['its mask has width 1', store({ mask: BIT })],
  ['its enable has width 8', store({ enable: BYTE })],
  ['it has no trigger', store({ triggers: [] })],
  ["the signal of a 'fall' has width 8", store({ triggers: [{ edge: 'fall', signal: BYTE }] })],
  [
    'an effect cannot have a result',
    { effects: [{ ...onClock, order: [], call: { ...call, result: { place: REGISTER, type: 'signed' } } }] },
  ],
  ['process 0, instruction 0: node 0 reaches more than', code({ kind: 'jump', to: 0, unless: BIT })],
  ['there is no instruction 2', code({ kind: 'jump', to: 2 })],
  ['its delay has width 8', code({ kind: 'delay', ticks: BYTE })],
  ['its count has width 64', code({ kind: 'wait', triggers: onClock.triggers, count: TICKS })],
  ['process 0 is not for a fork', code({ kind: 'fork', branches: [0], join: 'all' })],
  ['has no range 0 to 2', code({ kind: 'disable', ranges: [{ process: 0, from: 0, to: 2 }] })],
  [
    'a real argument has width 8',
    code({ kind: 'call', call: { ...call, args: [{ kind: 'value', value: BYTE, type: 'real' }] } }),
  ],
  [
    "input 'enable' has width 8",
    { instances: [{ name: 'u', graph: counter().graph(), inputs: [BIT, BYTE], order: [] }] },
  ],
  ['it has 1 nodes, not 2', { signals: [{ ...declaration, nodes: [BYTE] }] }],
  ["'ram' has 4 words, not 2", { signals: [{ ...declaration, memory: MEMORY }] }],
])('reports: %s', (message, change) => {
  expect(() => check(change)).toThrow(message);
});
