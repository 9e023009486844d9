// Describes a design's processes well enough to know them again after an edit.

import type { Pause, SavedDesign, SavedProcess } from '../../../runtime/snapshot.js';
import { isPause } from '../../../runtime/thread-places.js';
import type { Graph, Instruction, NodeId, Order, Process, StorageId } from '../../lgraph/graph.js';
import { compareOrders } from '../../lgraph/order.js';
import { EMPTY_GRAPH, referencesOf, renumber } from '../../lgraph/renumber.js';
import { joinPath, postOrder } from '../../lgraph/traverse.js';
import { formatLocation } from '../../support/source.js';
import { Fingerprint, fingerprint } from './fingerprint.js';
import { shapesIn } from '../shape.js';

export interface KnownProcess extends SavedProcess {
  /** It does the work of logic, so an edit anywhere before its inputs may change what it has written. */
  readonly isLogic: boolean;
}

type Description = Omit<KnownProcess, 'scope'> & { readonly order: Order };

const descriptions = new WeakMap<Graph, readonly Description[]>();

/** A hidden name without the numbers that made it unique. */
export function hintOf(name: string): string {
  return name.replace(/\$+\d+/g, '');
}

/** The hierarchical names of the hidden variables of all processes. */
export function localsOf({ processes }: SavedDesign): Set<string> {
  return new Set(processes.flatMap(({ scope, locals }) => locals.map((name) => joinPath(scope, name))));
}

/** Hashes instructions by the names of what they touch, and not by the numbers of nodes, storage or steps. */
class CodeHasher {
  private readonly nodes = new Map<NodeId, number>();
  private readonly nets = new Map<NodeId, string>();

  constructor(private readonly graph: Graph) {
    for (const signal of graph.signals)
      if ('nodes' in signal) for (const id of signal.nodes) this.nets.set(id, signal.name);
  }

  /** One hash for each step, in which a jump has no target. */
  steps(process: Process): string[] {
    const part = { ...EMPTY_GRAPH, processes: [process] };
    const { nodes } = this.graph;
    const operands = (id: NodeId): readonly NodeId[] =>
      this.nodes.has(id) || nodes[id].op === 'wire' ? [] : nodes[id].args;
    for (const id of postOrder(referencesOf(part).nodes, operands))
      if (!this.nodes.has(id)) this.nodes.set(id, this.node(id));
    const map = {
      node: (id: NodeId) => this.nodes.get(id) ?? 0,
      storage: (id: StorageId) => this.storage(id),
      process: () => 0,
    };
    return renumber(part, map).processes[0].code.map((step) =>
      fingerprint(step.kind === 'jump' ? { ...step, to: 0 } : step.kind === 'disable' ? step.kind : step),
    );
  }

  private node(id: NodeId): number {
    const node = this.graph.nodes[id];
    const hash = new Fingerprint();
    if (['wire', 'input', 'output'].includes(node.op)) return hash.add(hintOf(this.nets.get(id) ?? '')).high;
    const args = node.args.map((arg) => this.nodes.get(arg));
    return hash.add({ ...node, args, storage: node.op === 'read' ? this.storage(node.storage) : undefined })
      .high;
  }

  private storage(id: StorageId): number {
    return new Fingerprint().add(hintOf(this.graph.storage[id].name)).high;
  }
}

function writtenBy(step: Instruction): StorageId[] {
  if (step.kind === 'write' || step.kind === 'defer') return [step.storage];
  if (step.kind !== 'call') return [];
  const { args, result } = step.call;
  return [...args, ...(result ? [result] : [])].flatMap((arg) => ('place' in arg ? [arg.place] : []));
}

/** The names of the storage that a process writes. */
export function writesOf(graph: Graph, { code }: Process): string[] {
  return [...new Set(code.flatMap(writtenBy))].map((id) => graph.storage[id].name);
}

function describe(graph: Graph, process: Process, hasher: CodeHasher): Description {
  const { code, start, order, loc } = process;
  const steps = hasher.steps(process);
  const pauses: Pause[] = [];
  let from = 0;
  code.forEach((step, pc) => {
    if (!isPause(step)) return;
    pauses.push({ kind: step.kind, hash: steps[pc], lead: fingerprint(steps.slice(from, pc)) });
    from = pc + 1;
  });
  const targets = code.map((step) => (step.kind === 'jump' ? step.to : 0));
  const locals = writesOf(graph, process).filter((name) => shapesIn(graph).get(name)?.role === 'hidden');
  return {
    start,
    order,
    where: formatLocation(loc),
    hash: fingerprint(start, steps, targets),
    pauses,
    locals,
    isLogic: process.combinational === true && code.some(({ kind }) => kind === 'write'),
  };
}

function describeAll(graph: Graph): readonly Description[] {
  let found = descriptions.get(graph);
  if (!found) {
    const pausing = graph.processes.filter(({ code }) => code.some(isPause));
    const hasher = pausing.length > 0 ? new CodeHasher(graph) : undefined;
    descriptions.set(
      graph,
      (found = hasher ? pausing.map((process) => describe(graph, process, hasher)) : []),
    );
  }
  return found;
}

/** Those that have a pause, in source order, as `ThreadPlaces` numbers them. */
export function processesOf(top: Graph): KnownProcess[] {
  const found: { order: Order; process: KnownProcess }[] = [];
  const stack = [{ graph: top, scope: '', order: [] as Order }];
  for (let place = stack.pop(); place; place = stack.pop()) {
    const { graph, scope, order } = place;
    for (const { order: own, ...process } of describeAll(graph))
      found.push({ order: [...order, ...own], process: { ...process, scope } });
    for (const instance of graph.instances.toReversed())
      stack.push({
        graph: instance.graph,
        scope: joinPath(scope, instance.name),
        order: [...order, ...instance.order],
      });
  }
  return found.sort((a, b) => compareOrders(a.order, b.order)).map(({ process }) => process);
}
