// Seeded random values for simulation.

import { ones, truncate } from '../../support/bits.js';

export class Random {
  constructor(private state = 1) {}

  /** 32 bits. */
  readonly next = (): number => {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (mixed ^ (mixed >>> 15)) >>> 0;
  };

  below(limit: number): number {
    return this.next() % limit;
  }

  /** Often small, or all ones, or one bit: what comparisons and carries need, and uniform values never are. */
  readonly value = (width: number): bigint => {
    switch (width === 1 ? -1 : this.below(12)) {
      case 0:
        return 0n;
      case 1:
        return ones(width);
      case 2:
        return truncate(BigInt(this.below(9) - 4), width);
      case 3:
        return 1n << BigInt(this.below(width));
      case 4:
        return ones(1 + this.below(width));
      default: {
        if (width <= 32) return BigInt(this.next() >>> (32 - width));
        let digits = '0x';
        for (let bits = 0; bits < width; bits += 32) digits += this.next().toString(16).padStart(8, '0');
        return truncate(BigInt(digits), width);
      }
    }
  };
}
