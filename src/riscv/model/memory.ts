// What the model knows of a 64-bit address space: the bytes that were loaded into it or stored.

const PAGE_BITS = 8n;
const PAGE_BYTES = 256;
const UNKNOWN = -1;

/** Both ends included. */
export type AddressRange = readonly [first: bigint, last: bigint];

export class KnownMemory {
  /** By their number. Each element is a byte, or `UNKNOWN`. */
  readonly pages = new Map<bigint, Int16Array>();

  /** Others may change what is in `devices`, so it never becomes known. */
  constructor(private readonly devices: readonly AddressRange[] = []) {}

  /** Little-endian. Nothing unless every byte is known. */
  read(address: bigint, bytes: number): bigint | undefined {
    if (bytes === 8) {
      const [low, high] = [this.read(address, 4), this.read(address + 4n, 4)];
      return low === undefined || high === undefined ? undefined : (high << 32n) | low;
    }
    const value = this.readNumber(address, bytes);
    return value === undefined ? undefined : BigInt(value);
  }

  /** For at most four bytes. */
  readNumber(address: bigint, bytes: number): number | undefined {
    let page = this.pages.get(address >> PAGE_BITS);
    let at = Number(address & 0xffn);
    let value = 0;
    for (let index = 0; index < bytes; index++, at++) {
      if (at === PAGE_BYTES) [page, at] = [this.pages.get((address >> PAGE_BITS) + 1n), 0];
      if (!page || page[at] === UNKNOWN) return undefined;
      value |= page[at] << (8 * index);
    }
    return value >>> 0;
  }

  /** With no value, the bytes become unknown. */
  write(address: bigint, bytes: number, value: bigint | undefined): void {
    for (let index = 0n; index < bytes; index++)
      this.set(address + index, value === undefined ? UNKNOWN : Number((value >> (8n * index)) & 0xffn));
  }

  load(address: bigint, bytes: Uint8Array): void {
    bytes.forEach((byte, index) => this.set(address + BigInt(index), byte));
  }

  /** Replaces all that is known. The pages may come from a run with other devices. */
  adopt(pages: ReadonlyMap<bigint, Int16Array>): void {
    this.pages.clear();
    for (const [number, page] of pages) {
      const start = number << PAGE_BITS;
      this.pages.set(number, page);
      for (const [first, last] of this.devices)
        page.fill(UNKNOWN, Math.max(0, Number(first - start)), Math.max(0, Number(last + 1n - start)));
    }
  }

  private set(address: bigint, byte: number): void {
    for (const [first, last] of this.devices) if (first <= address && address <= last) return;
    let page = this.pages.get(address >> PAGE_BITS);
    if (!page) this.pages.set(address >> PAGE_BITS, (page = new Int16Array(PAGE_BYTES).fill(UNKNOWN)));
    page[Number(address & 0xffn)] = byte;
  }
}
