// Splits the text of a `$readmemh` or `$readmemb` file into addresses and words.

import { SluiceError } from '../errors.js';
import { RUN_LIMITS } from '../limits.js';
import { parseDigits } from './conversions.js';

/** What a character is, where it is not a digit's value. */
const [UNDERSCORE, SPACE, OTHER] = [16, 17, 18];

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[\da-f]/i.test(character)) return parseInt(character, 16);
  if (/[xz?]/i.test(character)) return 0;
  if (character === '_') return UNDERSCORE;
  return /\s/.test(character) ? SPACE : OTHER;
});

export class ImageReader {
  /** Of the last token. */
  value = 0n;
  private start = 0;
  private next = 0;

  /** `caller` says who reads the file, for messages. */
  constructor(
    private readonly path: string,
    private readonly text: string,
    private readonly radix: 2 | 16,
    private readonly caller: string,
  ) {}

  read(): 'word' | 'address' | 'end' {
    this.skipBlanks();
    this.start = this.next;
    if (this.next >= this.text.length) return 'end';
    const isAddress = this.text[this.next] === '@';
    if (isAddress) this.next++;
    this.value = this.number(isAddress ? 16 : this.radix);
    return isAddress ? 'address' : 'word';
  }

  /** A message about the last token, with both its place and the caller's. */
  describe(severity: string, message: string): string {
    let line = 1;
    let lineStart = 0;
    for (let at = this.text.indexOf('\n'); at >= 0 && at < this.start; at = this.text.indexOf('\n', at + 1)) {
      line++;
      lineStart = at + 1;
    }
    return `${this.path}:${line}:${this.start - lineStart + 1}: ${severity}: ${message} (${this.caller})`;
  }

  error(message: string): SluiceError {
    return new SluiceError(this.describe('error', message));
  }

  private classAt(index: number): number {
    if (index >= this.text.length) return SPACE;
    const code = this.text.charCodeAt(index);
    return code < CLASSES.length ? CLASSES[code] : OTHER;
  }

  private skipBlanks(): void {
    const { text } = this;
    while (this.next < text.length) {
      if (this.classAt(this.next) === SPACE) this.next++;
      else if (text[this.next] !== '/') return;
      else if (text[this.next + 1] === '/') this.next = text.indexOf('\n', this.next) + 1 || text.length;
      else if (text[this.next + 1] === '*') this.skipComment();
      else return;
    }
  }

  private skipComment(): void {
    this.start = this.next;
    const end = this.text.indexOf('*/', this.next + 2);
    if (end < 0) throw this.error('this comment has no end');
    this.next = end + 2;
  }

  private number(radix: number): bigint {
    const first = this.next;
    let end = first;
    let value = 0;
    let kind = this.classAt(end);
    for (; kind < radix || kind === UNDERSCORE; kind = this.classAt(++end)) {
      if (kind !== UNDERSCORE) value = value * radix + kind;
    }
    if (end === first || (kind !== SPACE && !'/@'.includes(this.text[end]))) {
      this.start = end;
      const found = end < this.text.length ? JSON.stringify(this.text[end]) : 'the end of the file';
      throw this.error(`expected a ${radix === 2 ? 'binary' : 'hex'} digit, and found ${found}`);
    }
    if (end - first > RUN_LIMITS.fieldLength)
      throw this.error(`this number has more than ${RUN_LIMITS.fieldLength} digits`);
    this.next = end;
    if (value <= Number.MAX_SAFE_INTEGER) return BigInt(value);
    return parseDigits(this.text.slice(first, end), radix === 2 ? 'b' : 'h');
  }
}
