// A growing list of nodes in which no node stands twice, and each is rewritten as it is added.

import { truncate } from '../support/bits.js';
import { errorAt } from '../support/diagnostics.js';
import { LIMITS } from '../support/limits.js';
import type { Location } from '../support/source.js';
import type { Node, NodeId, SourceNode } from './graph.js';
import { isCompare, isOperation, type BinaryOp, type CaseTable, type Operation } from './ops.js';

/** Any node that is not a pure operation. Its other fields are plain data. */
export interface Leaf {
  readonly op: string;
  readonly width: number;
  readonly args: readonly NodeId[];
}

/** Gives a simpler node with the value of `node`, built in `logic`, or nothing. */
export type Rewrite = (logic: Logic<Leaf>, node: Operation<NodeId>) => NodeId | undefined;

/** What tells apart two nodes with the same operator, width and operands. */
type Detail = number | string;

/** A node that was asked for, what it became, and the next with the same hash. */
interface Known extends Leaf {
  readonly detail: Detail;
  readonly id: NodeId;
  readonly next: Known | undefined;
}

function leafDetail(leaf: Leaf): Detail {
  let detail = '';
  for (const key in leaf) {
    if (key === 'op' || key === 'width' || key === 'args' || key === 'loc') continue;
    const value: unknown = leaf[key as keyof Leaf];
    detail += ` ${typeof value === 'object' ? JSON.stringify(value) : String(value)}`;
  }
  return detail;
}

function hashOf(op: string, width: number, args: readonly NodeId[], detail: Detail): number {
  const mix = (hash: number, value: number): number => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value;
  let hash = mix(mix(op.charCodeAt(0), op.length), width);
  for (const arg of args) hash = mix(hash, arg);
  if (typeof detail === 'number') hash = mix(hash, detail);
  else for (let at = 0; at < detail.length; at++) hash = mix(hash, detail.charCodeAt(at));
  return hash & 0x3fffffff;
}

const tableKeys = new WeakMap<CaseTable, string>();

export class Logic<Source extends Leaf = SourceNode> {
  readonly nodes: ((Operation<NodeId> | Source) & { readonly loc?: Location })[] = [];
  /** The place given to new nodes. */
  loc: Location | undefined;
  private readonly known = new Map<number, Known>();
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
    const { op, width, args } = node;
    const detail = operation ? this.detailOf(operation) : leafDetail(node);
    const hash = hashOf(op, width, args, detail);
    for (let entry = this.known.get(hash); entry; entry = entry.next) {
      const isSame = entry.op === op && entry.width === width && entry.detail === detail;
      if (
        isSame &&
        entry.args.length === args.length &&
        entry.args.every((arg, index) => arg === args[index])
      )
        return entry.id;
    }
    const id =
      (operation && op !== 'const' ? this.rewrite(this, operation) : undefined) ??
      this.append(operation ?? node);
    this.known.set(hash, { op, width, args, detail, id, next: this.known.get(hash) });
    return id;
  }

  /** Adds a node as it is, apart from any equal one. For wires. */
  append(node: Operation<NodeId> | Source): NodeId {
    if (this.nodes.length >= LIMITS.nodes) {
      throw errorAt(this.loc, `this module needs more than ${LIMITS.nodes} operations`);
    }
    // Not a spread: this gives nodes of one kind one hidden class, which every pass gains from.
    const copy = Object.assign({ op: node.op, width: node.width, args: node.args, loc: this.loc }, node);
    copy.loc = this.loc;
    return this.nodes.push(copy) - 1;
  }

  /** Replaces a node's operands: gives a wire its driver. */
  connect(wire: NodeId, driver: NodeId): void {
    this.nodes[wire] = { ...this.nodes[wire], args: [driver] };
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
    const node = this.operation(id);
    return node?.op === 'const' ? node.value : undefined;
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
    return this.add({ op: 'slice', width, args: [a], offset });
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

  private withKnownTable(node: Operation<NodeId>): Operation<NodeId> {
    return node.op === 'select' ? { ...node, table: this.internTable(node.table) } : node;
  }

  private internTable(table: CaseTable): CaseTable {
    if (this.tableIds.has(table)) return table;
    let key = tableKeys.get(table);
    if (key === undefined) tableKeys.set(table, (key = table.labels.join(';')));
    const equal = this.tables.get(key);
    if (equal) return equal;
    this.tables.set(key, table);
    this.tableIds.set(table, this.tableIds.size);
    return table;
  }

  private detailOf(node: Operation<NodeId>): Detail {
    if (node.op === 'const') return node.width <= 30 ? Number(node.value) : node.value.toString(16);
    if (node.op === 'slice') return node.offset;
    if (node.op === 'select') return `${this.tableIds.get(node.table)} ${node.arms.join()}`;
    return node.op === 'real' ? node.fn : 0;
  }
}
