// Small graphs for the tests of this folder.

import { GraphBuilder } from '../../src/lgraph/builder.js';

export function counter(width = 8) {
  const builder = new GraphBuilder('counter');
  const clock = builder.input('clk', 1);
  const count = builder.flop('count', width, { clock, enable: builder.input('enable', 1), init: 0 });
  builder.output('count', count.drive(count.add(1)));
  return builder;
}

/** Two instances of one counter, the second enabled by the first. */
export function pair() {
  const builder = new GraphBuilder('pair');
  const clk = builder.input('clk', 1);
  const graph = counter().graph();
  const low = builder.instance('low', graph, { clk, enable: 1 }).output('count');
  const high = builder.instance('high', graph, { clk, enable: low.eq(255) }).output('count');
  builder.output('count', builder.concat(high, low));
  return builder;
}
