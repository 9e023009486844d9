// Copies registers and memories from a snapshot into a build, and says what does not arrive whole.

import { Field } from '../../../runtime/field.js';
import { clear, copyOut, filledRuns, isZero, smallAt, wordBytes, wordOf } from '../../../runtime/pages.js';
import type { Pages, SavedCell, SavedDesign, Snapshot } from '../../../runtime/snapshot.js';
import { Block, cellLimbs } from '../../../runtime/state.js';
import { isSameShape, numberOf, wordMap, type Correspondence } from './correspondence.js';
import { sizeText } from '../transforms/guess.js';
import { localsOf } from '../inventory/processes.js';
import { isNamed, isPublic } from '../shape.js';
import { givenValues, patternOf, renamed } from '../transform.js';

type Note = (message: string) => void;

/** Lines of one kind, at most. */
const MAX_LINES = 12;

/** Up to this size a loop is quicker than a copy. */
const SMALL_LIMBS = 8;

/** Notes of one kind. Cells that differ only in their indices share a line. */
class Lines {
  private readonly groups = new Map<string, { readonly text: string; count: number }>();

  add(name: string, describe: () => string): void {
    const group = this.groups.get(patternOf(name));
    if (group) group.count++;
    else this.groups.set(patternOf(name), { text: this.groups.size < MAX_LINES ? describe() : '', count: 1 });
  }

  /** `rest` completes "N more ...". */
  tell(note: Note, rest: string): void {
    const groups = [...this.groups.values()];
    for (const { text, count } of groups.slice(0, MAX_LINES))
      note(count > 1 ? `${text} (and ${count - 1} more like it)` : text);
    const more = groups.slice(MAX_LINES).reduce((sum, { count }) => sum + count, 0);
    if (more > 0) note(`${more} more ${rest}`);
  }
}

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
  let lost = 0;
  for (let word = 0; word < from.depth; word++) {
    const at = wordIn(word);
    if (at >= 0 && target.readNumber(at) !== 0) target.writeNumber(0, at);
  }
  for (const [first, bytes] of filledRuns(pages, from)) {
    const block = new Block(Math.ceil(bytes.length / 4));
    block.bytes.set(bytes);
    const source = new Field(block, { ...from, offset: 0 });
    for (let word = 0; word < bytes.length / wordBytes(from); word++) {
      const value = numberOf(source.read(word), from);
      const at = wordIn(first + word);
      if (at >= 0) target.write(value, at);
      if (value !== (at < 0 ? 0n : numberOf(target.read(at), { ...to, type: from.type }))) lost++;
    }
  }
  return lost;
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

/** The state already has the first values of the new design, which cells without a source keep. Old cells that are not `used` are reported. */
export function transfer(
  snapshot: Snapshot,
  design: SavedDesign,
  state: Block,
  { sources, chain }: Correspondence,
  note: Note,
  used: ReadonlySet<string> = new Set(),
): void {
  const { pages, design: old } = snapshot;
  const [resized, dropped, created] = [new Lines(), new Lines(), new Lines()];
  const [locals, newLocals] = [localsOf(old), localsOf(design)];
  const given = givenValues(chain);
  const unsimulated = new Set([...old.absent.keys()].map((name) => renamed(chain, name)));
  for (const [name, cell] of design.cells) {
    const source = sources.get(name);
    const from = source === undefined ? undefined : old.cells.get(source);
    if (from && isSameShape(from, cell)) copyCell(pages, from, state, cell);
    else if (from) {
      const lost = resize(pages, from, state, cell);
      const loss =
        lost === 0
          ? ''
          : from.depth > 1
            ? `; ${lost} of its words do not fit`
            : `; ${contentOf(pages, from)} cut to fit`;
      const change =
        sizeText(from) === sizeText(cell)
          ? 'has other bounds'
          : `is resized from ${sizeText(from)} to ${sizeText(cell)} bits`;
      if (isPublic(cell) || (cell.role === 'hidden' && lost > 0))
        resized.add(lost > 0 ? `${name} lost` : name, () => `'${name}' ${change}${loss}`);
    } else if (cell.role === 'hidden') {
      if (!newLocals.has(name) && hasOlderSibling(name, used)) created.add(name, () => shifted(name));
    } else if (isNamed(cell)) {
      const value = given(name);
      const field = new Field(state, cell);
      for (let word = 0; value !== undefined && word < cell.depth; word++) field.write(value, word);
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
    if (cell.role === 'hidden' && !locals.has(name) && hasOlderSibling(name, used))
      dropped.add(`${name} shifts`, () => shifted(name));
    const matters = isNamed(cell) || (cell.role === 'hidden' && !locals.has(name) && !isZero(pages, cell));
    if (matters) dropped.add(name, () => `'${name}' is gone; ${contentOf(pages, cell)} dropped`);
  }
  resized.tell(note, 'are resized');
  dropped.tell(note, 'are gone, and their values are dropped');
  created.tell(note, 'start at their initial values');
}
