// All that the steps of a check work on: the miter, as a simulation and as a transition system.

import type { Design, Graph, StorageId } from '../../lgraph/graph.js';
import { expandFluid } from '../../passes/fluid/index.js';
import { checkInfluence, influenceOn } from '../circuit.js';
import { substitution, type Term, type Terms } from '../formula/terms.js';
import { Rig, type Drive } from '../rig.js';
import { plainForm, transitionOf, writtenStorage, type Form, type Transition } from '../transition.js';
import { haveSameShape, miterOf, PREFIXES, type Miter, type Rename } from './miter.js';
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
}

function formsOf(
  graph: Graph,
  live: readonly StorageId[],
  open: ReadonlySet<StorageId>,
): Map<StorageId, Form> {
  const written = writtenStorage(graph);
  const memories = live.map((id) => graph.storage[id]).filter(({ kind }) => kind === 'memory');
  const isInA = ({ name }: { readonly name: string }): boolean => name.startsWith(PREFIXES[0]);
  const formOf = (id: StorageId): Form => {
    const storage = graph.storage[id];
    if (open.has(id)) return 'variable';
    if (storage.kind !== 'memory' || !written.has(id)) return plainForm(storage, written.has(id));
    const twins = memories.filter((other) => haveSameShape(storage, other));
    const isMatched = 2 * twins.filter(isInA).length === twins.length;
    return isMatched || storage.width * storage.depth > MAX_SPLIT_BITS ? 'variable' : 'words';
  };
  return new Map(live.map((id) => [id, formOf(id)]));
}

/** A ROM with contents is a part of the design. Any other memory can be loaded, with a program or with data. */
function openPairs({ graph, state }: Miter, rig: Rig): Pair<StorageId>[] {
  const written = writtenStorage(graph);
  return state.filter((pair) => {
    if (graph.storage[pair[0]].kind !== 'memory') return false;
    const [a, b] = pair.map((id) => rig.contents(graph.storage[id].name));
    return a.digest === b.digest && (written.has(pair[0]) || a.words.size === 0);
  });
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
  const rig = new Rig(graph, drive);
  const pairs = openPairs(miter, rig);
  const live = [...influence.storage].sort((a, b) => a - b);
  const system = transitionOf(graph, { drive, rig, forms: formsOf(graph, live, new Set(pairs.flat())) });
  const { terms, state, outputs, unsettled } = system;
  const open = pairs.map(([a, b]): OpenMemory => {
    const { variable } = state.find(
      ({ field }) => field === graph.storage[a].name,
    ) as Transition['state'][number];
    const contents = terms.variable(`$first${a}`, terms.width(variable), terms.addressWidth(variable));
    return { fields: [graph.storage[a].name, graph.storage[b].name], contents };
  });
  const first = state.map(
    (item) => open.find(({ fields }) => fields.includes(item.field))?.contents ?? item.first,
  );
  const faults = [
    ...outputs.flatMap(({ beforeEdge, afterEdge }) => [beforeEdge, afterEdge ?? terms.false]),
    unsettled,
  ];
  return { miter, drive, rig, system, open, first, faults: faults.filter((fault) => fault !== terms.false) };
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
