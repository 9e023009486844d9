// Guesses the transform between two versions of a design from the names and sizes of their state.

import type { CellShape } from '../../../runtime/snapshot.js';
import { splitsOf } from '../../../runtime/state.js';
import { addTo } from '../../support/lists.js';
import { familyOf, isPublic, LINK_PART, type Shapes } from '../shape.js';
import { patternOf, renamed, ruleFor, wildcardsIn, type Step } from '../transform.js';

/** Pairs of names that one round compares, at most. Past that an edit is a rewrite, and a guess is worth little. */
const MAX_PAIRS = 200_000;
/** How alike two names must be if more than the name has changed. */
const ALIKE = 0.6;

type Guess = Extract<Step, { kind: 'rename' | 'move' }>;

interface Candidate {
  /** Without the ending of a link's part, and with wildcards if all that they fit have changed alike. */
  readonly name: string;
  readonly scope: string;
  readonly leaf: string;
  /** Only those of one kind can be each other. */
  readonly kind: string;
  readonly size: string;
}

export function sizeText({ width, depth }: CellShape): string {
  return depth > 1 ? `${depth}x${width}` : `${width}`;
}

/** The patterns of some names, and their scopes with and without wildcards. */
class Outline {
  private readonly parts = new Set<string>();
  private readonly scopes = new Map<string, string>();

  add(name: string): void {
    const dot = name.lastIndexOf('.');
    this.parts.add(
      dot < 0 ? patternOf(name) : this.addScope(name.slice(0, dot)) + patternOf(name.slice(dot)),
    );
  }

  has(part: string): boolean {
    return this.parts.has(part) || this.scopes.has(part);
  }

  /** Gives its pattern. */
  private addScope(scope: string): string {
    const known = this.scopes.get(scope);
    if (known !== undefined) return known;
    for (const part of [scope, ...[...splitsOf(scope)].map(([head]) => head)]) {
      this.scopes.set(part, patternOf(part));
      this.parts.add(patternOf(part));
    }
    return patternOf(scope);
  }
}

/** Dice's coefficient of the pairs of letters, from 0 to 1. */
function likeness(a: string, b: string): number {
  const [first, second] = [a, b].map((name) => {
    const text = `^${name.toLowerCase()}$`;
    return new Set(Array.from({ length: text.length - 1 }, (_, at) => text.slice(at, at + 2)));
  });
  return (2 * [...first].filter((pair) => second.has(pair)).length) / (first.size + second.size);
}

/** One version's state, as far as the other has no counterpart for it yet. */
class Side {
  readonly left = new Map<string, CellShape>();
  private readonly paired = new Outline();

  /** `shared` outlines the names that both versions have. */
  constructor(
    cells: Shapes,
    others: Shapes,
    private readonly shared: () => Outline,
  ) {
    for (const [name, cell] of cells) if (isPublic(cell) && !others.has(name)) this.left.set(name, cell);
  }

  pair(name: string): void {
    this.left.delete(name);
    this.paired.add(name);
  }

  candidates(wild: boolean): Candidate[] {
    const found = new Map<string, Candidate>();
    for (const [full, cell] of this.left) {
      const part = cell.role === 'link' ? (LINK_PART.exec(full)?.[0] ?? '') : '';
      if (cell.role === 'link' && !['$token', '$held', '$first'].includes(part)) continue;
      const label = wild ? this.label(full) : full;
      const name = label.slice(0, label.length - part.length);
      const dot = name.lastIndexOf('.');
      const kind = [cell.role, part, cell.depth > 1, wildcardsIn(name), familyOf(cell)].join();
      found.set(label, {
        name,
        scope: name.slice(0, Math.max(dot, 0)),
        leaf: name.slice(dot + 1),
        kind,
        size: sizeText(cell),
      });
    }
    return [...found.values()];
  }

  /** Whether nothing in a scope has a counterpart. */
  isWhole(scope: string): boolean {
    return scope !== '' && !this.isKept(scope);
  }

  /** The fewest names that cover what is left. */
  cover(): string[] {
    const outermost = (name: string): string =>
      [...splitsOf(name)].find(([scope]) => this.isWhole(scope))?.[0] ?? name;
    return [...new Set([...this.left.keys()].map((name) => this.label(outermost(name))))];
  }

  private label(name: string): string {
    const pattern = patternOf(name);
    return this.isKept(pattern) ? name : pattern;
  }

  private isKept(part: string): boolean {
    return this.paired.has(part) || this.shared().has(part);
  }
}

function pairsOf(
  olds: Candidate[],
  news: Candidate[],
  keyOf: (item: Candidate) => string,
): [Candidate, Candidate][] {
  const groups = new Map<string, Candidate[]>();
  for (const item of news) addTo(groups, keyOf(item), item);
  const pairs: [Candidate, Candidate][] = [];
  for (const old of olds) {
    if (pairs.length > MAX_PAIRS) return [];
    for (const item of groups.get(keyOf(old)) ?? []) pairs.push([old, item]);
  }
  return pairs;
}

/** The best first, each name at most once. Of equals, those that were declared first. */
function choose(kind: 'rename' | 'move', scored: { from: string; to: string; score: number }[]): Guess[] {
  const [froms, tos] = [new Set<string>(), new Set<string>()];
  return scored
    .sort((a, b) => b.score - a.score)
    .filter(({ from, to }) => !froms.has(from) && !tos.has(to) && froms.add(from) && tos.add(to))
    .map(({ from, to }) => ({ kind, from, to, guessed: true }));
}

/** Each register that is in a scope that went and in one that came votes for that move. */
function guessMoves(before: Side, after: Side, wild: boolean): Guess[] {
  const votes = new Map<string, { from: string; to: string; score: number }>();
  const keyOf = ({ leaf, kind }: Candidate): string => `${leaf} ${kind}`;
  for (const [old, now] of pairsOf(before.candidates(wild), after.candidates(wild), keyOf)) {
    const [froms, tos] = [old.scope.split('.'), now.scope.split('.')];
    const canClimb = (): boolean =>
      before.isWhole(froms.slice(0, -1).join('.')) && after.isWhole(tos.slice(0, -1).join('.'));
    while (froms.at(-1) === tos.at(-1) && canClimb()) [froms, tos].forEach((path) => path.pop());
    const [from, to] = [froms.join('.'), tos.join('.')];
    if (!before.isWhole(from) || !after.isWhole(to)) continue;
    const vote = votes.get(`${from} ${to}`) ?? { from, to, score: likeness(from, to) / 4 };
    vote.score += old.size === now.size ? 1 : 0.5;
    votes.set(`${from} ${to}`, vote);
  }
  return choose('move', [...votes.values()]);
}

/** In one scope, the same size or a like name will do. Between scopes it takes the same name and size. */
function guessRenames(before: Side, after: Side, wild: boolean, moves: readonly Step[]): Guess[] {
  const chain = [moves];
  const moved = (scope: string): string => renamed(chain, scope.replaceAll('[*]', '[0]')) ?? scope;
  const olds = before.candidates(wild).map((old) => ({
    ...old,
    scope: old.scope.includes('[*]') ? patternOf(moved(old.scope)) : moved(old.scope),
  }));
  const news = after.candidates(wild);
  const near = pairsOf(olds, news, ({ scope, kind }) => `${scope} ${kind}`).flatMap(([old, now]) => {
    const score = likeness(old.leaf, now.leaf) + Number(old.size === now.size);
    return score >= ALIKE ? [{ from: old.name, to: now.name, score }] : [];
  });
  const far = pairsOf(olds, news, ({ leaf, kind, size }) => `${leaf} ${kind} ${size}`).map(([old, now]) => ({
    from: old.name,
    to: now.name,
    score: 1 + ALIKE + likeness(old.scope, now.scope) / 4,
  }));
  return choose('rename', [...near, ...far]);
}

/** Without `mayGuess`, what has no namesake is deleted or created. */
export function guessSteps(olds: Shapes, news: Shapes, mayGuess = true): Step[] {
  const namesakes = [...olds]
    .filter(([name, cell]) => isPublic(cell) && news.has(name))
    .map(([name]) => name);
  let outline: Outline | undefined;
  const shared = (): Outline => {
    if (outline) return outline;
    outline = new Outline();
    for (const name of namesakes) outline.add(name);
    return outline;
  };
  const [before, after] = [new Side(olds, news, shared), new Side(news, olds, shared)];
  const pairs = namesakes.map((name) => [name, name]);
  let steps: Step[] = [];
  /** A step with wildcards may pair nothing, if the two versions have other indices. */
  const adopt = (more: readonly Guess[]): void => {
    const all = [...steps, ...more];
    const useful = new Set<string | undefined>();
    for (const name of more.length > 0 ? before.left.keys() : []) {
      const to = renamed([all], name);
      if (to === undefined || !after.left.has(to)) continue;
      useful.add(ruleFor(all, name));
      pairs.push([name, to]);
      before.pair(name);
      after.pair(to);
    }
    steps = [...steps, ...more.filter(({ from }) => useful.has(from))];
  };
  for (const wild of mayGuess ? [true, false] : []) adopt(guessMoves(before, after, wild));
  for (const wild of mayGuess ? [true, false] : []) adopt(guessRenames(before, after, wild, steps));

  const resized = new Map<string, Step>();
  for (const [old, name] of pairs) {
    const [a, b] = [olds.get(old) as CellShape, news.get(name) as CellShape];
    if (a.width === b.width && a.depth === b.depth) continue;
    const step = { kind: 'resize', name: patternOf(name), from: sizeText(a), to: sizeText(b) } as const;
    resized.set(JSON.stringify(step), step);
  }
  const deleted = before.cover().map((name): Step => ({ kind: 'delete', name }));
  const created = after.cover().map((name): Step => ({ kind: 'create', name }));
  return [...steps, ...resized.values(), ...deleted, ...created];
}
