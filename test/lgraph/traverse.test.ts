import { expect, test } from 'vitest';
import { GraphBuilder } from '../../src/lgraph/builder.js';
import { backward, forward, graphsOf, instancesOf, postOrder } from '../../src/lgraph/traverse.js';
import { pair } from './examples.js';

test('postOrder gives each node once, after what it reaches, and survives a cycle', () => {
  const edges = [[1, 2], [3], [3], [0], [0]];
  expect(postOrder([0, 2], (id) => edges[id])).toEqual([3, 1, 2, 0]);
});

test('postOrder goes deeper than the call stack', () => {
  const order = postOrder([200_000], (id) => (id > 0 ? [id - 1] : []));
  expect([order.length, order[0]]).toEqual([200_001, 0]);
});

test('backward and forward follow wires and stop at state', () => {
  const builder = new GraphBuilder('m');
  const [clock, a] = [builder.input('clk', 1), builder.input('a', 8)];
  const wire = builder.wire('w', 8);
  const flop = builder.flop('q', 8, { clock });
  const sum = wire.add(flop);
  const inverse = a.not();
  wire.drive(inverse);
  flop.drive(sum);
  const graph = builder.graph();
  expect(backward(graph, [sum.node])).toEqual([a, inverse, wire, flop, sum].map(({ node }) => node));
  expect(forward(graph, [a.node])).toEqual([a, inverse, wire, sum].map(({ node }) => node));
});

test('a hierarchy has each graph once, and each instance under its path', () => {
  const builder = new GraphBuilder('top');
  builder.instance('timer', pair().graph(), { clk: 0 });
  const top = builder.graph();
  expect(graphsOf(top).map(({ name }) => name)).toEqual(['counter', 'pair', 'top']);
  expect([...instancesOf(top)].map(({ path }) => path)).toEqual(['', 'timer', 'timer.low', 'timer.high']);
});
