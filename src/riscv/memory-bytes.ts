// A memory of little-endian words, read and written as bytes.

import type { MemoryHandle } from '../api/types.js';

function wordBytes(memory: MemoryHandle, word: number): Buffer {
  const digits = memory.getBig(word).toString(16);
  return Buffer.from(digits.padStart(memory.width / 4, '0'), 'hex').reverse();
}

export function readBytes(memory: MemoryHandle, offset: number, length: number): Buffer {
  const size = memory.width / 8;
  const words: Buffer[] = [];
  for (let word = Math.floor(offset / size); word * size < offset + length; word++) {
    words.push(wordBytes(memory, word));
  }
  return Buffer.concat(words).subarray(offset % size, (offset % size) + length);
}

export function writeBytes(memory: MemoryHandle, offset: number, bytes: Buffer): void {
  const size = memory.width / 8;
  for (let word = Math.floor(offset / size); word * size < offset + bytes.length; word++) {
    const start = word * size - offset;
    if (size <= 4 && start >= 0 && start + size <= bytes.length) {
      memory.set(word, bytes.readUIntLE(start, size));
    } else {
      const merged = wordBytes(memory, word);
      bytes.copy(merged, Math.max(0, -start), Math.max(0, start));
      memory.set(word, BigInt(`0x${merged.reverse().toString('hex')}`));
    }
  }
}
