// Gathers what a design prints into larger writes.

const MAX_PENDING = 1 << 16;
/** A long run shows its output at least this often, in milliseconds. */
const MAX_DELAY = 50;

export class Output {
  private pending = '';
  private flushedAt = 0;

  constructor(
    private readonly write: (bytes: Buffer) => void = (bytes): void => void process.stdout.write(bytes),
  ) {}

  /** One byte a character. */
  print(bytes: string): void {
    this.pending += bytes;
    if (this.pending.length >= MAX_PENDING || performance.now() - this.flushedAt > MAX_DELAY) this.flush();
  }

  flush(): void {
    if (this.pending === '') return;
    const bytes = Buffer.from(this.pending, 'latin1');
    this.pending = '';
    this.flushedAt = performance.now();
    this.write(bytes);
  }
}
