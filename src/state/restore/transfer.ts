// Copies registers and memories from a snapshot into a build, and says what does not arrive whole.

import { Field } from '../../../runtime/field.js';
import { clear, copyOut, filledRuns, isZero, smallAt, wordBytes, wordOf } from '../../../runtime/pages.js';
import type { Pages, SavedCell, SavedDesign, Snapshot } from '../../../runtime/snapshot.js';
import { Block, cellLimbs } from '../../../runtime/state.js';
import { formatCount } from '../../run/figures.js';
import { errorAt, type SluiceError } from '../../support/diagnostics.js';
import { isSameShape, numberOf, startsAlike, wordMap, type Correspondence } from './correspondence.js';
import { sizeText } from '../transforms/guess.js';
import { localsOf } from '../inventory/processes.js';
import { isNamed, isPublic } from '../shape.js';
import { Lines, type Note } from './notes.js';
import { givenValues, renamed } from '../transform.js';

/** Up to this size a loop is quicker than a copy. */
const SMALL_LIMBS = 8;

export function copyCell(pages: Pages, from: SavedCell, state: Block, to: SavedCell): void {
  const length = cellLimbs(to);
  const start = 4 * from.offset;
  if (length <= SMALL_LIMBS) {
    for (let limb = 0; limb < length; limb++)
      state.limbs[to.offset + limb] = smallAt(pages, start + 4 * limb);
    return;
  }
  clear(state.bytes.subarray(4 * to.offset, 4 * (to.offset + length)));
  copyOut(pages, start, 4 * length, state.bytes, 4 * to.offset);
}

/** Gives how many words do not keep their values. */
function resize(pages: Pages, from: SavedCell, state: Block, to: SavedCell): number {
  const target = new Field(state, to);
  const wordIn = wordMap(from, to);
  const resized = { type: from.type, width: to.width };
  let lost = 0;
  for (let word = 0; word < from.depth; word++) {
    const at = wordIn(word);
    if (at >= 0 && target.readNumber(at) !== 0) target.writeNumber(0, at);
  }
  const isCopied = startsAlike(from, to);
  for (const [first, bytes] of filledRuns(pages, from)) {
    if (isCopied && first + bytes.length / wordBytes(from) <= to.depth) {
      state.bytes.set(bytes, 4 * to.offset + first * wordBytes(to));
      continue;
    }
    const block = new Block(Math.ceil(bytes.length / 4));
    block.bytes.set(bytes);
    const source = new Field(block, { ...from, offset: 0 });
    for (let word = 0; word < bytes.length / wordBytes(from); word++) {
      if (source.readNumber(word) === 0) continue;
      const value = numberOf(source.read(word), from);
      const at = wordIn(first + word);
      if (at >= 0) target.write(value, at);
      if (at < 0 || value !== numberOf(BigInt.asUintN(to.width, value), resized)) lost++;
    }
  }
  return lost;
}

/** Gives every word the value of a `create` step. */
function fill(state: Block, name: string, cell: SavedCell, value: bigint): void {
  const { width, depth, type } = cell;
  const refuse = (why: string): SluiceError =>
    errorAt(undefined, `the transform history gives '${name}' the value ${value}, but ${why}`);
  if (type === 'string' || type === 'real') throw refuse(`that is a ${type}`);
  if (value !== BigInt.asUintN(width, value) && value !== BigInt.asIntN(width, value))
    throw refuse(`that has only ${formatCount(width, 'bit')}`);
  const field = new Field(state, cell);
  for (let word = 0; word < depth; word++) field.write(value, word);
}

/** A process's variables go with it, and hidden text is a literal or a step in working one out. */
function isHiddenState(name: string, { role, type }: SavedCell, locals: ReadonlySet<string>): boolean {
  return role === 'hidden' && type !== 'string' && !locals.has(name);
}

/** Hidden registers of one kind, such as those of `$past`, are told apart only by their order in the source. */
function hasOlderSibling(name: string, names: ReadonlySet<string>): boolean {
  return /\$\$\d+$/.test(name) && names.has(name.replace(/\d+$/, '0'));
}

function shifted(name: string): string {
  return `the hidden registers '${name.replace(/\d+$/, '*')}' have changed in number, so some may hold each other's values until they are next written`;
}

function contentOf(pages: Pages, cell: SavedCell): string {
  if (cell.depth > 1) return isZero(pages, cell) ? 'its words, all 0, are' : `its ${cell.depth} words are`;
  return cell.width > 64 || cell.type === 'string' || cell.type === 'real'
    ? 'its value is'
    : `its value, ${numberOf(wordOf(pages, cell), cell)}, is`;
}

function resizeText(pages: Pages, from: SavedCell, to: SavedCell, lost: number): string {
  const [old, now] = [from, to].map(sizeText);
  const change = old === now ? 'has other bounds' : `is resized from ${old} to ${now} bits`;
  if (lost === 0) return change;
  return `${change}; ${from.depth > 1 ? `${lost} of its words do not fit` : `${contentOf(pages, from)} cut to fit`}`;
}

/** The state already has the first values of the new design, which `constants` and cells without a source keep. */
export function transfer(
  snapshot: Snapshot,
  design: SavedDesign,
  state: Block,
  { sources, chain }: Pick<Correspondence, 'sources' | 'chain'>,
  constants: ReadonlySet<string>,
  note: Note,
): void {
  const { pages, design: old } = snapshot;
  const [resized, dropped, created] = [new Lines(), new Lines(), new Lines()];
  const [locals, newLocals] = [localsOf(old), localsOf(design)];
  const used = new Set(sources.values());
  const given = givenValues(chain);
  const unsimulated = new Set([...old.absent.keys()].map((name) => renamed(chain, name)));
  for (const [name, cell] of design.cells) {
    if (constants.has(name)) continue;
    const source = sources.get(name);
    const from = source === undefined ? undefined : old.cells.get(source);
    if (from && isSameShape(from, cell)) copyCell(pages, from, state, cell);
    else if (from) {
      const lost = resize(pages, from, state, cell);
      if (isPublic(cell) || (cell.role === 'hidden' && lost > 0))
        resized.add(
          lost > 0 ? `${name} lost` : name,
          () => `'${name}' ${resizeText(pages, from, cell, lost)}`,
        );
    } else if (cell.role === 'hidden') {
      if (isHiddenState(name, cell, newLocals) && hasOlderSibling(name, used))
        created.add(name, () => shifted(name));
    } else if (isNamed(cell)) {
      const value = given(name);
      if (value !== undefined) fill(state, name, cell, value);
      const cause = unsimulated.has(name) ? "was not simulated (keep: 'outputs')" : 'is new';
      created.add(
        name,
        () =>
          `'${name}' ${cause}, and starts ${value === undefined ? 'at its initial value' : `at ${value}`}`,
      );
    }
  }
  for (const [name, cell] of used.size === old.cells.size ? [] : old.cells) {
    if (used.has(name) || design.absent.has(renamed(chain, name) ?? '')) continue;
    const isHidden = isHiddenState(name, cell, locals);
    if (isHidden && hasOlderSibling(name, used)) dropped.add(`${name} shifts`, () => shifted(name));
    const matters = isNamed(cell) || (isHidden && !isZero(pages, cell));
    if (matters) dropped.add(name, () => `'${name}' is gone; ${contentOf(pages, cell)} dropped`);
  }
  resized.tell(note, 'are resized');
  dropped.tell(note, 'are gone, and their values are dropped');
  created.tell(note, 'start at their initial values');
}
