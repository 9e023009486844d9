// Writes small ELF executables, following the layouts in the System V ABI.

import { join } from 'node:path';
import { tempFolder } from '../support/oracles.js';

interface Program {
  readonly bits?: 32 | 64;
  readonly address: number;
  readonly bytes: readonly number[];
  readonly zeros?: number;
  readonly tohost?: number;
}

/** Little-endian fields, each a size in bytes and a value. */
function record(...fields: (readonly [number, number])[]): Buffer {
  return Buffer.concat(
    fields.map(([size, value]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size)),
  );
}

// prettier-ignore
export function elfBytes({ bits = 32, address, bytes, zeros = 0, tohost }: Program): Buffer {
  const word = bits / 8;
  const [programHeader, sections, symbols, names, contents] = [64, 128, 320, 384, 400];
  const section = (type: number, offset: number, size: number, link: number) =>
    record([4, 0], [4, type], [word, 0], [word, 0], [word, offset], [word, size], [4, link]);
  const place = [[word, contents], [word, 0], [word, address], [word, bytes.length], [word, bytes.length + zeros]] as const;
  const symbol = bits === 32
    ? record([4, 1], [4, tohost ?? 0], [4, 8], [1, 0x11], [1, 0], [2, 1])
    : record([4, 1], [1, 0x11], [1, 0], [2, 1], [8, tohost ?? 0], [8, 8]);

  const file = Buffer.alloc(contents + bytes.length);
  file.write(`\x7fELF${bits === 32 ? '\x01' : '\x02'}\x01\x01`, 'latin1');
  file.set(record([2, 2], [2, 243], [4, 1], [word, address], [word, programHeader], [word, sections], [4, 0],
    [2, 64], [2, 56], [2, 1], [2, 64], [2, 3]), 16);
  file.set(bits === 32 ? record([4, 1], ...place) : record([4, 1], [4, 7], ...place), programHeader);
  file.set(section(2, symbols, tohost === undefined ? 0 : symbol.length, 2), sections + 64);
  file.set(section(3, names, 8, 0), sections + 128);
  file.set(symbol, symbols);
  file.write('\0tohost\0', names);
  file.set(bytes, contents);
  return file;
}

/** The path of a file that lasts for the running test. */
export function elfFile(content: Program | Uint8Array): string {
  return join(
    tempFolder({ 'program.elf': content instanceof Uint8Array ? content : elfBytes(content) }),
    'program.elf',
  );
}
