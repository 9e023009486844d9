// Merges words that simulation cannot tell apart and the solver proves equal, operands first. Above them the two
// designs' logic is then identical, which spares the solver the multipliers and dividers that it cannot match.

import { Random } from '../formula/random.js';
import type { Term, Terms } from '../formula/terms.js';
import { emptyAssignment, valuate } from '../formula/valuation.js';
import type { Answer, Deadline, Prover } from '../solver/prover.js';

const SAMPLES = 48;
/** The values that all samples together may have room for. */
const MAX_VALUES = 8_000_000;
/** A pair that takes longer is left to the goals themselves. */
const PAIR_MS = 1000;
/** Wiring, which is identical once its operands are. */
const WIRING: ReadonlySet<string> = new Set(['slice', 'sext', 'write', 'table']);

/** In a formula of more terms than this, a pair is first tried on its last few operations alone. */
const LARGE = 5000;
const WINDOW = 32;

/** The youngest operations of a term, on free variables in place of all below. If that is never 1, nor is the term. */
function windowOn(terms: Terms, root: Term): Term {
  const inside: Term[] = [];
  const border = new Set([root]);
  while (border.size > 0 && inside.length < WINDOW) {
    const term = [...border].reduce((a, b) => Math.max(a, b));
    border.delete(term);
    inside.push(term);
    for (const arg of terms.nodes[term].args) if (terms.nodes[arg].args.length > 0) border.add(arg);
  }
  const copies = new Map([...border].map((term) => [term, terms.variable(`$cut${term}`, terms.width(term))]));
  for (const term of inside.reverse()) {
    const node = terms.nodes[term];
    const args = node.args.map((arg) => copies.get(arg) ?? arg);
    copies.set(term, terms.rebuild(node, args));
  }
  return copies.get(root) as Term;
}

export class Sweeper {
  /** By the term that says that two words differ. */
  private readonly isEqual = new Map<Term, boolean>();

  constructor(
    private readonly terms: Terms,
    private readonly prover: Prover,
  ) {}

  /** Gives terms with the values of the roots. */
  async sweep(roots: readonly Term[], deadline: Deadline): Promise<Term[]> {
    const { terms } = this;
    const cone = terms.cone(roots);
    const random = new Random();
    const samples: bigint[][] = [];
    while (samples.length < SAMPLES && this.hasRoom(samples) && (await this.prover.hasTime(deadline)))
      samples.push(valuate(terms, cone, emptyAssignment(), random.value));
    const seen = new Map<string, Term[]>();
    const copies = new Map<Term, Term>();
    const copyOf = (term: Term): Term => copies.get(term) as Term;
    const compared = samples.length;
    for (const term of cone.sort((a, b) => a - b)) {
      const node = terms.nodes[term];
      copies.set(term, terms.rebuild(node, node.args.map(copyOf)));
      if (node.width === 1 || WIRING.has(node.op) || terms.addressWidth(term) !== undefined) continue;
      const values = samples.slice(0, compared).map((sample) => sample[term]);
      if (values.every((value) => value === values[0])) continue;
      const signature = `${node.width} ${values.join()}`;
      const earlier = seen.get(signature) ?? [];
      const twin = earlier.find((other) => samples.every((sample) => sample[other] === sample[term]));
      if (twin !== undefined && (await this.merges(copyOf(twin), copyOf(term), cone, samples, deadline)))
        copies.set(term, copyOf(twin));
      else seen.set(signature, [...earlier, term]);
    }
    return roots.map(copyOf);
  }

  private hasRoom(samples: readonly bigint[][]): boolean {
    return samples.length * this.terms.nodes.length < MAX_VALUES;
  }

  /** Values that tell the two apart are added to the samples. */
  private async merges(
    a: Term,
    b: Term,
    cone: readonly Term[],
    samples: bigint[][],
    deadline: Deadline,
  ): Promise<boolean> {
    const differs = this.terms.differs(a, b);
    const known = this.isEqual.get(differs);
    if (known !== undefined) return known;
    const ask = (goal: Term): Promise<Answer> =>
      this.prover.satisfy(this.terms, goal, Math.min(deadline, performance.now() + PAIR_MS));
    const isLocal = cone.length > LARGE && (await ask(windowOn(this.terms, differs))) === 'never';
    const answer = isLocal ? 'never' : await ask(differs);
    if (answer === 'unknown') return false;
    if (answer !== 'never' && this.hasRoom(samples)) samples.push(valuate(this.terms, cone, answer));
    this.isEqual.set(differs, answer === 'never');
    return answer === 'never';
  }
}
