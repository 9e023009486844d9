// The reference model: one RISC-V hart in machine mode.
//
// It knows only what the ISA fixes. A register that was never written, a device, a counter, and all that is computed
// from those are `undefined`, and a checker fills them in from the core before it commits the instruction.

import { Csr } from './disassemble.js';
import { decoderFor, widthOf, type Instruction } from './encoding.js';
import type { KnownMemory } from './memory.js';
import type { Isa } from './isa.js';
import type { Operation } from './operations.js';

export type Known = bigint | undefined;

export interface Store {
  readonly address: Known;
  readonly bytes: number;
  readonly data: Known;
}

/** What an instruction does if it does not trap, and whether it does. */
export interface Effect {
  /** Nothing if it is illegal. */
  readonly instruction: Instruction | undefined;
  /** `may` is the core's choice, as with a misaligned access or a CSR that it may lack. */
  traps: 'no' | 'may' | 'must';
  /** For `mcause`. */
  cause: Known;
  /** For `rd`. */
  value: Known;
  /** The address that it loads from. */
  loads: Known;
  store: Store | undefined;
  next: Known;
}

const Cause = { misalignedTarget: 0n, illegalInstruction: 2n, breakpoint: 3n } as const;

const isCsr = (operation: Operation): operation is Extract<Operation, { form: 'csr' | 'csri' }> =>
  operation.form === 'csr' || operation.form === 'csri';

export class Hart {
  pc: Known;
  readonly x: Known[] = Array.from({ length: 32 }, (_, number) => (number === 0 ? 0n : undefined));
  /** Those of `mtvec`, `mepc`, `mcause` and `mscratch` that are known. What the others hold is up to the core. */
  readonly csrs = new Map<number, Known>();
  private readonly decode: ReturnType<typeof decoderFor>;
  private readonly mask: bigint;

  constructor(
    readonly isa: Isa,
    readonly memory: KnownMemory,
  ) {
    this.decode = decoderFor(isa);
    this.mask = (1n << BigInt(isa.xlen)) - 1n;
  }

  /** Where an exception goes. */
  get handler(): Known {
    const vector = this.csrs.get(Csr.mtvec);
    return vector === undefined ? undefined : vector & ~3n;
  }

  /** Works out what the instruction `word` at `pc` does, and changes nothing. */
  plan(pc: bigint, word: number): Effect {
    const instruction = this.decode(word);
    const effect: Effect = {
      instruction,
      traps: instruction ? 'no' : 'must',
      cause: instruction ? undefined : Cause.illegalInstruction,
      value: undefined,
      loads: undefined,
      store: undefined,
      next: (pc + 4n) & this.mask,
    };
    if (instruction) this.fillIn(effect, instruction, pc);
    if (effect.next !== undefined && (effect.next & 3n) !== 0n && instruction?.operation.form !== 'system')
      [effect.traps, effect.cause] = ['must', Cause.misalignedTarget];
    return effect;
  }

  commit({ instruction, value, store, next }: Effect): void {
    if (instruction && isCsr(instruction.operation)) this.updateCsr(instruction, value);
    if (instruction?.rd) this.x[instruction.rd] = value;
    if (store?.address !== undefined) this.memory.write(store.address, store.bytes, store.data);
    else if (store) this.memory.pages.clear();
    this.pc = next;
  }

  /** Goes to the handler in place of the instruction at `pc`. */
  trap(pc: Known, cause: Known): void {
    this.csrs.set(Csr.mepc, pc).set(Csr.mcause, cause);
    this.pc = this.handler;
  }

  /** Runs one instruction of a program that does not trap. Gives whether it could. */
  step(): boolean {
    const { pc } = this;
    const word = pc === undefined ? undefined : this.memory.readNumber(pc, 4);
    if (pc === undefined || word === undefined) return false;
    const effect = this.plan(pc, word);
    if (effect.traps !== 'must') this.commit(effect);
    return effect.traps !== 'must';
  }

  private fillIn(effect: Effect, { operation, rs1, rs2, immediate }: Instruction, pc: bigint): void {
    const { mask } = this;
    const a = this.x[rs1];
    const b = this.x[rs2];
    const offset = BigInt(immediate);
    switch (operation.form) {
      case 'register':
      case 'immediate':
      case 'shift': {
        const right = operation.form === 'register' ? b : offset;
        if (a === undefined || right === undefined) return;
        const bits = widthOf(operation, this.isa.xlen);
        const low = bits === 32 ? 0xffff_ffffn : mask;
        const result = operation.compute(a & low, right & low, bits);
        effect.value = (operation.onWords ? BigInt.asIntN(32, result) : result) & mask;
        return;
      }
      case 'lui':
      case 'auipc':
        effect.value = (operation.form === 'lui' ? offset : pc + offset) & mask;
        return;
      case 'jal':
        [effect.value, effect.next] = [effect.next, (pc + offset) & mask];
        return;
      case 'jalr':
        [effect.value, effect.next] = [effect.next, a === undefined ? a : (a + offset) & (mask - 1n)];
        if (a === undefined) effect.traps = 'may';
        return;
      case 'branch':
        if (a === undefined || b === undefined) effect.next = undefined;
        else if (operation.compute(a, b, this.isa.xlen) !== 0n) effect.next = (pc + offset) & mask;
        return;
      case 'load':
      case 'store':
        return this.access(effect, operation, a === undefined ? a : (a + offset) & mask, b);
      case 'csr':
      case 'csri': {
        const number = immediate & 0xfff;
        // A core may keep fewer bits of `mtvec` than were written.
        if (number !== Csr.mtvec) effect.value = this.csrs.get(number);
        if (effect.value === undefined) effect.traps = 'may';
        return;
      }
      case 'fence':
      case 'system':
        return this.system(effect, operation.name);
    }
  }

  private access(
    effect: Effect,
    { form, bytes, signed }: Extract<Operation, { bytes: number }>,
    address: Known,
    data: Known,
  ): void {
    const old = address === undefined ? undefined : this.memory.read(address, bytes);
    // Where the model knows of no memory, there may be none.
    if (address === undefined || old === undefined || (address & BigInt(bytes - 1)) !== 0n)
      effect.traps = 'may';
    if (form === 'store') {
      effect.store = { address, bytes, data: data === undefined ? data : BigInt.asUintN(8 * bytes, data) };
    } else {
      effect.loads = address;
      effect.value = signed && old !== undefined ? BigInt.asIntN(8 * bytes, old) & this.mask : old;
    }
  }

  private system(effect: Effect, name: string): void {
    if (name === 'fence') return;
    effect.traps = name === 'ecall' || name === 'ebreak' ? 'must' : 'may';
    // The cause of an `ecall` tells the privilege mode, which the model does not follow.
    if (name === 'ebreak') effect.cause = Cause.breakpoint;
    if (name === 'mret') effect.next = this.csrs.get(Csr.mepc);
  }

  /** `read` is the value that the instruction gave to `rd`. */
  private updateCsr({ operation, rd, rs1, immediate }: Instruction, read: Known): void {
    const number = immediate & 0xfff;
    const source = operation.form === 'csri' ? immediate >> 12 : rs1;
    const operand = operation.form === 'csri' ? BigInt(source) : this.x[rs1];
    const replaces = operation.name.startsWith('csrrw');
    const old = replaces ? 0n : rd === 0 ? this.csrs.get(number) : read;
    const isKnown = isCsr(operation) && old !== undefined && operand !== undefined;
    const value = isKnown ? operation.compute(old, operand, this.isa.xlen) : undefined;
    if (number === Csr.mscratch || number === Csr.mtvec) this.csrs.set(number, value);
    // Whether `mepc` keeps bit 1, and which causes `mcause` can hold, is up to the core.
    if (number === Csr.mepc)
      this.csrs.set(number, value === undefined || value & 2n ? undefined : value & ~1n);
    if (number === Csr.mcause && (replaces || source !== 0)) this.csrs.delete(number);
  }
}
