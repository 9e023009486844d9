// Quick 64-bit hashes of plain values, to tell whether parts of two designs are the same. They resist no attack.

/** Keys that say where something came from or point to another graph, and so are no part of what it does. */
const IGNORED: ReadonlySet<string> = new Set(['loc', 'graph']);

export class Fingerprint {
  low = 0x811c9dc5 | 0;
  high = 0x1b873593;
  /** The tables of `case` statements, each of which many nodes share. */
  private tables: Map<unknown, number> | undefined;

  add(value: unknown): this {
    if (typeof value === 'number' || typeof value === 'boolean') this.mix(Number(value));
    else if (typeof value === 'string') this.addText(value);
    else if (typeof value === 'bigint') this.addText(value.toString(16));
    else if (Array.isArray(value)) {
      for (const item of value) this.add(item);
      this.mix(~value.length);
    } else if (value) {
      for (const key in value) {
        const item = (value as Record<string, unknown>)[key];
        if (item === undefined || IGNORED.has(key)) continue;
        this.mix(key.charCodeAt(0) + (key.length << 8));
        if (key === 'table') this.addTable(item);
        else this.add(item);
      }
    }
    return this;
  }

  toString(): string {
    return hexOf(this.high, this.low);
  }

  private addText(text: string): void {
    for (let index = 0; index < text.length; index++) this.mix(text.charCodeAt(index));
    this.mix(~text.length);
  }

  private addTable(table: unknown): void {
    const number = (this.tables ??= new Map()).get(table) as number | undefined;
    if (number !== undefined) return this.mix(number);
    this.tables.set(table, this.tables.size);
    this.add(table);
  }

  private mix(word: number): void {
    const low = Math.imul(this.low ^ word, 0x9e3779b1);
    const high = Math.imul(this.high + low, 0x85ebca6b);
    this.low = low ^ (low >>> 15);
    this.high = high ^ (high >>> 13);
  }
}

export function hexOf(...words: number[]): string {
  return words.map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}

export function fingerprint(...values: unknown[]): string {
  return new Fingerprint().add(values).toString();
}
