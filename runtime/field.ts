// Reads and writes one cell as numbers.

import { limbCount, unitBytes, type Block, type Cell } from './state.js';

const LIMB = 2 ** 32;

export class Field {
  readonly width: number;
  readonly depth: number;
  private readonly units: Uint8Array | Uint16Array | Int32Array;
  private readonly start: number;
  private readonly stride: number;

  constructor(block: Block, cell: Cell) {
    const bytes = unitBytes(cell);
    this.width = cell.width;
    this.depth = cell.depth;
    this.units = block.units(bytes);
    this.start = (cell.offset * 4) / bytes;
    this.stride = limbCount(cell.width);
  }

  read(word = 0): bigint {
    const { units, stride } = this;
    const at = this.start + word * stride;
    if (stride === 1) return BigInt(units[at] >>> 0);
    if (stride === 2) return (BigInt(units[at + 1] >>> 0) << 32n) | BigInt(units[at] >>> 0);
    // Through text, because shifting a growing bigint limb by limb takes quadratic time.
    let digits = '0x';
    for (let limb = stride - 1; limb >= 0; limb--)
      digits += (units[at + limb] >>> 0).toString(16).padStart(8, '0');
    return BigInt(digits);
  }

  /** Keeps the low `width` bits. */
  write(value: bigint, word = 0): void {
    const { units, stride } = this;
    const at = this.start + word * stride;
    const bits = BigInt.asUintN(this.width, value);
    if (this.width <= 53) {
      this.writeNumber(Number(bits), word);
      return;
    }
    const digits = bits.toString(16).padStart(stride * 8, '0');
    for (let limb = 0, end = digits.length; limb < stride; limb++, end -= 8) {
      units[at + limb] = parseInt(digits.slice(end - 8, end), 16);
    }
  }

  /** Exact up to 2 ** 53. */
  readNumber(word = 0): number {
    const { units, stride } = this;
    const at = this.start + word * stride;
    if (stride === 1) return units[at] >>> 0;
    let value = 0;
    for (let limb = stride - 1; limb >= 0; limb--) value = value * LIMB + (units[at + limb] >>> 0);
    return value;
  }

  /** The value is a whole number that fits. */
  writeNumber(value: number, word = 0): void {
    const { units, stride } = this;
    const at = this.start + word * stride;
    units[at] = value;
    for (let limb = 1; limb < stride; limb++) units[at + limb] = value = Math.floor(value / LIMB);
  }

  /** Gives every word this value. */
  writeAll(value: bigint): void {
    const { units, start, stride } = this;
    const count = this.depth * stride;
    this.write(value);
    for (let done = stride; done < count; done *= 2)
      units.copyWithin(start + done, start, start + Math.min(done, count - done));
  }

  /** Gives every limb of every word a value. `limbAt` may return bits above the width. */
  fill(limbAt: () => number): void {
    const { units, stride } = this;
    const topMask = -1 >>> (stride * 32 - this.width);
    for (let unit = 0; unit < this.depth * stride; unit++) {
      units[this.start + unit] = unit % stride === stride - 1 ? limbAt() & topMask : limbAt();
    }
  }
}
