// A growing list of nodes in which no node stands twice, and each is rewritten as it is added.

import { truncate } from '../support/bits.js';
import { errorAt } from '../support/diagnostics.js';
import { checkHeap } from '../support/heap.js';
import { LIMITS } from '../support/limits.js';
import type { Location } from '../support/source.js';
import { copyNode } from './copy-node.js';
import type { Node, NodeId, SourceNode } from './graph.js';
import { hashOf, NodeTable, type Detail, type Leaf } from './node-table.js';
import { isCompare, isOperation, type BinaryOp, type CaseTable, type Operation } from './ops.js';

export type { Leaf };

/** Gives a simpler node with the value of `node`, built in `logic`, or nothing. */
export type Rewrite = (logic: Logic<Leaf>, node: Operation<NodeId>) => NodeId | undefined;

function leafDetail(leaf: Leaf): Detail {
  let detail = '';
  for (const key in leaf) {
    if (key === 'op' || key === 'width' || key === 'args' || key === 'loc') continue;
    const value: unknown = leaf[key as keyof Leaf];
    detail += ` ${typeof value === 'object' ? JSON.stringify(value) : String(value)}`;
  }
  return detail;
}

const tableKeys = new WeakMap<CaseTable, string>();

/** Rewrites that follow a chain of operands stop this many levels down, as the chain may be deeper than the stack. */
const MAX_REWRITE_DEPTH = 48;

const NODES_PER_HEAP_CHECK = 16_384;

/** `Source` is any node that is not a pure operation. Its other fields are plain data. */
export class Logic<Source extends Leaf = SourceNode> {
  readonly nodes: ((Operation<NodeId> | Source) & { readonly loc?: Location })[] = [];
  /** The place given to new nodes. */
  loc: Location | undefined;
  /** The number of nodes, of which one with many operands counts as several. */
  bulk = 0;
  private readonly known = new NodeTable();
  private depth = 0;
  private nextHeapCheck = NODES_PER_HEAP_CHECK;
  private readonly tables = new Map<string, CaseTable>();
  private readonly tableIds = new Map<CaseTable, number>();

  constructor(private readonly rewrite: Rewrite) {}

  /** Goes on from the nodes of a graph, which keep their numbers. */
  static extending(nodes: readonly Node[], rewrite: Rewrite): Logic {
    const logic = new Logic(rewrite);
    for (const node of nodes) logic.nodes.push(node);
    return logic;
  }

  add(node: Operation<NodeId> | Source): NodeId {
    const operation = isOperation<NodeId, Source>(node) ? this.withKnownTable(node) : undefined;
    const asked = operation ?? node;
    const detail = operation ? this.detailOf(operation) : leafDetail(node);
    const hash = hashOf(asked, detail);
    const known = this.known.get(asked, detail, hash);
    if (known !== undefined) return known;
    const simpler = operation && operation.op !== 'const' ? this.rewritten(operation) : undefined;
    const id = simpler ?? this.append(asked);
    this.known.add(simpler === undefined ? this.nodes[id] : asked, detail, hash, id);
    return id;
  }

  /** Whether so many rewrites are under way that one should go no further down. */
  get isDeep(): boolean {
    return this.depth > MAX_REWRITE_DEPTH;
  }

  /** Adds a node as it is, apart from any equal one. For wires. */
  append(node: Operation<NodeId> | Source): NodeId {
    if (this.nodes.length >= LIMITS.nodes) {
      throw errorAt(this.loc, `this module needs more than ${LIMITS.nodes} operations`);
    }
    const id = this.nodes.push(copyNode(node, node.args, this.loc)) - 1;
    this.bulk += 1 + (node.args.length >> 2);
    if (this.bulk >= this.nextHeapCheck) {
      this.nextHeapCheck = this.bulk + NODES_PER_HEAP_CHECK;
      checkHeap(this.loc);
    }
    return id;
  }

  /** Replaces a node's operands: gives a wire its driver. */
  connect(wire: NodeId, driver: NodeId): void {
    this.nodes[wire] = copyNode(this.nodes[wire], [driver], this.nodes[wire].loc);
  }

  width(id: NodeId): number {
    return this.nodes[id].width;
  }

  operation(id: NodeId): Operation<NodeId> | undefined {
    const node: Operation<NodeId> | Source = this.nodes[id];
    return isOperation<NodeId, Source>(node) ? node : undefined;
  }

  /** The node's value, if it is a constant. */
  value(id: NodeId): bigint | undefined {
    const node = this.nodes[id] as Operation<NodeId>;
    return node.op === 'const' ? node.value : undefined;
  }

  /** Keeps the low `width` bits, so -1 is all ones. */
  constant(width: number, value: bigint | number): NodeId {
    return this.add({ op: 'const', width, args: [], value: truncate(BigInt(value), width) });
  }

  binary(op: BinaryOp, a: NodeId, b: NodeId): NodeId {
    return this.add({ op, width: isCompare(op) ? 1 : this.width(a), args: [a, b] });
  }

  not(a: NodeId): NodeId {
    return this.add({ op: 'not', width: this.width(a), args: [a] });
  }

  /** One bit: whether the value is this number. */
  equals(a: NodeId, value: bigint | number): NodeId {
    return this.binary('eq', a, this.constant(this.width(a), value));
  }

  slice(a: NodeId, offset: number, width: number): NodeId {
    return width === this.width(a) ? a : this.add({ op: 'slice', width, args: [a], offset });
  }

  /** The least significant part first. */
  concat(parts: readonly NodeId[]): NodeId {
    return this.add({
      op: 'concat',
      width: parts.reduce((sum, part) => sum + this.width(part), 0),
      args: parts,
    });
  }

  /** Truncates, or extends with zeros or with the sign. */
  resize(a: NodeId, width: number, signed = false): NodeId {
    const missing = width - this.width(a);
    if (missing === 0) return a;
    if (missing < 0) return this.slice(a, 0, width);
    return signed ? this.add({ op: 'sext', width, args: [a] }) : this.concat([a, this.constant(missing, 0)]);
  }

  mux(condition: NodeId, whenTrue: NodeId, whenFalse: NodeId): NodeId {
    return this.add({ op: 'mux', width: this.width(whenTrue), args: [condition, whenTrue, whenFalse] });
  }

  /** `values` has the value for some of the table's arms, in ascending order of arm. */
  select(selector: NodeId, table: CaseTable, values: ReadonlyMap<number, NodeId>, otherwise: NodeId): NodeId {
    const args = [selector, otherwise, ...values.values()];
    return this.add({ op: 'select', width: this.width(otherwise), args, table, arms: [...values.keys()] });
  }

  private rewritten(node: Operation<NodeId>): NodeId | undefined {
    this.depth++;
    try {
      return this.rewrite(this, node);
    } finally {
      this.depth--;
    }
  }

  private withKnownTable(node: Operation<NodeId>): Operation<NodeId> {
    if (node.op !== 'select') return node;
    const table = this.internTable(node.table);
    return table === node.table ? node : { ...node, table };
  }

  private internTable(table: CaseTable): CaseTable {
    if (this.tableIds.has(table)) return table;
    let key = tableKeys.get(table);
    if (key === undefined) tableKeys.set(table, (key = `${table.labels.length} ${table.labels.join(';')}`));
    const equal = this.tables.get(key);
    if (equal) return equal;
    this.tables.set(key, table);
    this.tableIds.set(table, this.tableIds.size);
    return table;
  }

  private detailOf(node: Operation<NodeId>): Detail {
    if (node.op === 'const') return node.width <= 30 ? Number(node.value) : node.value;
    if (node.op === 'slice') return node.offset;
    if (node.op === 'select') return `${this.tableIds.get(node.table)} ${node.arms.join()}`;
    return node.op === 'real' ? node.fn : 0;
  }
}
