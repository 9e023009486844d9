// Two designs side by side on the same inputs, as one flat graph with an output for each thing that is compared.

import { fold } from '../../lgraph/fold.js';
import type { Graph, NodeId, Port, Signal, Storage, StorageId } from '../../lgraph/graph.js';
import { Logic } from '../../lgraph/logic.js';
import { EMPTY_GRAPH } from '../../lgraph/renumber.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import { flatCircuit } from '../circuit.js';
import { addressWidthOf } from '../symbolic-state.js';
import { writtenStorage } from '../transition.js';
import { sharedInputs, type Pair } from './ports.js';

/** The signal that is 1 while anything differs. */
export const DIFFERS = 'differs';
/** What the names in each design get in front. */
export const PREFIXES = ['a.', 'b.'] as const;

/** An output or a piece of state that must be equal. */
export interface Check {
  readonly name: string;
  /** Signals of the miter. */
  readonly values: Pair<string>;
  readonly differs: string;
  /** For a memory: its storage, and the miter's own input that picks a word. */
  readonly memory?: { readonly fields: readonly string[]; readonly address: string };
}

export interface Miter {
  readonly graph: Graph;
  readonly checks: readonly Check[];
  /** The storage that is compared. */
  readonly state: readonly Pair<StorageId>[];
  /** State that would be compared if the other design had it too. */
  readonly unmatched: readonly string[];
}

/** Gives the name in B of state in A. */
export type Rename = (name: string) => string | undefined;

export interface MiterOptions {
  readonly ignore: readonly string[];
  /** For an output that carries tokens, the output that says when it does. */
  readonly validOf: ReadonlyMap<string, string>;
  readonly comparesState: boolean;
  readonly rename: Rename;
}

function scalar(name: string, width: number, node: NodeId): Signal {
  return { name, width, type: 'unsigned', dimensions: [], nodes: [node] };
}

/** Its outputs are those of A and then those of B. */
function sideBySide(tops: Pair<Graph>): Graph {
  const logic = new Logic(fold);
  const inputs = sharedInputs(tops);
  const nodes = new Map(
    inputs.map(({ name, width }, port) => [name, logic.add({ op: 'input', width, args: [], port })]),
  );
  const nodeOf = ({ name }: Port): NodeId => nodes.get(name) as NodeId;
  const outputs = tops.flatMap((top, instance) =>
    top.outputs.map(({ name, width }, port) => {
      const node = logic.add({ op: 'output', width, args: [], instance, port });
      return { name: PREFIXES[instance] + name, width, node };
    }),
  );
  return flatCircuit({
    ...EMPTY_GRAPH,
    name: 'lec',
    inputs,
    outputs,
    nodes: logic.nodes,
    instances: tops.map((graph, side) => ({
      name: 'ab'[side],
      graph,
      inputs: graph.inputs.map(nodeOf),
      order: [side],
    })),
  });
}

/** Equal for storage that can hold the same. */
export function shapeOf({ kind, width, depth }: Storage): string {
  return kind === 'memory' ? `${depth} of ${width}` : `${width}`;
}

/** Pairs the state that the user declared, and that is in use. */
function matchState(graph: Graph, { rename }: MiterOptions): Pick<Miter, 'state' | 'unmatched'> {
  const used = writtenStorage(graph);
  for (const node of graph.nodes) if (node.op === 'read' && node.args.length > 0) used.add(node.storage);
  const declared = [...used].sort((a, b) => a - b).filter((id) => !graph.storage[id].name.includes('$'));
  const left = new Map(declared.map((id) => [graph.storage[id].name, id]));
  const state: Pair<StorageId>[] = [];
  for (const [name, id] of left) {
    const renamed = name.startsWith(PREFIXES[0]) ? rename(name.slice(PREFIXES[0].length)) : undefined;
    const twin = renamed === undefined ? undefined : left.get(PREFIXES[1] + renamed);
    if (twin === undefined || shapeOf(graph.storage[id]) !== shapeOf(graph.storage[twin])) continue;
    state.push([id, twin]);
    left.delete(name);
    left.delete(graph.storage[twin].name);
  }
  return { state, unmatched: [...left.keys()] };
}

export function miterOf(tops: Pair<Graph>, options: MiterOptions): Miter {
  const flat = sideBySide(tops);
  const logic = Logic.extending(flat.nodes, fold);
  const [inputs, signals] = [[...flat.inputs], [...flat.signals]];
  const outputs: Graph['outputs'][number][] = [];
  const checks: Check[] = [];
  const compare = (name: string, nodes: readonly NodeId[], when: NodeId, memory?: Check['memory']): void => {
    const label = `$check${checks.length}`;
    const differs = logic.binary('and', when, logic.not(logic.binary('eq', nodes[0], nodes[1])));
    const values = [`${label}a`, `${label}b`] as const;
    signals.push(
      scalar(label, 1, differs),
      ...nodes.map((node, side) => scalar(values[side], logic.width(node), node)),
    );
    outputs.push({ name: label, width: 1, node: differs });
    checks.push({ name, values, differs: label, memory });
  };

  const ignored = new Set(options.ignore);
  const always = logic.constant(1, 1);
  const ports = new Map(flat.outputs.map(({ name, node }) => [name, node]));
  const both = (name: string): NodeId[] => PREFIXES.map((prefix) => ports.get(prefix + name) as NodeId);
  for (const { name } of tops[0].outputs) {
    const valid = options.validOf.get(name);
    if (!ignored.has(name)) compare(name, both(name), valid === undefined ? always : both(valid)[0]);
  }

  const matched = options.comparesState ? matchState(flat, options) : { state: [], unmatched: [] };
  const nameOf = ([id]: Pair<StorageId>): string => flat.storage[id].name.slice(PREFIXES[0].length);
  const state = matched.state.filter((pair) => !ignored.has(nameOf(pair)));
  for (const pair of state) {
    const { kind, width, depth } = flat.storage[pair[0]];
    const address =
      kind === 'memory' ? { name: `$word${checks.length}`, width: addressWidthOf(depth) } : undefined;
    const args = address
      ? [logic.add({ op: 'input', width: address.width, args: [], port: inputs.push(address) - 1 })]
      : [];
    const words = pair.map(
      (storage) => flat.storage[storage].driver ?? logic.add({ op: 'read', width, args, storage }),
    );
    compare(
      nameOf(pair),
      words,
      always,
      address && { fields: pair.map((id) => flat.storage[id].name), address: address.name },
    );
  }

  const known = [...tops.flatMap((top) => top.outputs.map(({ name }) => name)), ...matched.state.map(nameOf)];
  const unknown = options.ignore.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw errorAt(undefined, `there is no '${unknown}' to ignore${suggestion(unknown, known)}`);
  if (checks.length === 0)
    throw errorAt(undefined, 'there is nothing to compare: the designs have no output');
  signals.push(
    scalar(
      DIFFERS,
      1,
      outputs.map(({ node }) => node).reduce((any, node) => logic.binary('or', any, node)),
    ),
  );
  return {
    graph: { ...flat, inputs, outputs, signals, nodes: logic.nodes },
    checks,
    state,
    unmatched: matched.unmatched,
  };
}
