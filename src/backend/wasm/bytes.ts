// The building blocks of WebAssembly's binary format.

export class Bytes {
  private buffer = new Uint8Array(256);
  private length = 0;

  get view(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): this {
    this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  /** LEB128. */
  unsigned(value: number): this {
    for (; value > 0x7f; value = Math.floor(value / 0x80)) this.byte((value & 0x7f) | 0x80);
    return this.byte(value);
  }

  /** Signed LEB128, of a 32-bit integer. */
  signed(value: number): this {
    for (; value >= 0x40 || value < -0x40; value >>= 7) this.byte((value & 0x7f) | 0x80);
    return this.byte(value & 0x7f);
  }

  signedLong(value: bigint): this {
    for (; value >= 0x40n || value < -0x40n; value >>= 7n) this.byte(Number(value & 0x7fn) | 0x80);
    return this.signed(Number(value));
  }

  raw(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** With their length in front. */
  sized(bytes: ArrayLike<number>): this {
    return this.unsigned(bytes.length).raw(bytes);
  }

  text(text: string): this {
    return this.sized(Buffer.from(text));
  }

  vector<Item>(items: readonly Item[], write: (item: Item, index: number) => void): this {
    this.unsigned(items.length);
    items.forEach(write);
    return this;
  }

  section(id: number, write: (contents: Bytes) => void): this {
    const contents = new Bytes();
    write(contents);
    return this.byte(id).sized(contents.view);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
