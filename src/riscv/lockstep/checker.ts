// Holds each instruction that a core retires against the reference model.

import { Csr, hex, REGISTER_NAMES } from '../model/disassemble.js';
import type { Effect, Hart, Known, Store } from '../model/hart.js';
import type { Retirement, Write } from './retirements.js';

/** How many instructions are kept to be shown, besides the last. */
const RECENT = 8;
/** A core may report this many instructions ahead of their turn. */
const MAX_EARLY = 1024;

export interface Entry {
  readonly seen: Retirement;
  readonly word: number | undefined;
  /** What its `rd` held before. */
  readonly old: Known;
}

export interface Mismatch {
  readonly entry: Entry;
  readonly problem: string;
  /** What the model makes of the instruction, if the problem lies in what it did. */
  readonly effect?: Effect;
}

/** Plain data. */
export interface Tally {
  /** Instructions that agreed. */
  retired: number;
  /** Those of them with a result that the model could not know. */
  trusted: number;
  /** The oldest first. */
  recent: Entry[];
  /** The `order` that is due, and the instructions that came before their turn. */
  order: bigint | undefined;
  early: Retirement[];
}

export function describeWrite({ address, mask, data }: Write): string {
  if (mask === 0n) return 'nothing';
  const bytes = mask.toString(2).length;
  const gaps = mask & (mask + 1n) ? ` (byte mask ${hex(mask)})` : '';
  return `${hex(data, 2 * bytes)}${gaps} at ${hex(address)}`;
}

/** What the model does not know of a store is as the core says. */
function writeFor(store: Store | undefined, seen: Write): Write {
  if (!store) return { ...seen, mask: 0n };
  const { address = seen.address, data = BigInt.asUintN(8 * store.bytes, seen.data) } = store;
  return { address, mask: (1n << BigInt(store.bytes)) - 1n, data };
}

/** How the results of an instruction that did not trap differ from the model's. */
export function differenceOf(seen: Retirement, effect: Effect, digits: number): string | undefined {
  const { rd, value, write, next } = seen;
  const due = effect.instruction?.rd ?? 0;
  if (rd !== due) {
    const [did, should] = [rd, due].map((number) => (number ? REGISTER_NAMES[number] : 'no register'));
    return `it wrote ${did}, but should write ${should}`;
  }
  if (rd !== 0 && value !== (effect.value ?? value))
    return `it wrote ${hex(value, digits)} to ${REGISTER_NAMES[rd]}, but should write ${hex(effect.value ?? 0, digits)}`;
  if (write && (effect.store || write.mask !== 0n)) {
    const right = writeFor(effect.store, write);
    if (write.mask !== right.mask || write.address !== right.address || write.data !== right.data)
      return `it stored ${describeWrite(write)}, but should store ${describeWrite(right)}`;
  }
  if (next !== undefined && next !== (effect.next ?? next))
    return `it went on to ${hex(next)}, but should go to ${hex(effect.next ?? 0)}`;
  return undefined;
}

function missingTrap({ instruction }: Effect, word: number, isa: string): string {
  if (instruction) return 'it did not trap, but should';
  const what = word % 4 === 3 ? 'no instruction of' : 'compressed, and so not in';
  return `it did not trap, though it is ${what} ${isa}, which is all that the model knows`;
}

export class Checker {
  tally: Tally = { retired: 0, trusted: 0, recent: [], order: undefined, early: [] };
  private readonly digits: number;

  /**
   * `orderBits` is the width at which the port's `order` wraps. `wordAt` gives the program's instructions, for when
   * neither the model nor the port has them.
   */
  constructor(
    readonly hart: Hart,
    private readonly orderBits: number,
    private readonly wordAt: (pc: bigint) => number | undefined,
  ) {
    this.digits = hart.isa.xlen / 4;
  }

  /** Takes instructions in the order in which they are reported, which RVFI lets differ from the program's. */
  accept(seen: Retirement): Mismatch | undefined {
    if (seen.order === undefined) return this.check(seen);
    const { tally } = this;
    const last = tally.recent.at(-1)?.seen;
    // A core on a slower clock shows each instruction for several cycles.
    if (seen.order === last?.order && seen.pc === last.pc) return undefined;
    tally.order ??= seen.order;
    const lead = BigInt.asIntN(this.orderBits, seen.order - tally.order);
    if (lead < 0n || tally.early.length >= MAX_EARLY) {
      const problem = `its order is ${seen.order}, but ${tally.order} is due`;
      return { entry: { seen, word: seen.word, old: undefined }, problem };
    }
    tally.early.push(seen);
    for (let at; (at = tally.early.findIndex(({ order }) => order === tally.order)) >= 0;) {
      const mismatch = this.check(tally.early.splice(at, 1)[0]);
      if (mismatch) return mismatch;
      tally.order = BigInt.asUintN(this.orderBits, tally.order + 1n);
    }
    return undefined;
  }

  private check(seen: Retirement): Mismatch | undefined {
    const { hart, tally } = this;
    const stored = hart.memory.readNumber(seen.pc, 4);
    const word = stored ?? seen.word ?? this.wordAt(seen.pc);
    const entry = { seen, word, old: hart.x[seen.rd] };
    if (seen.pc !== hart.pc) this.followTrap(seen);
    const problem = this.faultBefore(seen, stored);
    if (problem !== undefined) return { entry, problem };
    if (word === undefined)
      return { entry, problem: 'its pc is outside the program, and the port has no insn to tell what it is' };

    const effect = hart.plan(seen.pc, word);
    // With no `trap` on the port, an instruction that had to trap and wrote nothing is taken to have done so.
    if (seen.trapped ?? (effect.traps === 'must' && seen.rd === 0 && word % 4 === 3)) {
      if (effect.traps === 'no' && stored !== undefined)
        return { entry, problem: 'it trapped, but should not' };
      if (effect.traps !== 'must') tally.trusted++;
      hart.trap(seen.pc, effect.traps === 'must' ? effect.cause : undefined);
    } else if (effect.traps === 'must') {
      return { entry, problem: missingTrap(effect, word, `RV${hart.isa.xlen}I${hart.isa.hasM ? 'M' : ''}`) };
    } else {
      const difference = differenceOf(seen, effect, this.digits);
      if (difference !== undefined) return { entry, problem: difference, effect };
      if (this.fillIn(effect, seen)) tally.trusted++;
      hart.commit(effect);
    }
    tally.retired++;
    if (tally.recent.push(entry) > RECENT) tally.recent.shift();
    return undefined;
  }

  /** Lets the model take a trap that no instruction was reported for: an interrupt, or one that the port hides. */
  private followTrap({ interrupted, trapped, pc }: Retirement): void {
    const { hart } = this;
    if (interrupted && !this.tally.recent.at(-1)?.seen.trapped) {
      hart.trap(hart.pc, undefined);
      // Which entry of a table of vectors it goes to depends on the cause.
      hart.pc = pc;
    } else if (trapped === undefined && hart.pc !== undefined) {
      const word = hart.memory.readNumber(hart.pc, 4) ?? this.wordAt(hart.pc);
      const effect = word === undefined ? undefined : hart.plan(hart.pc, word);
      if (effect?.traps === 'must' || (effect?.traps === 'may' && pc === hart.handler))
        hart.trap(hart.pc, effect.cause);
    }
  }

  /** Checks where an instruction came from and what it read. A register that was unknown becomes known. */
  private faultBefore(
    { pc, word, reads, trapped }: Retirement,
    stored: number | undefined,
  ): string | undefined {
    const { hart, digits } = this;
    if (pc !== (hart.pc ?? pc)) return `its pc is ${hex(pc)}, but should be ${hex(hart.pc ?? 0)}`;
    // The port tells of no trap and the handler could be anywhere, but the core has plainly just gone on.
    if (trapped === undefined && hart.pc === undefined && hart.csrs.get(Csr.mepc) === pc - 4n)
      return `the instruction at ${hex(pc - 4n)} should have trapped, but the core went on to this one`;
    if (word !== undefined && stored !== undefined && (word ^ stored) << (stored % 4 === 3 ? 0 : 16) !== 0)
      return `it was fetched as ${hex(word, 8)}, but memory holds ${hex(stored, 8)}`;
    for (const [register, value] of reads) {
      const right = (hart.x[register] ??= value);
      if (value !== right)
        return `it read ${hex(value, digits)} from ${REGISTER_NAMES[register]}, which holds ${hex(right, digits)}`;
    }
    return undefined;
  }

  /** Takes from the core what the model does not know. Gives whether there was any such thing. */
  private fillIn(effect: Effect, { rd, value, next, write }: Retirement): boolean {
    const { store } = effect;
    const isStoreOpen = store !== undefined && (store.address === undefined || store.data === undefined);
    const isOpen = isStoreOpen || effect.next === undefined || (rd !== 0 && effect.value === undefined);
    if (rd !== 0) effect.value = value;
    effect.next ??= next;
    if (isStoreOpen && write) effect.store = { ...write, bytes: store.bytes };
    return isOpen;
  }
}
