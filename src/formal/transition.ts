// One cycle of a circuit as a transition system: the next state and the outputs, from the state and the inputs.

import type { Graph, Storage, StorageId } from '../lgraph/graph.js';
import { Terms, type Term } from './formula/terms.js';
import { freeInputs, inputField, type Drive, type Rig } from './rig.js';
import { addressWidthOf, SymbolicState } from './symbolic-state.js';

export interface StateVariable {
  readonly name: string;
  /** Where the simulator has it: the name of its storage, and a word unless it is an array. */
  readonly field: string;
  readonly word: number;
  readonly variable: Term;
  /** A constant or a table. */
  readonly first: Term;
  readonly next: Term;
}

export interface Output {
  readonly name: string;
  /** Once the inputs have changed. */
  readonly beforeEdge: Term;
  /** After the first edge of the cycle. Absent if the next cycle starts with that value when no input changes. */
  readonly afterEdge?: Term;
}

export interface Transition {
  readonly terms: Terms;
  readonly inputs: readonly { readonly name: string; readonly variable: Term }[];
  readonly state: readonly StateVariable[];
  readonly outputs: readonly Output[];
  /** For each effect of the graph, whether it happens in the cycle. */
  readonly effects: readonly Term[];
  /** Where this is 1, loops change or flops trigger each other for longer than the other terms describe. */
  readonly unsettled: Term;
}

/** How storage is held: as one variable, as one for each word of a memory, or as its first value for good. */
export type Form = 'variable' | 'words' | 'constant';

export interface TransitionOptions {
  readonly drive: Drive;
  /** Is before its first cycle. */
  readonly rig: Rig;
  /** The storage that has an influence. */
  readonly forms: ReadonlyMap<StorageId, Form>;
}

/** The largest memory that is made a constant when nothing writes it. Each read of it becomes a tree of muxes. */
const MAX_ROM_WORDS = 4096;

export function writtenStorage({ storage, stores }: Graph): Set<StorageId> {
  const driven = [...storage.keys()].filter((id) => ['latch', 'loop'].includes(storage[id].kind));
  return new Set([...driven, ...stores.map((store) => store.storage)]);
}

export function plainForm({ depth }: Storage, isWritten: boolean): Form {
  return isWritten || depth > MAX_ROM_WORDS ? 'variable' : 'constant';
}

type Declared = Omit<StateVariable, 'next'>;

/** Variables of one name are one variable, so each name starts with its role. */
function declare(terms: Terms, storage: Storage, form: Form, rig: Rig): Declared[] {
  const { name, kind, width, depth } = storage;
  if (kind === 'memory' && form !== 'words') {
    const addressWidth = addressWidthOf(depth);
    const first = terms.table(rig.contents(storage), width, addressWidth);
    return [
      { name, field: name, word: 0, variable: terms.variable(`array ${name}`, width, addressWidth), first },
    ];
  }
  return Array.from({ length: depth }, (_, word) => {
    const label = kind === 'memory' ? `${name}[${word}]` : name;
    const first = terms.constant(width, rig.field(name).read(word));
    return { name: label, field: name, word, variable: terms.variable(`word ${word} ${name}`, width), first };
  });
}

/** The graph is flat, and has passed `checkInfluence`. */
export function transitionOf(graph: Graph, { drive, rig, forms }: TransitionOptions): Transition {
  const terms = new Terms();
  const { clocks, constants } = drive;
  const ports = new Map(graph.inputs.map(({ name }, port) => [name, port]));
  const free = freeInputs(graph, drive).map(({ name, width }) => ({
    name,
    port: ports.get(name) as number,
    variable: terms.variable(`input ${name}`, width),
    // An edge is a change from the cycle before, so the inputs that triggers depend on are state too.
    before: terms.variable(`before ${name}`, width),
    first: terms.constant(width, rig.field(inputField(name)).read()),
  }));
  const levels = graph.inputs.map(({ name, width }) => terms.constant(width, constants.get(name) ?? 0n));
  for (const { port, before } of free) levels[port] = before;

  const declared = [...forms].map(([id, form]) => ({
    id,
    form,
    words: declare(terms, graph.storage[id], form, rig),
  }));
  const held = declared.map(({ id, form, words }): [StorageId, Term[]] => [
    id,
    words.map(({ first, variable }) => (form === 'constant' ? first : variable)),
  ]);
  const stores = graph.stores.filter(({ storage }) => forms.has(storage));
  const circuit = new SymbolicState(terms, { ...graph, stores, processes: [] }, levels, new Map(held));
  const move = (changes: readonly { readonly port: number; readonly variable: Term }[]): Term[] => {
    circuit.drive(new Map(changes.map(({ port, variable }) => [port, variable])));
    return graph.outputs.map(({ node }) => circuit.term(node));
  };
  const beforeEdge = move(free.filter(({ name }) => !clocks.includes(name)));
  const [afterEdge, atEnd] =
    clocks.length === 1
      ? [terms.true, terms.false].map((variable) =>
          move([{ port: ports.get(clocks[0]) as number, variable }]),
        )
      : [move(free)];
  const outputs = graph.outputs.map(({ name }, port) => ({
    name,
    beforeEdge: beforeEdge[port],
    afterEdge: atEnd && afterEdge[port] !== atEnd[port] ? afterEdge[port] : undefined,
  }));

  const state = declared
    .filter(({ form }) => form !== 'constant')
    .flatMap(({ id, words }) => words.map((word, at) => ({ ...word, next: circuit.contents(id)[at] })));
  const { happened: effects, unsettled } = circuit;
  const shown = outputs.flatMap((output) => [output.beforeEdge, output.afterEdge ?? terms.false]);
  const used = new Set(terms.cone([...state.map(({ next }) => next), ...shown, ...effects, unsettled]));
  for (const { name, variable, before, first } of free) {
    if (used.has(before))
      state.push({
        name: `${name}$before`,
        field: inputField(name),
        word: 0,
        variable: before,
        first,
        next: variable,
      });
  }
  return {
    terms,
    inputs: free.map(({ name, variable }) => ({ name, variable })),
    state,
    outputs,
    effects,
    unsettled,
  };
}
