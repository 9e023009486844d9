// The random designs of `test/random`, as graphs: as they are read, optimized, and with a mutation.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDesign } from '../../src/api/read.js';
import { recipeFor } from '../../src/api/recipe.js';
import { influenceOn } from '../../src/formal/circuit.js';
import { Random } from '../../src/formal/formula/random.js';
import { load } from '../../src/index.js';
import type { Design, Node } from '../../src/lgraph/graph.js';
import { EMPTY_GRAPH, referencesOf } from '../../src/lgraph/renumber.js';
import { backward } from '../../src/lgraph/traverse.js';
import { flatten } from '../../src/passes/inline.js';
import { generateDesign } from '../random/design.js';
import { tempFolder } from '../support/temp-folder.js';

export type Stimulus = readonly ReadonlyMap<string, bigint>[];

export async function randomDesign(
  seed: number,
  folder = tempFolder(),
): Promise<{ design: Design; stimulus: Stimulus }> {
  const { text, stimulus } = generateDesign(seed, false);
  const path = join(folder, 'design.v');
  writeFileSync(path, String(text));
  return { design: await readDesign(path, { top: 'top', onWarning: () => {} }), stimulus };
}

export function optimized(design: Design): Design {
  return { ...design, top: recipeFor(design, { keep: 'outputs' }).prepare(design.top).running };
}

/** The outputs in each cycle, before its edges, under the interpreter. */
export async function simulate(design: Design, stimulus: Stimulus): Promise<Map<string, bigint>[]> {
  const quiet = (): void => {};
  const sim = await load(design, { backend: 'interp', clock: 'clk', onOutput: quiet, onWarning: quiet });
  sim.peek('clk');
  return stimulus.map((inputs) => {
    for (const [name, value] of inputs) sim.poke(name, value);
    const outputs = new Map(sim.outputs.map(({ name }) => [name, sim.peek(name)]));
    sim.step();
    return outputs;
  });
}

// prettier-ignore
const SWAPS: Readonly<Record<string, string>> = {
  and: 'or', or: 'xor', xor: 'and', add: 'sub', sub: 'add', mul: 'add', udiv: 'sdiv', sdiv: 'udiv', urem: 'srem',
  srem: 'urem', eq: 'ult', ult: 'slt', slt: 'ult', shl: 'lshr', lshr: 'ashr', ashr: 'lshr', pow: 'shl',
};

function mutated(node: Node, random: Random): Node | undefined {
  if (node.op === 'const') return { ...node, value: node.value ^ (1n << BigInt(random.below(node.width))) };
  if (node.op === 'mux') return { ...node, args: [node.args[0], node.args[2], node.args[1]] };
  return node.op in SWAPS ? ({ ...node, op: SWAPS[node.op] } as Node) : undefined;
}

/** A design with one node changed, in a way that the stimulus shows. Nothing if a few tries find none. */
export async function visibleMutant(
  design: Design,
  stimulus: Stimulus,
  seed: number,
): Promise<Design | undefined> {
  const random = new Random(seed);
  const top = flatten(design.top);
  const print = async (subject: Design): Promise<string> =>
    (await simulate(subject, stimulus)).map((outputs) => [...outputs.values()]).join(';');
  const expected = await print(design);
  // A change to the loop of an initial block could make it endless.
  const spared = new Set(backward(top, referencesOf({ ...EMPTY_GRAPH, processes: top.processes }).nodes));
  const { nodes } = influenceOn(
    top,
    top.outputs.map(({ node }) => node),
  );
  const targets = [...nodes].filter((id) => !spared.has(id) && mutated(top.nodes[id], random));
  for (let tries = 0; tries < 8 && targets.length > 0; tries++) {
    const id = targets[random.below(targets.length)];
    const node = mutated(top.nodes[id], random);
    const mutant = node && { ...design, top: { ...top, nodes: top.nodes.with(id, node) } };
    if (mutant && (await print(mutant)) !== expected) return mutant;
  }
  return undefined;
}
