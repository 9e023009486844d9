// Multiplies out the words of an entry: each `{...}` is an axis, and `@name` stands for a definition's words.

import { parse } from 'node:path';
import { MAX_WORDS, type Word } from '../run/word-list.js';
import { errorAt, suggestion } from '../support/diagnostics.js';
import { LIMITS } from '../support/limits.js';
import type { Location } from '../support/source.js';
import { filesLike } from './patterns.js';

export const MAX_RUNS = 100_000;
export const TOO_MANY_RUNS = `the list has more than ${MAX_RUNS} runs`;
/** Definitions, or named axes, that name each other twice over grow exponentially. */
const MAX_USES = 1000;
const MAX_VALUE_LENGTH = 10_000;
/** What `{out}` becomes, until the run's folder is known. Unicode keeps it for such use, so no text has it. */
export const OUT = '\ufdd3';

/** One choice for every axis. */
export interface Variant {
  readonly words: readonly Word[];
  readonly labels: readonly string[];
}

interface Choices extends Variant {
  /** Those of the axes that have names. */
  readonly values: ReadonlyMap<string, string>;
  /** How often a definition or the value of a named axis has been used. */
  readonly uses: number;
}

interface Value {
  readonly text: string;
  readonly label: string;
}

/** Escaped characters, and those in the names of files, hide as noncharacters until the end. */
const SPECIAL = '{},';
const HIDDEN = '\ufdd0\ufdd1\ufdd2';
const hide = (text: string): string => text.replace(/[{},]/g, (char) => HIDDEN[SPECIAL.indexOf(char)]);
const show = (text: string): string =>
  text.replace(/[\ufdd0-\ufdd2]/g, (char) => SPECIAL[HIDDEN.indexOf(char)]);

/** As in a shell, `08..10` keeps its leading zeros. */
function rangeOf(from: string, to: string, loc: Location | undefined): Value[] {
  const [first, last] = [Number(from), Number(to)];
  if (!Number.isSafeInteger(last) || last < first) throw errorAt(loc, 'a range goes up, to 2^53 - 1 at most');
  if (last - first >= MAX_RUNS) throw errorAt(loc, TOO_MANY_RUNS);
  const digits = Math.min(from.length, String(Number.MAX_SAFE_INTEGER).length);
  return Array.from({ length: last - first + 1 }, (_, index) => {
    const text = String(first + index).padStart(digits, '0');
    return { text, label: text };
  });
}

function valuesIn(item: string, folder: string, loc: Location | undefined): Value[] {
  const [, from, to] = /^(\d+)\.\.(\d+)$/.exec(item) ?? [];
  if (from !== undefined) return rangeOf(from, to, loc);
  if (!item.includes('*')) return [{ text: item, label: show(item).replace(/^[-+@]+/, '') || 'none' }];
  return filesLike(show(item), folder, loc).map((path) => ({ text: hide(path), label: parse(path).name }));
}

function valuesOf(items: string, folder: string, loc: Location | undefined): Value[] {
  const values: Value[] = [];
  for (const item of items.split(',')) {
    for (const value of valuesIn(item, folder, loc)) values.push(value);
    if (values.length > MAX_RUNS) throw errorAt(loc, TOO_MANY_RUNS);
  }
  const areDistinct = new Set(values.map(({ label }) => label)).size === values.length;
  return areDistinct ? values : values.map(({ text }) => ({ text, label: show(text) }));
}

class Matrix {
  constructor(
    private readonly definitions: ReadonlyMap<string, readonly Word[]>,
    private readonly folder: string,
  ) {}

  /** `ahead` has the next word last. It recurses once for each axis. */
  *variants(ahead: Word[], choices: Choices): Generator<Variant> {
    const words = [...choices.words];
    let { uses } = choices;
    for (let word = ahead.pop(); word; word = ahead.pop()) {
      const { loc } = word;
      const text = word.text.replace(/\\([{},])/g, (_, char: string) => hide(char));
      const braces = /\{([^{}]*)\}/.exec(text);
      const defined = text.startsWith('@') && this.definitions.get(text.slice(1));
      if (braces) {
        const [before, after] = [text.slice(0, braces.index), text.slice(braces.index + braces[0].length)];
        const put = (value: string): Word[] =>
          before || value || after ? [{ text: before + value + after, loc }] : [];
        const known = choices.values.get(braces[1]);
        if (known === undefined)
          return yield* this.axis(braces[1], loc, (value) => [...ahead, ...put(value)], {
            ...choices,
            words,
            uses,
          });
        if (++uses > MAX_USES) throw errorAt(loc, `an entry uses named axes more than ${MAX_USES} times`);
        ahead.push(...put(known));
      } else if (defined) {
        if (++uses > MAX_USES) throw errorAt(loc, `'${text}' uses itself, or too many other definitions`);
        if (words.length + ahead.length + defined.length > MAX_WORDS)
          throw errorAt(loc, `a run has more than ${MAX_WORDS} arguments`);
        for (const part of defined.toReversed()) ahead.push(part);
      } else if (/[{}]/.test(text)) {
        throw errorAt(
          loc,
          "this brace has no partner; an axis has no spaces in it, and '\\{' is a plain brace",
        );
      } else words.push({ text: show(text), loc });
    }
    yield { words, labels: choices.labels };
  }

  private *axis(
    inside: string,
    loc: Location | undefined,
    aheadWith: (value: string) => Word[],
    choices: Choices,
  ): Generator<Variant> {
    const { labels, values } = choices;
    const [, name, items = inside] = /^(\w+)=(.*)$/s.exec(inside) ?? [];
    if (name === undefined && /^\w*$/.test(inside))
      throw errorAt(loc, `no earlier axis is named '${inside}'${suggestion(inside, values.keys())}`);
    if (name !== undefined && items.length > MAX_VALUE_LENGTH)
      throw errorAt(loc, `the values of '{${name}}' have more than ${MAX_VALUE_LENGTH} characters`);
    if (values.has(name)) throw errorAt(loc, `'{${name}}' already has a value`);
    if (labels.length === LIMITS.recursion)
      throw errorAt(loc, `an entry has more than ${LIMITS.recursion} axes`);
    for (const { text, label } of valuesOf(items, this.folder, loc)) {
      yield* this.variants(aheadWith(text), {
        ...choices,
        labels: [...labels, name === undefined ? label : `${name}=${label}`],
        values: name === undefined ? values : new Map([...values, [name, text]]),
      });
    }
  }
}

/** The last axis changes fastest. Patterns of files start from `folder`. */
export function variantsOf(
  words: readonly Word[],
  definitions: ReadonlyMap<string, readonly Word[]>,
  folder: string,
): Iterable<Variant> {
  const nothing = { words: [], labels: [], values: new Map([['out', OUT]]), uses: 0 };
  return new Matrix(definitions, folder).variants(words.toReversed(), nothing);
}
