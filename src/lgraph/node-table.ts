// A hash table from the nodes that were asked for to what they became. It makes no object for an entry.

import type { NodeId } from './graph.js';

/** What all nodes have. */
export interface Leaf {
  readonly op: string;
  readonly width: number;
  readonly args: readonly NodeId[];
}

/** What tells apart two nodes with the same operator, width and operands. */
export type Detail = number | bigint | string;

const PRIME = 2_147_483_629n;

function mix(hash: number, value: number): number {
  return (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value) | 0;
}

export function hashOf({ op, width, args }: Leaf, detail: Detail): number {
  let hash = mix(mix(op.charCodeAt(0), op.length), width);
  for (let at = 0; at < args.length; at++) hash = mix(hash, args[at]);
  if (typeof detail === 'number') hash = mix(hash, detail);
  else if (typeof detail === 'bigint') hash = mix(hash, Number(detail % PRIME));
  else for (let at = 0; at < detail.length; at++) hash = mix(hash, detail.charCodeAt(at));
  return mix(mix(hash, 0), 0);
}

function areAlike(a: Leaf, b: Leaf): boolean {
  if (a.op !== b.op || a.width !== b.width || a.args.length !== b.args.length) return false;
  for (let at = 0; at < a.args.length; at++) if (a.args[at] !== b.args[at]) return false;
  return true;
}

export class NodeTable {
  private readonly nodes: Leaf[] = [];
  private readonly details: Detail[] = [];
  private readonly ids: NodeId[] = [];
  /** Pairs of a hash and the number of an entry, counted from 1. At most half are in use. */
  private slots = new Int32Array(64);

  get(node: Leaf, detail: Detail, hash: number): NodeId | undefined {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let at = hash & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      const entry = slots[at + 1] - 1;
      if (slots[at] === hash && this.details[entry] === detail && areAlike(this.nodes[entry], node))
        return this.ids[entry];
    }
    return undefined;
  }

  add(node: Leaf, detail: Detail, hash: number, id: NodeId): void {
    this.nodes.push(node);
    this.details.push(detail);
    this.place(hash, this.ids.push(id));
    if (4 * this.ids.length <= this.slots.length) return;
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.place(old[at], old[at + 1]);
  }

  private place(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = hash & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = hash;
    slots[at + 1] = entry;
  }
}
