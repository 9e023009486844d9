// One core's lockstep, as the state of a device: it starts, follows the core, and is saved and restored.

import { errorAt } from '../../support/diagnostics.js';
import type { Elf } from '../elf.js';
import { Hart, type Known } from '../model/hart.js';
import type { Isa } from '../model/isa.js';
import { KnownMemory, type AddressRange } from '../model/memory.js';
import { Checker, type Tally } from './checker.js';
import { explain } from './explain.js';
import type { Retirement } from './retirements.js';

export interface LockstepMismatch {
  /** Counted from 1. */
  readonly instruction: number;
  /** The cycle at whose rising edge it retired. */
  readonly cycle: number;
  readonly pc: bigint;
  /** A cycle before the instructions that the message lists. */
  readonly since: number;
  readonly message: string;
}

export interface Setup {
  readonly isa: Isa;
  readonly elf: Elf | undefined;
  readonly devices: readonly AddressRange[];
  readonly orderBits: number;
}

/** Users' checkpoints hold this, so a change to it needs a new version, and the old must still be read. */
export interface Saved {
  readonly version: 1;
  readonly xlen: number;
  readonly pc: Known;
  readonly x: readonly Known[];
  readonly csrs: ReadonlyMap<number, Known>;
  readonly pages: ReadonlyMap<bigint, Int16Array>;
  readonly tally: Tally;
  readonly isLate: boolean;
  readonly cycle: number;
  readonly mismatch: LockstepMismatch | undefined;
}

function wordIn(elf: Elf | undefined, pc: bigint): number | undefined {
  const segment = elf?.segments.find(
    ({ address, bytes }) => address <= pc && pc + 4n - address <= bytes.length,
  );
  return segment?.bytes.readUInt32LE(Number(pc - segment.address));
}

export class Validation {
  mismatch: LockstepMismatch | undefined;
  /** The last in which something retired. */
  cycle = 0;
  private checker: Checker;

  /** `isLate` says that the core may have run, and changed the program's data, before its first instruction is seen. */
  constructor(
    private readonly setup: Setup,
    private isLate: boolean,
  ) {
    this.checker = this.begin(setup.elf);
  }

  get tally(): Tally {
    return this.checker.tally;
  }

  /** Gives whether the instruction is the first mismatch. */
  fails(seen: Retirement): boolean {
    const { checker, setup } = this;
    if (this.mismatch) return false;
    if (this.isLate && seen.pc !== setup.elf?.entry) checker.hart.memory.pages.clear();
    [this.isLate, this.cycle] = [false, seen.cycle];
    const found = checker.accept(seen);
    if (!found) return false;
    const { cycle, pc } = found.entry.seen;
    const { retired, recent } = checker.tally;
    const message = explain(checker, found, setup.elf?.symbols ?? new Map());
    const since = Math.min(cycle, ...recent.map((entry) => entry.seen.cycle)) - 1;
    this.mismatch = { instruction: retired + 1, cycle, pc, since, message };
    return true;
  }

  save(): Saved {
    const { tally, isLate, cycle, mismatch } = this;
    const { isa, pc, x, csrs, memory } = this.checker.hart;
    return { version: 1, xlen: isa.xlen, pc, x, csrs, pages: memory.pages, tally, isLate, cycle, mismatch };
  }

  /** With nothing, the checkpoint was saved without lockstep. */
  restore(saved: Saved | undefined): void {
    const { elf, isa } = this.setup;
    if (saved && (saved.version !== 1 || saved.xlen !== isa.xlen))
      throw errorAt(undefined, "the checkpoint's lockstep model is of a later release, or of another XLEN");
    this.checker = this.begin(saved ? undefined : elf);
    this.isLate = saved?.isLate ?? true;
    this.cycle = saved?.cycle ?? 0;
    this.mismatch = saved?.mismatch;
    if (!saved) return;
    const { hart } = this.checker;
    hart.pc = saved.pc;
    saved.x.forEach((value, register) => (hart.x[register] = value));
    for (const [number, value] of saved.csrs) hart.csrs.set(number, value);
    hart.memory.adopt(saved.pages);
    this.checker.tally = saved.tally;
  }

  private begin(loaded: Elf | undefined): Checker {
    const { isa, elf, devices, orderBits } = this.setup;
    const memory = new KnownMemory(devices);
    for (const { address, bytes } of loaded?.segments ?? []) memory.load(address, bytes);
    return new Checker(new Hart(isa, memory), orderBits, (pc) => wordIn(elf, pc));
  }
}
