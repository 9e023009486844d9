// Plans a probe: the logic that computes some signals from the state, copied out of a hierarchy that still has all
// its names. So any signal can be read, at no cost to a run that doesn't read it.

import { findCell, type Cell, type Layout } from '../../../runtime/state.js';
import type { Graph, NodeId, Storage, StorageId } from '../../lgraph/graph.js';
import { Logic, type Rewrite } from '../../lgraph/logic.js';
import type { Found } from '../../lgraph/names.js';
import { EMPTY_GRAPH } from '../../lgraph/renumber.js';
import { backward, joinPath, postOrder } from '../../lgraph/traverse.js';
import { errorAt } from '../../support/diagnostics.js';
import type { ProbePlan } from './plan.js';

/** An instance. Its nodes are numbered from `first` on, among those of all instances seen so far. */
interface Context {
  readonly graph: Graph;
  readonly name: string;
  readonly first: number;
  readonly parent?: { readonly context: Context; readonly inputs: readonly NodeId[] };
  readonly children: Map<number, Context>;
}

export class ProbeBuilder {
  readonly logic: Logic;
  private readonly root: Context;
  private readonly owners = new Map<number, Context>();
  private readonly copies = new Map<number, NodeId>();
  private readonly storage: Storage[] = [];
  private readonly storageIds = new Map<string, StorageId>();
  private numbered: number;

  /** The hierarchy has no loops and no inputs. */
  constructor(top: Graph, rewrite: Rewrite) {
    this.logic = new Logic(rewrite);
    this.root = { graph: top, name: '', first: 0, children: new Map() };
    this.numbered = top.nodes.length;
  }

  valueOf({ path, signal }: Found, element: number): NodeId {
    const context = path.reduce((parent, instance) => this.childOf(parent, instance), this.root);
    if ('memory' in signal) {
      const args = [this.logic.constant(32, element)];
      return this.logic.add({
        op: 'read',
        width: signal.width,
        args,
        storage: this.storageOf(context, signal.memory),
      });
    }
    const root = this.numberOf(context, signal.nodes[element]);
    for (const number of postOrder([root], (next) => (this.copies.has(next) ? [] : this.sourcesOf(next)))) {
      if (!this.copies.has(number)) this.copies.set(number, this.copy(number));
    }
    return this.copies.get(root) as NodeId;
  }

  finish(values: readonly NodeId[], layout: Layout): ProbePlan {
    const graph = { ...EMPTY_GRAPH, nodes: this.logic.nodes, storage: this.storage };
    const cells = this.storage.map(({ name }) => findCell(layout, name));
    for (const node of backward(graph, values).map((id) => graph.nodes[id])) {
      if (node.op !== 'read' || cells[node.storage]) continue;
      const { name } = this.storage[node.storage];
      throw errorAt(
        undefined,
        `'${name}' is not simulated, as no output depends on it; load with keep: 'all'`,
      );
    }
    return {
      graph,
      values,
      cells: cells.map((cell, id): Cell => cell ?? { ...this.storage[id], offset: 0 }),
    };
  }

  private childOf(context: Context, index: number): Context {
    let child = context.children.get(index);
    if (!child) {
      const { graph, name, inputs } = context.graph.instances[index];
      child = {
        graph,
        name: joinPath(context.name, name),
        first: this.numbered,
        parent: { context, inputs },
        children: new Map(),
      };
      this.numbered += graph.nodes.length;
      context.children.set(index, child);
    }
    return child;
  }

  private numberOf(context: Context, id: NodeId): number {
    this.owners.set(context.first + id, context);
    return context.first + id;
  }

  private sourcesOf(number: number): number[] {
    const context = this.owners.get(number) as Context;
    const node = context.graph.nodes[number - context.first];
    if (node.op === 'input' && context.parent)
      return [this.numberOf(context.parent.context, context.parent.inputs[node.port])];
    if (node.op !== 'output') return node.args.map((arg) => this.numberOf(context, arg));
    const child = this.childOf(context, node.instance);
    return [this.numberOf(child, child.graph.outputs[node.port].node)];
  }

  private copy(number: number): NodeId {
    const context = this.owners.get(number) as Context;
    const node = context.graph.nodes[number - context.first];
    const args = this.sourcesOf(number).map((source) => this.copies.get(source) as NodeId);
    if (node.op === 'input' || node.op === 'output' || node.op === 'wire') return args[0];
    return this.logic.add(
      node.op === 'read'
        ? { ...node, args, storage: this.storageOf(context, node.storage) }
        : { ...node, args },
    );
  }

  private storageOf(context: Context, id: StorageId): StorageId {
    const storage = context.graph.storage[id];
    const name = joinPath(context.name, storage.name);
    let number = this.storageIds.get(name);
    if (number === undefined)
      this.storageIds.set(name, (number = this.storage.push({ ...storage, name, driver: undefined }) - 1));
    return number;
  }
}
