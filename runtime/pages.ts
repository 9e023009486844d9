// Copies of the state in pages, which share those that have not changed.

import type { Pages, SavedCell, Snapshot } from './snapshot.js';
import { cellLimbs, limbCount, unitBytes, type Cell } from './state.js';

export const PAGE_BYTES = 4096;

const ZEROS = new Uint8Array(PAGE_BYTES);

/** A page that equals its counterpart in `earlier` is that one. */
export function pagesOf(state: Uint8Array, earlier: Pages = []): Pages {
  const bytes = Buffer.from(state.buffer, state.byteOffset, state.length);
  const pages: (Uint8Array | undefined)[] = [];
  for (let from = 0; from < bytes.length; from += PAGE_BYTES) {
    const to = Math.min(from + PAGE_BYTES, bytes.length);
    const old = earlier[pages.length];
    if (old && bytes.compare(old, 0, old.length, from, to) === 0) pages.push(old);
    else pages.push(bytes.compare(ZEROS, 0, to - from, from, to) === 0 ? undefined : state.slice(from, to));
  }
  return pages;
}

/** Copies `length` bytes from byte `from` of the pages to byte `at` of a target that has zeros there. */
export function copyOut(pages: Pages, from: number, length: number, target: Uint8Array, at = 0): void {
  for (let done = 0; done < length;) {
    const start = (from + done) % PAGE_BYTES;
    const count = Math.min(length - done, PAGE_BYTES - start);
    const page = pages[(from + done - start) / PAGE_BYTES];
    if (page && count > 16) target.set(page.subarray(start, start + count), at + done);
    else if (page) for (let byte = 0; byte < count; byte++) target[at + done + byte] = page[start + byte];
    done += count;
  }
}

/** The reverse, which makes the pages that it needs. */
export function copyIn(pages: (Uint8Array | undefined)[], at: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    const start = (at + done) % PAGE_BYTES;
    const count = Math.min(bytes.length - done, PAGE_BYTES - start);
    const page = (pages[(at + done - start) / PAGE_BYTES] ??= new Uint8Array(PAGE_BYTES));
    page.set(bytes.subarray(done, (done += count)), start);
  }
}

/** Makes all zeros. Memory that was never written stays untouched, so the system need not provide it. */
export function clear(state: Uint8Array): void {
  const bytes = Buffer.from(state.buffer, state.byteOffset, state.length);
  for (let from = 0; from < bytes.length; from += PAGE_BYTES) {
    const to = Math.min(from + PAGE_BYTES, bytes.length);
    if (bytes.compare(ZEROS, 0, to - from, from, to) !== 0) state.fill(0, from, to);
  }
}

export function wordBytes(cell: Pick<Cell, 'width' | 'depth'>): number {
  return limbCount(cell.width) * unitBytes(cell);
}

/** The bytes of `count` words from `first` on, the least significant first. */
export function bytesOf(pages: Pages, cell: SavedCell, first = 0, count = cell.depth): Uint8Array {
  const size = wordBytes(cell);
  const bytes = new Uint8Array(count * size);
  copyOut(pages, 4 * cell.offset + first * size, bytes.length, bytes);
  return bytes;
}

/** A number of up to four bytes that lies in one limb. */
export function smallAt(pages: Pages, from: number, size = 4): number {
  const page = pages[Math.floor(from / PAGE_BYTES)];
  let value = 0;
  for (let byte = size - 1; page && byte >= 0; byte--) value = value * 256 + page[(from % PAGE_BYTES) + byte];
  return value;
}

/** Whether two cells of one shape hold the same. */
export function isSameContent(pages: Pages, cell: SavedCell, others: Pages, other: SavedCell): boolean {
  const length = 4 * cellLimbs(cell);
  for (let done = 0; done < length;) {
    const [from, to] = [4 * cell.offset + done, 4 * other.offset + done];
    const [start, otherStart] = [from % PAGE_BYTES, to % PAGE_BYTES];
    const count = Math.min(length - done, PAGE_BYTES - Math.max(start, otherStart));
    const [a, b] = [
      pages[(from - start) / PAGE_BYTES] ?? ZEROS,
      others[(to - otherStart) / PAGE_BYTES] ?? ZEROS,
    ];
    done += count;
    if (a === b && (start === otherStart || a === ZEROS)) continue;
    if (
      count > 64 &&
      Buffer.compare(a.subarray(start, start + count), b.subarray(otherStart, otherStart + count)) !== 0
    )
      return false;
    for (let byte = 0; count <= 64 && byte < count; byte++)
      if (a[start + byte] !== b[otherStart + byte]) return false;
  }
  return true;
}

export function wordOf(pages: Pages, cell: SavedCell, word = 0): bigint {
  const [size, from] = [wordBytes(cell), 4 * cell.offset + word * wordBytes(cell)];
  if (size <= 4) return BigInt(smallAt(pages, from, size));
  return BigInt(`0x${Buffer.from(bytesOf(pages, cell, word, 1).reverse()).toString('hex')}`);
}

/** The runs of a cell's words, each of about a page, that are not all zeros. */
export function* filledRuns(pages: Pages, cell: SavedCell): Generator<[first: number, bytes: Uint8Array]> {
  const step = Math.ceil(PAGE_BYTES / wordBytes(cell));
  for (let first = 0; first < cell.depth; first += step) {
    const count = Math.min(step, cell.depth - first);
    const from = 4 * cell.offset + first * wordBytes(cell);
    const end = Math.ceil((from + count * wordBytes(cell)) / PAGE_BYTES);
    if (!pages.slice(Math.floor(from / PAGE_BYTES), end).some(Boolean)) continue;
    const bytes = bytesOf(pages, cell, first, count);
    if (bytes.some((byte) => byte !== 0)) yield [first, bytes];
  }
}

export function isZero(pages: Pages, cell: SavedCell): boolean {
  return filledRuns(pages, cell).next().done === true;
}

/** Nothing if the snapshot has no such register or memory. */
export function valueIn({ design, pages }: Snapshot, name: string, word = 0): bigint | undefined {
  const cell = design.cells.get(name);
  return cell && wordOf(pages, cell, word);
}
