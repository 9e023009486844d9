// Reads a file of recipes. docs/transforms.md has the format.

import { existsSync } from 'node:fs';
import { errorAt, readSource, suggestion, type SluiceError } from '../../../support/diagnostics.js';
import type { Location, SourceFile } from '../../../support/source.js';

export interface Word {
  readonly text: string;
  readonly loc: Location;
}

export type Step = { readonly loc: Location } & (
  | { readonly kind: 'merge'; readonly result?: Word; readonly stages: readonly Word[] }
  | { readonly kind: 'insert' | 'remove'; readonly link: Word; readonly count: number }
  | { readonly kind: 'collapse' }
);

/** Steps on the same pipes. With no scope, on the outermost. */
export interface Section {
  readonly scope?: Word;
  readonly steps: Step[];
}

/** Registers that one step may add to a link. */
const MAX_COUNT = 1000;
/** Of one recipe. Each makes a new pipe of the whole pipe. */
const MAX_STEPS = 1000;

const FORMS = {
  merge: 'merge(A, B)',
  insert: 'insert(LINK) or insert(LINK, COUNT)',
  remove: 'remove(LINK) or remove(LINK, COUNT)',
  collapse: 'collapse()',
};

function isMark({ text }: Word): boolean {
  return '(),='.includes(text);
}

function parseStep(words: readonly Word[]): Step {
  const result = words[1]?.text === '=' && !isMark(words[0]) ? words[0] : undefined;
  const [{ text: kind, loc } = words[1], open, ...rest] = words.slice(result ? 2 : 0);
  if (!Object.hasOwn(FORMS, kind)) {
    const known = ['recipe', 'in', ...Object.keys(FORMS)];
    throw errorAt(loc, `expected one of ${known.join(', ')}, not '${kind}'${suggestion(kind, known)}`);
  }
  const wrong = (): SluiceError => errorAt(loc, `this is written ${FORMS[kind as keyof typeof FORMS]}`);
  const isList = rest.slice(0, -1).every((word, at) => (at % 2 === 1 ? word.text === ',' : !isMark(word)));
  if (open?.text !== '(' || rest.at(-1)?.text !== ')' || !isList) throw wrong();
  const args = rest.filter((word) => !isMark(word));
  if (kind === 'merge' && args.length >= 2) return { kind, result, stages: args, loc };
  if (result && kind !== 'merge') throw errorAt(result.loc, `only a merge gives something to name`);
  if (kind === 'collapse' && args.length === 0) return { kind, loc };
  if ((kind !== 'insert' && kind !== 'remove') || args.length < 1 || args.length > 2) throw wrong();
  const count = args.length === 1 ? 1 : /^\d+$/.test(args[1].text) ? Number(args[1].text) : 0;
  if (count < 1 || count > MAX_COUNT)
    throw errorAt(args[1].loc, `a count of registers is from 1 to ${MAX_COUNT}`);
  return { kind, link: args[0], count, loc };
}

function* linesOf(file: SourceFile): Generator<Word[]> {
  for (const line of file.text.matchAll(/[^\n]+/g)) {
    const code = line[0].split(/#|\/\//, 1)[0];
    const words = [...code.matchAll(/[(),=]|[^\s(),=]+/g)].map(({ 0: text, index }) => ({
      text,
      loc: { file, offset: line.index + index },
    }));
    if (words.length > 0) yield words;
  }
}

/** The steps before the first `recipe` line are the recipe with no name. */
function parseRecipes(file: SourceFile): Map<string, Section[]> {
  const recipes = new Map<string, Section[]>();
  let sections: Section[] | undefined;
  let steps = 0;
  for (const words of linesOf(file)) {
    const [{ text: keyword, loc }, name] = words;
    const isHeading = (keyword === 'recipe' || keyword === 'in') && name?.text !== '=';
    if (isHeading && (words.length !== 2 || isMark(name)))
      throw errorAt(loc, `this is written ${keyword === 'in' ? 'in PIPE' : 'recipe NAME'}`);
    if (isHeading && keyword === 'recipe') {
      if (recipes.has(name.text)) throw errorAt(name.loc, `there is already a recipe '${name.text}'`);
      recipes.set(name.text, (sections = [{ steps: [] }]));
      steps = 0;
      continue;
    }
    if (!sections) recipes.set('', (sections = [{ steps: [] }]));
    if (isHeading) sections.push({ scope: name, steps: [] });
    else if (++steps > MAX_STEPS) throw errorAt(loc, `this recipe has more than ${MAX_STEPS} steps`);
    else sections[sections.length - 1].steps.push(parseStep(words));
  }
  return recipes;
}

/** `choice` is `FILE:NAME`, or `FILE` for its only recipe or the one with no name. */
export function readRecipe(choice: string): Section[] {
  const [, path = choice, name] =
    (existsSync(choice) ? undefined : /^(.{2,}):([^:/\\]+)$/s.exec(choice)) ?? [];
  const recipes = parseRecipes(readSource(path));
  const names = [...recipes.keys()];
  const sections = recipes.get(name ?? (names.length === 1 ? names[0] : ''));
  if (sections) return sections.filter(({ steps }) => steps.length > 0);
  const list = names.filter(Boolean).join(', ');
  if (name !== undefined)
    throw errorAt(
      undefined,
      `'${path}' has no recipe '${name}'${suggestion(name, names) || (list && `; it has ${list}`)}`,
    );
  if (names.length === 0) throw errorAt(undefined, `'${path}' has no recipe`);
  throw errorAt(undefined, `'${path}' has the recipes ${list}; choose one, as in '${path}:${names[0]}'`);
}
