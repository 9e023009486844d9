// The warnings of Verilator that would be about the design itself, and not about how it was written out.

import type { Graph } from '../../lgraph/graph.js';
import { loopsOf } from '../../passes/loops.js';

function hasLatch({ storage }: Graph): boolean {
  return storage.some(({ kind }) => kind === 'latch');
}

function hasSeveralClocksOnOneStorage({ stores }: Graph): boolean {
  const clocks = new Map<number, string>();
  return stores.some(({ storage, triggers }) => {
    const key = triggers.map(({ edge, signal }) => `${edge} ${signal}`).join();
    if (!clocks.has(storage)) clocks.set(storage, key);
    return clocks.get(storage) !== key;
  });
}

function hasBehaviour({ processes }: Graph): boolean {
  return processes.some(({ code }) =>
    code.some(({ kind }) => kind === 'wait' || kind === 'delay' || kind === 'defer'),
  );
}

const WAIVERS: readonly { rules: string; reason: string; applies(graph: Graph): boolean }[] = [
  { rules: 'SYMRSVDWORD', reason: 'names are kept, also those that C++ reserves', applies: () => true },
  {
    rules: 'CMPCONST UNSIGNED',
    reason: 'a comparison may be constant in some instance',
    applies: ({ nodes }) => nodes.some(({ op }) => op === 'ult'),
  },
  { rules: 'LATCH', reason: 'the design has latches', applies: hasLatch },
  {
    rules: 'UNOPTFLAT',
    reason: 'a vector feeds back into itself',
    applies: (graph) => hasLatch(graph) || loopsOf(graph).length > 0,
  },
  {
    rules: 'MULTIDRIVEN',
    reason: 'several blocks write one variable',
    applies: (graph) => hasSeveralClocksOnOneStorage(graph) || hasBehaviour(graph),
  },
  {
    rules: 'BLKANDNBLK COMBDLY INITIALDLY INFINITELOOP',
    reason: 'the design has behavioural code',
    applies: hasBehaviour,
  },
  {
    rules: 'REALCVT',
    reason: 'reals are rounded by assignment',
    applies: ({ nodes }) => nodes.some((node) => node.op === 'real' && node.fn === 'round'),
  },
];

export function waiversFor(graphs: readonly Graph[]): string[] {
  return WAIVERS.filter(({ applies }) => graphs.some(applies)).map(
    ({ rules, reason }) => `${rules.replace(/\w+/g, '/* verilator lint_off $& */')} // ${reason}`,
  );
}
