// All that the steps of a check work on: the miter, as a simulation and as a transition system.

import type { Design, Graph, Node, StorageId } from '../../lgraph/graph.js';
import { expandFluid } from '../../passes/fluid/index.js';
import { errorAt } from '../../support/diagnostics.js';
import { checkInfluence, influenceOn, writtenBy, type Influence } from '../circuit.js';
import { bottomUpOn, substitution, type Term, type Terms } from '../formula/terms.js';
import { Rig, type Drive } from '../rig.js';
import { addressWidthOf } from '../symbolic-state.js';
import { plainForm, transitionOf, writtenStorage, type Form, type Transition } from '../transition.js';
import { miterOf, PREFIXES, shapeOf, type Miter, type Rename } from './miter.js';
import { checkPorts, driveOf, type Pair } from './ports.js';
import type { EquivalenceOptions } from './types.js';

/** The largest memory that is split into registers to be matched with the other design's. */
const MAX_SPLIT_BITS = 2 ** 14;

/** Two memories that start with the same contents, which may be anything. */
export interface OpenMemory {
  readonly fields: Pair<string>;
  /** An array variable in the system's terms. */
  readonly contents: Term;
}

export interface Problem {
  readonly miter: Miter;
  readonly drive: Drive;
  readonly rig: Rig;
  readonly system: Transition;
  readonly open: readonly OpenMemory[];
  /** The first value of each state variable. */
  readonly first: readonly Term[];
  /** Bits of which none may ever be 1. */
  readonly faults: readonly Term[];
  /** There is one clock, and what is compared depends on more than its rises. */
  readonly usesClockLevel: boolean;
}

function formsOf(
  graph: Graph,
  live: readonly StorageId[],
  open: ReadonlySet<StorageId>,
): Map<StorageId, Form> {
  const written = writtenStorage(graph);
  // How many more memories of each shape A has than B.
  const surplus = new Map<string, number>();
  for (const storage of live.map((id) => graph.storage[id])) {
    const shape = shapeOf(storage);
    surplus.set(shape, (surplus.get(shape) ?? 0) + (storage.name.startsWith(PREFIXES[0]) ? 1 : -1));
  }
  const formOf = (id: StorageId): Form => {
    const storage = graph.storage[id];
    if (open.has(id)) return 'variable';
    if (storage.kind !== 'memory' || !written.has(id)) return plainForm(storage, written.has(id));
    const isMatched = surplus.get(shapeOf(storage)) === 0;
    return isMatched || storage.width * storage.depth > MAX_SPLIT_BITS ? 'variable' : 'words';
  };
  return new Map(live.map((id) => [id, formOf(id)]));
}

/** A ROM with contents is a part of the design. Any other memory can be loaded, with a program or with data. */
function openPairs({ graph, state }: Miter, rig: Rig): Pair<StorageId>[] {
  const written = writtenStorage(graph);
  return state.filter((pair) => {
    if (graph.storage[pair[0]].kind !== 'memory') return false;
    const [a, b] = pair.map((id) => rig.contents(graph.storage[id]));
    return a.digest === b.digest && (written.has(pair[0]) || a.words.size === 0);
  });
}

/** Both designs would draw from one sequence, so even a design and itself would start apart. */
function checkNoChance(graph: Graph, influence: Influence): void {
  for (const process of graph.processes) {
    const draws = process.code.some(
      (step) =>
        step.kind === 'call' &&
        /^\$u?random/.test(step.call.name) &&
        step.call.args.every(({ kind }) => kind !== 'variable'),
    );
    const written = draws && process.start !== 'final' ? writtenBy(graph, process, influence) : undefined;
    if (written === undefined) continue;
    throw errorAt(
      process.loc,
      `this block draws random numbers with no seed of its own, and it writes '${written}', so the designs would not start alike`,
    );
  }
}

/** Whether logic reads an input of one bit, or a flop waits for anything but its rise. */
function usesLevel({ inputs, nodes, stores }: Graph, name: string, influence: Influence): boolean {
  const isInput = bottomUpOn<Node, boolean>(nodes, (node, [driver]) =>
    node.op === 'input' ? inputs[node.port].name === name : node.op === 'wire' && driver,
  );
  const triggers = stores.flatMap((store) => (influence.storage.has(store.storage) ? store.triggers : []));
  return (
    triggers.some(({ edge, signal }) => edge !== 'rise' && isInput(signal)) ||
    [...influence.nodes].some((id) => nodes[id].op !== 'wire' && nodes[id].args.some(isInput))
  );
}

function join(
  designs: Pair<Design>,
  options: EquivalenceOptions,
  rename: Rename,
): Pick<Problem, 'miter' | 'drive'> {
  const { collapse = false, ignore = [] } = options;
  checkPorts([designs[0].top, designs[1].top], options);
  const tokens = designs.flatMap(({ top }) =>
    (top.fluid?.outputs ?? []).map(({ data, valid, stop }) => ({
      data: top.outputs[data].name,
      valid: top.outputs[valid].name,
      stop: top.inputs[stop].name,
    })),
  );
  const [a, b] = designs.map((design) => expandFluid(design, { sleep: false }));
  const validOf = new Map(tokens.map(({ data, valid }) => [data, valid]));
  return {
    // Back pressure would fill the links that collapsing has emptied, and bring the timing back.
    drive: driveOf([a, b], options, collapse ? tokens.map(({ stop }) => stop) : []),
    miter: miterOf([a.top, b.top], { ignore, validOf, comparesState: collapse, rename }),
  };
}

/** With `collapse`, the designs have been collapsed already. */
export function problemOf(designs: Pair<Design>, options: EquivalenceOptions, rename: Rename): Problem {
  const { miter, drive } = join(designs, options, rename);
  const graph = { ...miter.graph, effects: [] };
  const influence = influenceOn(
    graph,
    graph.outputs.map(({ node }) => node),
  );
  checkInfluence(graph, influence);
  checkNoChance(graph, influence);
  const rig = new Rig(graph, drive);
  const pairs = openPairs(miter, rig);
  const live = [...influence.storage].sort((a, b) => a - b);
  const system = transitionOf(graph, { drive, rig, forms: formsOf(graph, live, new Set(pairs.flat())) });
  const { terms, state, outputs, unsettled } = system;
  const open = pairs.map(([a, b]): OpenMemory => {
    const { name, width, depth } = graph.storage[a];
    const contents = terms.variable(`first ${name}`, width, addressWidthOf(depth));
    return { fields: [name, graph.storage[b].name], contents };
  });
  const opened = new Map(open.flatMap(({ fields, contents }) => fields.map((field) => [field, contents])));
  const first = state.map((item) => opened.get(item.field) ?? item.first);
  const faults = [
    ...outputs.flatMap(({ beforeEdge, afterEdge }) => [beforeEdge, afterEdge ?? terms.false]),
    unsettled,
  ].filter((fault) => fault !== terms.false);
  const usesClockLevel = drive.clocks.length === 1 && usesLevel(graph, drive.clocks[0], influence);
  return { miter, drive, rig, system, open, first, faults, usesClockLevel };
}

/** A variable of the system's as it is in one cycle of a run. */
export function inCycle({ terms }: Transition, run: Terms, variable: Term, cycle: number): Term {
  return run.variable(`${variable}@${cycle}`, terms.width(variable), terms.addressWidth(variable));
}

/** Copies the system's terms into those of a run, as they are in a cycle that starts from this state. */
export function cycleOf(
  system: Transition,
  run: Terms,
  state: readonly Term[],
  cycle: number,
): (term: Term) => Term {
  const values = new Map([
    ...system.state.map(({ variable }, index) => [variable, state[index]] as const),
    ...system.inputs.map(({ variable }) => [variable, inCycle(system, run, variable, cycle)] as const),
  ]);
  return substitution(system.terms, run, values);
}
