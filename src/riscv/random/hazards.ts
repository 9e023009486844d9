// Random runs of instructions in which each depends on those just before it: through registers, memory and the pc.
//
// A run is entered only at its start and left only at its end, whatever the registers hold. So runs can be joined,
// skipped and repeated, and the program still ends and stays inside its data.

import type { Dice } from '../../support/dice.js';
import { encode, widthOf, type Operands } from '../model/encoding.js';
import type { Isa } from '../model/isa.js';
import { operationsOf, type Form, type Operation } from '../model/operations.js';

type Code = number[];
type Access = Extract<Operation, { bytes: number }>;

/** Offsets from the data pointer. Stores go to the scratch bytes, which are few, so that accesses often overlap. */
export const DATA = { constants: -1024, scratch: 0, scratchBytes: 64, end: 128 } as const;

/** How many instructions back a result may be and still count as in flight. */
const REACH = 5;

/** Registers that random instructions never write. */
export interface Reserved {
  readonly data: number;
  readonly counter: number;
  readonly checksum: number;
}

export class Hazards {
  readonly reserved: Reserved;
  readonly free: readonly number[];
  private readonly operations: readonly Operation[];
  /** The few registers that the present block works on. */
  private hot: number[] = [];
  /** The destinations of the last instructions, the youngest first. */
  private recent: number[] = [];

  constructor(
    private readonly dice: Dice,
    private readonly isa: Isa,
    private readonly misaligned: boolean,
  ) {
    this.operations = operationsOf(isa);
    const all = Array.from({ length: 31 }, (_, index) => index + 1);
    const [data, counter, checksum] = [0, 1, 2].map(() => all.splice(dice.between(0, all.length - 1), 1)[0]);
    this.reserved = { data, counter, checksum };
    this.free = all;
  }

  /** One instruction by its name. */
  write(name: string, operands: Partial<Operands>): number {
    return this.emit(this.operations.filter((operation) => operation.name === name)[0], operands);
  }

  /** Loads a whole register from an offset in the data. */
  loadWhole(rd: number, immediate: number): number {
    return this.write(this.isa.xlen === 32 ? 'lw' : 'ld', { rd, rs1: this.reserved.data, immediate });
  }

  /** Some runs on a new choice of registers, whose last values then go into the checksum. */
  block(): Code {
    const { dice } = this;
    const { checksum } = this.reserved;
    this.hot = dice.some(2, 5, () => dice.pick(this.free));
    const body = dice.chance(0.25) ? this.loop() : this.runs(4, 12);
    const sum = (rs2: number): number =>
      this.write(dice.pick(['add', 'xor']), { rd: checksum, rs1: checksum, rs2 });
    return [...body, ...[...new Set(this.hot)].map(sum)];
  }

  private emit(operation: Operation, operands: Partial<Operands>): number {
    this.recent = [operands.rd ?? 0, ...this.recent.slice(0, REACH - 1)];
    return encode(operation, operands);
  }

  private any(...forms: Form[]): Operation {
    return this.dice.pick(this.operations.filter(({ form }) => forms.includes(form)));
  }

  /** Now and then x0, whose "result" must not be forwarded. */
  private destination(): number {
    return this.dice.chance(0.06) ? 0 : this.dice.pick(this.hot);
  }

  private source(): number {
    const { dice, recent } = this;
    return dice.choose(
      [4, () => recent[0]],
      [4, () => dice.pick(recent)],
      [3, () => dice.pick(this.hot)],
      [1, () => dice.between(0, 31)],
    );
  }

  private runs(least: number, most: number): Code {
    const { dice } = this;
    const run = (): Code =>
      dice.choose(
        [12, () => this.straight()],
        [3, () => this.branch()],
        [1, () => this.jump()],
        [1, () => this.jumpThroughRegister()],
      );
    return dice.some(least, most, run).flat();
  }

  private straight(): Code {
    const { dice } = this;
    return dice.choose(
      [12, () => [this.compute()]],
      [3, () => [this.constant(this.destination())]],
      [1, () => this.atTheEdges()],
      [4, () => [this.access(this.any('load', 'store') as Access, this.reserved.data, this.place())]],
      [2, () => this.storeThenLoad()],
      [2, () => this.computedAccess()],
      [1, () => this.pointerChase()],
    );
  }

  private compute(): number {
    const { dice } = this;
    const operation = dice.chance(0.06)
      ? this.any('lui', 'auipc')
      : this.any('register', 'immediate', 'shift');
    const immediate =
      operation.form === 'shift'
        ? Number(dice.value(Math.log2(widthOf(operation, this.isa.xlen))))
        : Number(operation.form === 'immediate' ? dice.value(12) : dice.value(20) << 12n);
    return this.emit(operation, {
      rs1: this.source(),
      rs2: this.source(),
      rd: this.destination(),
      immediate,
    });
  }

  /** Random arithmetic wears values down to 0 and 1, so fresh ones keep coming. */
  private constant(rd: number): number {
    const size = this.isa.xlen / 8;
    return this.loadWhole(rd, DATA.constants + size * this.dice.between(0, -DATA.constants / size - 1));
  }

  /** An operation on the lowest number and one of -1, 0 and 1: overflow, and division by zero. */
  private atTheEdges(): Code {
    const { dice } = this;
    const [rs1, rs2] = [dice.pick(this.hot), dice.pick(this.hot)];
    const operation = this.any('register');
    return [
      this.write('addi', { rd: rs1, immediate: -1 }),
      this.write('slli', { rd: rs1, rs1, immediate: widthOf(operation, this.isa.xlen) - 1 }),
      this.write('addi', { rd: rs2, immediate: dice.pick([-1, -1, 0, 1]) }),
      this.emit(operation, { rd: this.destination(), rs1, rs2 }),
    ];
  }

  private place(): number {
    return this.dice.between(0, DATA.scratchBytes / 2 - 1);
  }

  /** `rs1` holds the data pointer plus `bias`, and perhaps a multiple of 8 below half of the scratch bytes. */
  private access(operation: Access, rs1: number, place: number, bias = 0): number {
    const aligned = this.misaligned && this.dice.chance(0.4) ? place : place & -operation.bytes;
    const rd = operation.form === 'load' ? this.destination() : 0;
    return this.emit(operation, { rd, rs1, rs2: this.source(), immediate: DATA.scratch + aligned - bias });
  }

  /** Of any two sizes, so that the load may need all of the store, a part of it, or more. */
  private storeThenLoad(): Code {
    const place = this.place();
    const touch = (form: Form): number =>
      this.access(this.any(form) as Access, this.reserved.data, place ^ this.dice.pick([0, 0, 1, 2, 4]));
    return [
      ...this.dice.some(1, 2, () => touch('store')),
      ...this.dice.some(0, 2, () => this.compute()),
      touch('load'),
    ];
  }

  /** An address that depends on a fresh result. */
  private computedAccess(): Code {
    const rd = this.dice.pick(this.hot);
    const bias = this.dice.between(-1900, 1900);
    return [
      this.write('andi', { rd, rs1: this.source(), immediate: DATA.scratchBytes / 2 - 8 }),
      this.write('addi', { rd, rs1: rd, immediate: bias }),
      this.write('add', { rd, rs1: this.reserved.data, rs2: rd }),
      ...this.unrelated(rd),
      this.access(this.any('load', 'store') as Access, rd, this.place(), bias),
    ];
  }

  /** An address that has just been loaded. */
  private pointerChase(): Code {
    const { data } = this.reserved;
    const rd = this.dice.pick(this.hot);
    const immediate = DATA.scratch + (this.place() & -8);
    return [
      this.write(this.isa.xlen === 32 ? 'sw' : 'sd', { rs1: data, rs2: data, immediate }),
      this.loadWhole(rd, immediate),
      ...this.unrelated(rd),
      this.access(this.any('load', 'store') as Access, rd, this.place()),
    ];
  }

  /** Puts a varying distance between the write of a register and its use. */
  private unrelated(kept: number): Code {
    const { dice, hot } = this;
    this.hot = [dice.pick(this.free.filter((register) => register !== kept))];
    const code = dice.some(0, dice.pick([0, 1, 3]), () =>
      dice.chance(0.1) ? this.write('fence', { immediate: 0xff }) : this.compute(),
    );
    this.hot = hot;
    return code;
  }

  /** What a taken branch skips: a core that has fetched it must not let it write, store, jump or be forwarded. */
  private shadow(): Code {
    const { dice } = this;
    return dice.some(0, 3, () => (dice.chance(0.15) ? this.branch() : this.straight())).flat();
  }

  private skipping(operation: Operation, operands: Partial<Operands>): Code {
    this.emit(operation, operands);
    const skipped = this.shadow();
    return [encode(operation, { ...operands, immediate: 4 + 4 * skipped.length }), ...skipped];
  }

  private branch(): Code {
    return this.skipping(this.any('branch'), { rs1: this.source(), rs2: this.source() });
  }

  private jump(): Code {
    return this.skipping(this.any('jal'), { rd: this.destination() });
  }

  /** The link may overwrite the register that holds the target, whose lowest bit must be ignored. */
  private jumpThroughRegister(): Code {
    const rs1 = this.dice.pick(this.hot);
    const before = [this.write('auipc', { rd: rs1 }), ...this.unrelated(rs1)];
    const rd = this.destination();
    const skipped = this.shadow();
    const immediate = 4 * (before.length + 1 + skipped.length) + this.dice.between(0, 1);
    return [...before, this.write('jalr', { rd, rs1, immediate }), ...skipped];
  }

  /** Runs the same instructions on other values, from a warm cache and with a trained predictor. */
  private loop(): Code {
    const { dice } = this;
    const { counter } = this.reserved;
    const start = this.write('addi', { rd: counter, immediate: dice.between(2, 6) });
    const body = [
      ...this.runs(1, 8),
      this.write('addi', { rd: counter, rs1: counter, immediate: -1 }),
      ...this.unrelated(counter),
    ];
    return [start, ...body, this.write('bne', { rs1: counter, immediate: -4 * body.length })];
  }
}
