// The word graph: LGraph's pure operations on at most a machine word, over loads and calls. A shift's amount is
// below 32, or below 64 for a value of more than 32 bits. Addresses and the selectors of `select` have at most 32 bits.

import type { NodeId } from '../../lgraph/graph.js';
import { Logic } from '../../lgraph/logic.js';
import { simplify } from '../../passes/simplify.js';
import type { Call, Place } from '../kernel/ir.js';
import { mergeBits } from './merge-bits.js';

/** Names something that code can overwrite: a register's limb, a memory, or the state of an instance. */
export type Resource = string;

export function instanceResource(instance: number): Resource {
  return `instance ${instance}`;
}

/** Where a limb is. In a memory it takes an address: the limb of word `n` is `n * stride` units further. */
export interface Site {
  readonly place: Place;
  readonly resource: Resource;
  readonly depth?: number;
  readonly stride?: number;
}

/** A call, and the first scratch limb for each of its arguments. */
export interface Callee {
  readonly call: Call;
  readonly slots: readonly number[];
  /** The instance that it reads, and may write. */
  readonly resource?: Resource;
}

interface Shape<Op> {
  readonly op: Op;
  readonly width: number;
  readonly args: readonly NodeId[];
}

export type WordLeaf =
  /** `[]`, or `[address]` in a memory, where it gives 0 past the end. */
  | (Shape<'load'> & Site)
  /** A call without side effects. Only its results use it. */
  | (Shape<'call'> & Callee)
  /** `[call]`: what it left in a scratch limb. */
  | (Shape<'result'> & { readonly slot: number });

export class Words extends Logic<WordLeaf> {
  /** `size` is the width of a machine word. */
  constructor(
    readonly size: 32 | 64,
    readonly mergesBits: boolean,
  ) {
    super(mergesBits ? (logic, node) => simplify(logic, node) ?? mergeBits(logic, node) : simplify);
  }
}

export type Word = Words['nodes'][number];

/** A register's limb, and its next value: a tree of muxes with the limb's own load where it holds. */
export interface NextValue {
  readonly site: Site;
  readonly held: NodeId | undefined;
  readonly value: NodeId;
}

export type Action = { readonly enable: NodeId } & (
  | { readonly kind: 'invoke'; readonly callee: Callee; readonly args: readonly NodeId[] }
  /** The enable says that the address is in range. */
  | {
      readonly kind: 'write';
      readonly site: Site;
      readonly address: NodeId;
      readonly value: NodeId;
      readonly mask?: NodeId;
    }
);

export function operandsOf(action: Action): readonly NodeId[] {
  if (action.kind === 'invoke') return [action.enable, ...action.args];
  return [action.enable, action.address, action.value, ...(action.mask === undefined ? [] : [action.mask])];
}

/** What one function does. Every node has the value that it has on entry. */
export interface Job {
  readonly words: Words;
  /** If this bit is 1, the function does nothing but make that call. */
  readonly guard?: { readonly fails: NodeId; readonly instead?: Call };
  /** First, in order. */
  readonly calls: readonly Action[];
  readonly registers: readonly NextValue[];
  /** Last, in order. */
  readonly memoryWrites: readonly Action[];
  /** Computed enables of whole registers. All that one of them guards goes under one branch, so it shares its logic there. */
  readonly gates: ReadonlySet<NodeId>;
}

/** How many live words and actions name each word. With `held`, a register names the load of its value too. */
export function usersIn(
  { words: { nodes }, guard, calls, registers, memoryWrites }: Job,
  held = false,
): Int32Array {
  const users = new Int32Array(nodes.length);
  for (const register of registers) {
    users[register.value]++;
    if (held && register.held !== undefined) users[register.held]++;
  }
  for (const id of [...calls, ...memoryWrites].flatMap(operandsOf)) users[id]++;
  if (guard) users[guard.fails]++;
  for (let id = nodes.length - 1; id >= 0; id--)
    if (users[id] > 0) for (const arg of nodes[id].args) users[arg]++;
  return users;
}
