// A set of whole numbers that takes little room where they lie close together, as the nodes of a graph do.

export class NumberSet {
  /** A bit for each number, 32 to a word. */
  private readonly words = new Map<number, number>();

  has(number: number): boolean {
    return ((this.words.get(Math.floor(number / 32)) ?? 0) & (1 << (number & 31))) !== 0;
  }

  /** Gives whether it is new. */
  add(number: number): boolean {
    const at = Math.floor(number / 32);
    const before = this.words.get(at) ?? 0;
    const after = before | (1 << (number & 31));
    if (after === before) return false;
    this.words.set(at, after);
    return true;
  }
}
