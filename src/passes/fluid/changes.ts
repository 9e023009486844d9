// Logic that tells whether a write changes what it writes to.

import type { NodeId, StorageId, Write } from '../../lgraph/graph.js';
import type { Extension } from './extension.js';

/** Muxes that are followed from a register's input, at most. What lies deeper is compared as a whole. */
const MAX_DEPTH = 64;

/** The word that a write leaves, given the one that it finds. */
export function written({ logic }: Extension, { value, mask }: Write, old: NodeId): NodeId {
  if (mask === undefined) return value;
  return logic.binary('or', logic.binary('and', old, logic.not(mask)), logic.binary('and', value, mask));
}

/** A write to a memory, or one of several to a register. */
export function writeChanges(draft: Extension, write: Write): NodeId {
  const { logic } = draft;
  const old = draft.read(write.storage, write.address);
  const differs = draft.differs(written(draft, write, old), old);
  const { depth } = draft.storage[write.storage];
  if (write.address === undefined || 2 ** logic.width(write.address) <= depth) return differs;
  const inRange = logic.binary('ult', write.address, logic.constant(logic.width(write.address), depth));
  return draft.and(inRange, differs);
}

/**
 * Whether a register's next value is not its present one. Comparing the two would need the next value in every
 * cycle, so this follows the muxes that let the register hold, and compares only what they may pick instead.
 */
export function registerChanges(draft: Extension, storage: StorageId, next: NodeId): NodeId {
  const { logic } = draft;
  const known = new Map<string, NodeId | undefined>();
  const compare = (id: NodeId, offset: number): NodeId =>
    draft.differs(id, logic.slice(draft.read(storage), offset, logic.width(id)));

  /** For a node that gives the bits from `offset` up. Nothing if it never holds them. */
  const follow = (id: NodeId, offset: number, depth: number): NodeId | undefined => {
    const key = `${id} ${offset}`;
    if (known.has(key) || depth > MAX_DEPTH) return known.get(key);
    known.set(key, undefined);
    known.set(key, mirror(id, offset, depth + 1));
    return known.get(key);
  };
  const followAll = (
    ids: readonly NodeId[],
    offsets: readonly number[],
    depth: number,
  ): NodeId[] | undefined => {
    const found = ids.map((id, index) => follow(id, offsets[index], depth));
    if (found.every((bit) => bit === undefined)) return undefined;
    return found.map((bit, index) => bit ?? compare(ids[index], offsets[index]));
  };
  const isRegister = (id: NodeId): boolean => {
    const node = logic.nodes[id];
    return node.op === 'read' && node.storage === storage;
  };
  const mirror = (id: NodeId, offset: number, depth: number): NodeId | undefined => {
    const node = logic.nodes[id];
    if (isRegister(id)) return offset === 0 ? draft.zero : undefined;
    if (node.op === 'slice')
      return isRegister(node.args[0]) && node.offset === offset ? draft.zero : undefined;
    if (node.op === 'wire') return follow(node.args[0], offset, depth);
    if (node.op === 'concat') {
      let end = offset;
      const offsets = node.args.map((part) => (end += logic.width(part)) - logic.width(part));
      const parts = followAll(node.args, offsets, depth);
      return parts && draft.any(parts);
    }
    if (node.op !== 'mux' && node.op !== 'select') return undefined;
    const [selector, ...values] = node.args;
    const arms = followAll(values, new Array<number>(values.length).fill(offset), depth);
    return arms && logic.add({ ...node, width: 1, args: [selector, ...arms] });
  };
  return follow(next, 0, 0) ?? compare(next, 0);
}
