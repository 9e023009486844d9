// The state that devices and testbenches declare.

import { fromPlain, toPlain, type PlainData } from '../../runtime/plain-data.js';
import type { DeclaredState } from '../api/types.js';
import { errorAt } from '../support/diagnostics.js';

interface Keeper {
  readonly state: DeclaredState;
  readonly isDevice: boolean;
}

export class Keepers {
  private readonly keepers = new Map<string, Keeper>();
  /** From a checkpoint, for owners that have yet to declare themselves. Later checkpoints have it too. */
  private unclaimed = new Map<string, PlainData>();
  private isReported = true;
  /** Whether anything but a device has ever declared state. */
  hasTestbench = false;

  /** Returns a function that removes it. */
  add(state: DeclaredState, isDevice: boolean): () => void {
    const { name } = state;
    if (typeof name !== 'string' || typeof state.save !== 'function' || typeof state.restore !== 'function')
      throw errorAt(undefined, 'declared state needs a name, a save() and a restore()');
    if (this.keepers.has(name)) throw errorAt(undefined, `state named '${name}' is declared twice`);
    const saved = this.unclaimed.get(name);
    if (saved !== undefined) state.restore(fromPlain(saved) as never);
    this.unclaimed.delete(name);
    this.hasTestbench ||= !isDevice;
    const keeper = { state, isDevice };
    this.keepers.set(name, keeper);
    return () => void (this.keepers.get(name) === keeper && this.keepers.delete(name));
  }

  /** Those that belong to no device. */
  ofTestbench(): DeclaredState[] {
    return [...this.keepers.values()].filter(({ isDevice }) => !isDevice).map(({ state }) => state);
  }

  save(): Map<string, PlainData> {
    const saved = new Map(this.unclaimed);
    for (const [name, { state }] of this.keepers) {
      const value = state.save();
      if (value !== undefined || !isOurs(name)) saved.set(name, toPlain(value, name));
    }
    return saved;
  }

  restore(saved: ReadonlyMap<string, PlainData>, note: (message: string) => void): void {
    for (const [name, { state }] of this.keepers) {
      const data = saved.get(name);
      if (data !== undefined) state.restore(fromPlain(data) as never);
      else if (isOurs(name)) state.restore(undefined as never);
      else note(`the checkpoint has no state for '${name}', which stays as it is`);
    }
    this.unclaimed = new Map([...saved].filter(([name]) => !this.keepers.has(name)));
    this.isReported = this.unclaimed.size === 0;
  }

  /** Once after each restore: what no owner has taken. */
  reportUnclaimed(host: { warn(message: string): void }): void {
    if (this.isReported) return;
    this.isReported = true;
    for (const name of this.unclaimed.keys())
      host.warn(
        `warning: the checkpoint has state for '${name}', but no device or testbench has declared that name`,
      );
  }
}

/** Sluice's own keepers are always there, and save nothing while they are not in use. */
export function isOurs(name: string): boolean {
  return name.startsWith('$');
}
