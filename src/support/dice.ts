// A seeded source of choices.

export class Dice {
  private state: number;

  /** Only the low 32 bits of the seed count. */
  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d);
  }

  /** A Weyl sequence, scrambled. */
  private word(): number {
    let mixed = (this.state = (this.state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + (this.word() % (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.word() < probability * 2 ** 32;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }

  /** Runs one of the makers, each as often as its weight says. */
  choose<T>(...makers: readonly (readonly [weight: number, make: () => T])[]): T {
    let left = this.between(
      1,
      makers.reduce((sum, [weight]) => sum + weight, 0),
    );
    return makers[makers.findIndex(([weight]) => (left -= weight) <= 0)][1]();
  }

  some<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  bits(width: number): bigint {
    let value = 0n;
    for (let filled = 0; filled < width; filled += 32) value = (value << 32n) | BigInt(this.word());
    return BigInt.asUintN(width, value);
  }

  /** Often a value at which carries, signs and limbs go wrong. */
  value(width: number): bigint {
    const bit = (): bigint => 1n << BigInt(this.between(0, width - 1));
    const value = this.choose(
      [10, () => this.bits(width)],
      [3, () => BigInt(this.between(-3, 3))],
      [1, () => (1n << BigInt(width - 1)) - BigInt(this.between(0, 1))],
      [1, () => bit() - BigInt(this.between(0, 1))],
      [1, () => -bit()],
      [1, () => this.bits(this.between(1, width))],
    );
    return BigInt.asUintN(width, value);
  }
}
