// Brings a store's asynchronous resets to the outside of its conditions, where synthesis looks for them.

import type { NodeId, Store } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';

/** How far below an enable or a value its test of a reset may be. */
const MAX_DEPTH = 6;
const TRANSPARENT = ['mux', 'and', 'or', 'not', 'concat', 'slice'];

/** The store as it is while a bit has a given value. */
function assuming(logic: Logic, store: Store, bit: NodeId, level: number): Store {
  const known = (id: NodeId, depth: number): NodeId => {
    if (id === bit) return logic.constant(1, level);
    const node = logic.nodes[id];
    if (depth === MAX_DEPTH || !TRANSPARENT.includes(node.op)) return id;
    const args = node.args.map((arg) => known(arg, depth + 1));
    return args.every((arg, at) => arg === node.args[at]) ? id : logic.add({ ...node, args });
  };
  return { ...store, enable: known(store.enable, 0), value: known(store.value, 0) };
}

/** Whether it is written with a reset first as it is: as a tree of muxes, or under the conditions of its source. */
function isInShape(logic: Logic, { enable, address, mask, value, triggers }: Store): boolean {
  const { op, args } = logic.nodes[value];
  const isTree =
    logic.value(enable) !== undefined && op === 'mux' && address === undefined && mask === undefined;
  let test = isTree ? args[0] : enable;
  while (!isTree && logic.nodes[test].op === 'and') [test] = logic.nodes[test].args;
  if (logic.nodes[test].op === 'not') [test] = logic.nodes[test].args;
  return triggers.some(({ signal }) => signal === test);
}

/** One store for each reset and one for the clock, of which at most one is enabled. */
export function splitByResets(logic: Logic, store: Store): Store[] {
  const resets = store.triggers.filter(({ reset }) => reset);
  if (resets.length === 0 || isInShape(logic, store)) return [store];
  const parts: Store[] = [];
  let released = logic.constant(1, 1);
  const add = (path: NodeId, part: Store): void =>
    void parts.push({ ...part, enable: logic.binary('and', path, part.enable) });
  for (const { edge, signal } of resets.toReversed()) {
    const level = Number(edge === 'rise');
    const active = level ? signal : logic.not(signal);
    add(logic.binary('and', released, active), assuming(logic, store, signal, level));
    store = assuming(logic, store, signal, 1 - level);
    released = logic.binary('and', released, logic.not(active));
  }
  add(released, store);
  return parts;
}
