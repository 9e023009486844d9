// A graph to which planning adds state, inputs and logic.

import { combinationalEdges } from '../../lgraph/dependencies.js';
import { fold } from '../../lgraph/fold.js';
import type { Graph, NodeId, Port, Storage, StorageId } from '../../lgraph/graph.js';
import { Logic, type Leaf } from '../../lgraph/logic.js';
import { postOrder } from '../../lgraph/traverse.js';
import type { GuardedWrite } from './plan.js';

export class Draft {
  readonly logic: Logic;
  readonly graph: Graph;
  readonly zero: NodeId;
  readonly one: NodeId;
  private readonly storage: Storage[];
  private readonly inputs: Port[];

  constructor(original: Graph) {
    this.logic = Logic.extending(original.nodes, fold);
    this.storage = [...original.storage];
    this.inputs = [...original.inputs];
    this.graph = { ...original, nodes: this.logic.nodes, storage: this.storage, inputs: this.inputs };
    this.zero = this.logic.constant(1, 0);
    this.one = this.logic.constant(1, 1);
  }

  addRegister(name: string, width: number): StorageId {
    return this.storage.push({ name, kind: 'register', width, depth: 1, init: 0n }) - 1;
  }

  addInput(name: string): NodeId {
    return this.logic.add({
      op: 'input',
      width: 1,
      args: [],
      port: this.inputs.push({ name, width: 1 }) - 1,
    });
  }

  read(storage: StorageId): NodeId {
    return this.logic.add({ op: 'read', width: this.storage[storage].width, args: [], storage });
  }

  any(bits: readonly NodeId[]): NodeId {
    return bits.reduce((all, bit) => this.logic.binary('or', all, bit), this.zero);
  }

  write(storage: StorageId, value: NodeId, enable = this.one): GuardedWrite {
    return { storage, value, enable };
  }

  /** The writes that give all storage of a kind its drivers' values. */
  follow(kind: Storage['kind']): GuardedWrite[] {
    return this.storage.flatMap((item, id) =>
      item.kind === kind && item.driver !== undefined ? [this.write(id, item.driver)] : [],
    );
  }

  /** These nodes and all that they depend on, through instances too, operands first. */
  cone(roots: Iterable<NodeId>): NodeId[] {
    return postOrder(roots, combinationalEdges(this.graph));
  }

  /** Those in the cone of the roots that depend on a chosen node. */
  dependents(roots: Iterable<NodeId>, chosen: (node: Graph['nodes'][number]) => boolean): Set<NodeId> {
    const edges = combinationalEdges(this.graph);
    const found = new Set<NodeId>();
    for (const id of this.cone(roots)) {
      if (chosen(this.graph.nodes[id]) || edges(id).some((arg) => found.has(arg))) found.add(id);
    }
    return found;
  }
}

/** An address of at most 32 bits that is past a memory's end exactly when this one is. */
export function clampAddress(logic: Logic<Leaf>, address: NodeId): NodeId {
  const width = logic.width(address);
  if (width <= 32) return address;
  const fits = logic.equals(logic.slice(address, 32, width - 32), 0);
  return logic.mux(fits, logic.slice(address, 0, 32), logic.constant(32, -1));
}
