// The control tree of a function while it is built: scopes of slots, and branches that hold more scopes.

import { armCount } from '../../lgraph/evaluate.js';
import type { NodeId } from '../../lgraph/graph.js';
import type { CaseTable } from '../../lgraph/ops.js';
import type { Callee, Resource, Site, Words } from '../words/word.js';
import type { Odds } from './odds.js';

/** Deeper muxes are not turned into branches where they stand, which keeps every walk and V8's parser shallow. */
export const MAX_DEPTH = 64;

/** The table of a two-way mux: arm 0 is true, and arm 1 is false. */
export const BOOLEAN: CaseTable = { labels: [[1n]] };

/** Stands for all the arms of a branch that have no scope of their own. */
export const REST = -1;

/** A mux of either kind. */
export interface Choice {
  readonly selector: NodeId;
  readonly table: CaseTable;
  readonly values: ReadonlyMap<number, NodeId>;
  /** For the arms that `values` lacks, of which there is at least one. */
  readonly otherwise: NodeId;
}

export function twoWay(selector: NodeId, yes: NodeId, no: NodeId): Choice {
  return { selector, table: BOOLEAN, values: new Map([[0, yes]]), otherwise: no };
}

export function choiceOf(words: Words, id: NodeId): Choice | undefined {
  const node = words.nodes[id];
  if (node.op === 'mux') return twoWay(node.args[0], node.args[1], node.args[2]);
  if (node.op !== 'select') return undefined;
  const values = new Map(node.arms.map((arm, index) => [arm, node.args[index + 2]]));
  return { selector: node.args[0], table: node.table, values, otherwise: node.args[1] };
}

export function armsOf(words: Words, { selector, table }: Pick<Choice, 'selector' | 'table'>): number {
  return armCount(table, words.width(selector));
}

/** A node, as computed at one place. */
export interface Value {
  readonly node: NodeId;
  readonly slot: Slot;
  readonly operands: Use[];
  /** It has one use, in its own slot, so it needs no local. */
  readonly inlinable: boolean;
}

export interface Use {
  readonly node: NodeId;
  readonly slot: Slot;
  /** The code names it more than once. */
  readonly repeated: boolean;
  /** Set when the node is placed. Constants have none. */
  value?: Value;
  /** Set instead if the node is a mux whose arm is known here. */
  alias?: Use;
}

export interface Branch {
  readonly kind: 'branch';
  readonly selector: Use;
  readonly table: CaseTable;
  readonly arms: Map<number, Scope>;
  /** The values that its arms set. None if it is there to write state. */
  readonly merged: readonly Value[];
}

export type Item =
  | Branch
  | { readonly kind: 'compute'; readonly value: Value }
  | { readonly kind: 'call'; readonly value: Value; readonly results: readonly Value[] }
  | { readonly kind: 'set'; readonly target: Value; readonly source: Use }
  | {
      readonly kind: 'store';
      readonly site: Site;
      readonly value: Use;
      readonly address?: Use;
      readonly mask?: Use;
    }
  | { readonly kind: 'invoke'; readonly callee: Callee; readonly args: readonly Use[] };

/** One step of a scope, with the values that are computed just before it. Only the step itself writes state. */
export class Slot {
  item: Item | undefined;
  /** In reverse order. */
  readonly prelude: Item[] = [];

  /** Slots run in the order of their keys. */
  constructor(
    readonly scope: Scope,
    public key: number,
  ) {}
}

/** Which arm of which branch a scope is. */
export interface Arm {
  readonly slot: Slot;
  readonly selector: NodeId;
  readonly table: CaseTable;
  readonly arm: number;
}

export class Scope {
  readonly slots: Slot[] = [];
  readonly depth: number;
  /** Once they have been asked for. */
  odds: Odds | undefined;
  /** The first slot that may write each resource. */
  readonly firstWrite = new Map<Resource, Slot>();

  constructor(readonly parent?: Arm) {
    this.depth = parent ? parent.slot.scope.depth + 1 : 0;
  }

  addSlot(key = this.slots.length): Slot {
    const slot = new Slot(this, key);
    this.slots.push(slot);
    return slot;
  }

  /** Puts the slots in the order of their keys, and gives each a key of its own. */
  fixOrder(): void {
    this.slots.sort((a, b) => a.key - b.key).forEach((slot, index) => (slot.key = index));
  }
}

/** The scope of a branch's arm, made on first use. */
export function armScope(branch: Branch, arm: number): Scope {
  let scope = branch.arms.get(arm);
  if (!scope) {
    const { slot, node: selector } = branch.selector;
    scope = new Scope({ slot, selector, table: branch.table, arm });
    branch.arms.set(arm, scope);
  }
  return scope;
}

function parentSlot(slot: Slot): Slot {
  return slot.scope.parent?.slot ?? slot;
}

export function slotAtDepth(slot: Slot, depth: number): Slot {
  while (slot.scope.depth > depth) slot = parentSlot(slot);
  return slot;
}

/** The last slot before which both are still to come, and through which all paths to them pass. */
export function commonSlot(a: Slot, b: Slot): Slot {
  [a, b] = [slotAtDepth(a, b.scope.depth), slotAtDepth(b, a.scope.depth)];
  while (a.scope !== b.scope) [a, b] = [parentSlot(a), parentSlot(b)];
  return a.key <= b.key ? a : b;
}

export function noteWrite(slot: Slot, resource: Resource): void {
  for (let at: Slot | undefined = slot; at; at = at.scope.parent?.slot) {
    const first = at.scope.firstWrite.get(resource);
    if (first && first.key <= at.key) return;
    at.scope.firstWrite.set(resource, at);
  }
}

/** The last slot on the way to this one at which a resource still has the value that it had on entry. */
export function beforeWrites(slot: Slot, resource: Resource): Slot {
  let safe = slot;
  for (let at: Slot | undefined = slot; at; at = at.scope.parent?.slot) {
    const first = at.scope.firstWrite.get(resource);
    if (first && first.key < at.key) safe = first;
  }
  return safe;
}

/** The arm that a selector is known to have picked inside a scope. */
export function knownArm(scope: Scope, { selector, table }: Choice): number | undefined {
  for (let arm = scope.parent; arm; arm = arm.slot.scope.parent) {
    if (arm.selector === selector && arm.table === table && arm.arm !== REST) return arm.arm;
  }
  return undefined;
}
