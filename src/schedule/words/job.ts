// Collects what one function does, in words.

import { limbCount } from '../../../runtime/state.js';
import type { NodeId, StorageId } from '../../lgraph/graph.js';
import { limbAt } from '../kernel/expr.js';
import type { GuardedWrite } from '../plan/plan.js';
import type { Limbs } from './limbs.js';
import { WordLowering, type Surroundings } from './lower.js';
import type { Action, Callee, Job, NextValue, Words } from './word.js';

export class JobBuilder {
  private readonly lowering: WordLowering;
  private readonly calls: Action[] = [];
  private readonly memoryWrites: Action[] = [];
  private readonly results: NextValue[] = [];
  private readonly next = new Map<StorageId, Limbs>();

  private readonly gates = new Set<NodeId>();

  constructor(around: Surroundings, words: Words) {
    this.lowering = new WordLowering(around, words);
  }

  invoke(enable: NodeId, callee: Callee, operands: readonly NodeId[]): this {
    const { lowering } = this;
    const args = operands.flatMap((operand) => lowering.limbsOf(operand));
    this.calls.push({ kind: 'invoke', enable: lowering.limbsOf(enable)[0], callee, args });
    return this;
  }

  /** Leaves values in the scratch limbs from `slot` on, one after another. */
  leave(values: readonly NodeId[], slot: number): this {
    for (const value of values.flatMap((id) => this.lowering.limbsOf(id))) {
      const width = this.lowering.words.width(value);
      const site = { place: limbAt('scratch', slot, width), resource: `scratch ${slot}` };
      this.results.push({ site, held: undefined, value });
      slot += limbCount(width);
    }
    return this;
  }

  write(write: Omit<GuardedWrite, 'enable'> & Partial<GuardedWrite>): this {
    const { lowering } = this;
    const { words } = lowering;
    const enable = write.enable === undefined ? words.constant(1, 1) : lowering.limbsOf(write.enable)[0];
    const value = lowering.limbsOf(write.value);
    const mask = write.mask === undefined ? undefined : lowering.limbsOf(write.mask);
    if (write.address !== undefined) {
      this.writeMemory(write.storage, enable, lowering.addressOf(write.address), value, mask);
      return this;
    }
    if (words.nodes[enable].op === 'mux' || words.nodes[enable].op === 'or') this.gates.add(enable);
    const earlier = this.next.get(write.storage) ?? lowering.read(write.storage);
    const merged = (old: NodeId, limb: number): NodeId => {
      if (!mask) return value[limb];
      const kept = words.binary('and', old, words.not(mask[limb]));
      return words.binary('or', kept, words.binary('and', value[limb], mask[limb]));
    };
    this.next.set(
      write.storage,
      earlier.map((old, limb) => words.mux(enable, merged(old, limb), old)),
    );
    return this;
  }

  finish(): Job {
    const { lowering, calls, memoryWrites, gates } = this;
    const registers = [...this.next].flatMap(([storage, limbs]) => {
      const held = lowering.read(storage);
      return limbs.map((value, limb) => ({ site: lowering.siteOf(storage, limb), held: held[limb], value }));
    });
    return { words: lowering.words, calls, registers: [...registers, ...this.results], memoryWrites, gates };
  }

  private writeMemory(
    storage: StorageId,
    enabled: NodeId,
    address: NodeId,
    value: Limbs,
    masks: Limbs | undefined,
  ): void {
    const { words } = this.lowering;
    const depth = words.constant(32, this.lowering.siteOf(storage, 0).depth ?? 1);
    const enable = words.binary('and', enabled, words.binary('ult', words.resize(address, 32), depth));
    value.forEach((word, limb) => {
      const mask = masks?.[limb];
      if (mask !== undefined && words.value(mask) === 0n) return;
      const whole = mask === undefined || words.value(words.not(mask)) === 0n;
      const site = this.lowering.siteOf(storage, limb);
      this.memoryWrites.push({
        kind: 'write',
        enable,
        site,
        address,
        value: word,
        mask: whole ? undefined : mask,
      });
    });
  }
}
