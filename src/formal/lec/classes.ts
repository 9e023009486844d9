// A guess at which bits of state always agree, and which memories. Each state that is seen splits it further.

import { listIn } from '../../support/lists.js';
import type { Term, Terms } from '../formula/terms.js';

/** One bit of a state variable, or a one-bit function of the state. */
export interface Atom {
  /** In the system's terms. */
  readonly term: Term;
  readonly bit: number;
  /** Its value in the first state. Atoms of one class that start unequal are each other's inverse. */
  readonly first: boolean;
}

/** A term's value, in a state. Of a memory, that of one word. */
export type Values = (term: Term) => bigint;

/** Neighbouring bits of a term that follow those of another. */
interface Run {
  readonly offset: number;
  width: number;
  readonly leader: Atom;
  readonly isInverse: boolean;
}

/** Gives the same list if no class splits, which is what most states lead to. */
function split<Member>(classes: Member[][], keyOf: (member: Member) => unknown): Member[][] {
  const isWhole = (members: readonly Member[]): boolean => {
    const key = keyOf(members[0]);
    return members.every((member) => keyOf(member) === key);
  };
  if (classes.every(isWhole)) return classes;
  return classes.flatMap((members) => {
    if (isWhole(members)) return [members];
    const parts = new Map<unknown, Member[]>();
    for (const member of members) {
      const key = keyOf(member);
      listIn(parts, key).push(member);
    }
    return [...parts.values()].filter((part) => part.length > 1);
  });
}

export class Classes {
  private knownWords: readonly Term[] | undefined;

  /**
   * The first of a class leads it. Constants come before all else, then the bits of variables in ascending order,
   * then functions. So a word that equals another is led by that word as a whole.
   */
  constructor(
    private bits: Atom[][],
    private memories: Term[][],
  ) {}

  /** The terms that a class has bits of. */
  words(): readonly Term[] {
    return (this.knownWords ??= [...new Set(this.bits.flat().map(({ term }) => term))]);
  }

  arrays(): Term[] {
    return this.memories.flat();
  }

  /** Gives whether anything was split. `words` has one word of each memory, at one address. */
  refine(values: Values, words?: Values): boolean {
    const { bits, memories } = this;
    const digits = new Map(this.words().map((term) => [term, values(term).toString(2)]));
    const hasFlipped = ({ term, bit, first }: Atom): boolean =>
      (digits.get(term)?.at(-1 - bit) === '1') !== first;
    this.bits = split(bits, hasFlipped);
    if (this.bits !== bits) this.knownWords = undefined;
    if (words) this.memories = split(memories, words);
    return this.bits !== bits || this.memories !== memories;
  }

  /**
   * What the classes say of a state, in which `copy` gives each of the system's terms: for each term with bits that
   * follow others, its value if they do, and whether they don't.
   */
  claims(run: Terms, copy: (term: Term) => Term): Map<Term, { readonly value: Term; readonly fails: Term }> {
    const claims = [...this.runs()].map(([term, runs]) => {
      const actual = copy(term);
      const [parts, faults]: Term[][] = [[], []];
      let end = 0;
      for (const { offset, width, leader, isInverse } of runs) {
        const led = run.slice(copy(leader.term), leader.bit, width);
        const expected = isInverse ? run.not(led) : led;
        if (offset > end) parts.push(run.slice(actual, end, offset - end));
        parts.push(expected);
        faults.push(run.differs(run.slice(actual, offset, width), expected));
        end = offset + width;
      }
      if (end < run.width(actual)) parts.push(run.slice(actual, end, run.width(actual) - end));
      return [term, { value: run.concat(parts), fails: run.any(faults) }] as const;
    });
    return new Map(claims);
  }

  /** For each memory that follows another, that one. */
  leaders(): Map<Term, Term> {
    return new Map(
      this.memories.flatMap(([leader, ...rest]) => rest.map((memory) => [memory, leader] as const)),
    );
  }

  private runs(): Map<Term, Run[]> {
    const followers = this.bits.flatMap(([leader, ...rest]) => rest.map((atom) => ({ atom, leader })));
    const runs = new Map<Term, Run[]>();
    for (const { atom, leader } of followers.sort((a, b) => a.atom.bit - b.atom.bit)) {
      const isInverse = atom.first !== leader.first;
      const own = runs.get(atom.term) ?? [];
      const last = own.at(-1);
      const continues =
        last?.leader.term === leader.term &&
        last.isInverse === isInverse &&
        last.offset + last.width === atom.bit &&
        last.leader.bit + last.width === leader.bit;
      if (continues) last.width++;
      else own.push({ offset: atom.bit, width: 1, leader, isInverse });
      runs.set(atom.term, own);
    }
    return runs;
  }
}
