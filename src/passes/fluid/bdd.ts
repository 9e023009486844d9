// Reduced ordered binary decision diagrams, within a budget of work. Nothing here knows of hardware.
//
// Operations recurse once for each variable on a path, so the number of variables is limited too.

/** A Boolean function. Equal functions of one `Diagrams` are equal numbers. */
export type Bdd = number;

export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

/** Thrown when the budget is spent. */
export class TooHard extends Error {}

const MAX_VARIABLES = 1500;
const TERMINAL = 2 ** 30;
const CACHE_SIZE = 2 ** 14;
/** In place of a third operand, these tell the cached operations from `ite`. */
const [CONSTRAIN, EXISTS] = [-1, -2];

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

export class Diagrams {
  /** For each node: the variable that it tests, lower numbers first, and what it is when that is 0 and 1. */
  readonly tests: number[] = [TERMINAL, TERMINAL];
  readonly lows: Bdd[] = [FALSE, TRUE];
  readonly highs: Bdd[] = [FALSE, TRUE];
  private readonly chained: Bdd[] = [FALSE, FALSE];
  private readonly buckets = new Int32Array(4 * CACHE_SIZE);
  private readonly cache = new Int32Array(4 * CACHE_SIZE);
  private variables = 0;

  /** `steps` is the number of results that may be worked out. */
  constructor(private steps: number) {}

  /** The number of a new variable, which is tested after all the others. */
  addVariable(): number {
    if (this.variables === MAX_VARIABLES) throw new TooHard();
    return this.variables++;
  }

  node(variable: number, low: Bdd = FALSE, high: Bdd = TRUE): Bdd {
    if (low === high) return low;
    const { tests, lows, highs, chained, buckets } = this;
    const bucket = hash(variable, low, high) & (buckets.length - 1);
    for (let f = buckets[bucket]; f !== FALSE; f = chained[f]) {
      if (lows[f] === low && highs[f] === high && tests[f] === variable) return f;
    }
    lows.push(low);
    highs.push(high);
    chained.push(buckets[bucket]);
    return (buckets[bucket] = tests.push(variable) - 1);
  }

  /** If `f` then `g` else `h`. */
  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f === TRUE || g === h) return g;
    if (f === FALSE) return h;
    if (g === TRUE && h === FALSE) return f;
    const known = this.recall(f, g, h);
    if (known >= 0) return known;
    const top = Math.min(this.tests[f], this.tests[g], this.tests[h]);
    const low = this.ite(this.low(f, top), this.low(g, top), this.low(h, top));
    const high = this.ite(this.high(f, top), this.high(g, top), this.high(h, top));
    return this.remember(f, g, h, this.node(top, low, high));
  }

  not(f: Bdd): Bdd {
    return this.ite(f, FALSE, TRUE);
  }

  and(f: Bdd, g: Bdd): Bdd {
    return this.ite(f, g, FALSE);
  }

  or(f: Bdd, g: Bdd): Bdd {
    return this.ite(f, TRUE, g);
  }

  xor(f: Bdd, g: Bdd): Bdd {
    return this.ite(f, this.not(g), g);
  }

  /**
   * Coudert and Madre's generalized cofactor: `f` at the nearest point where `care` holds. It commutes with every
   * operation, and gives equal results exactly for functions that agree wherever `care` holds. That is not `FALSE`.
   */
  constrain(f: Bdd, care: Bdd): Bdd {
    if (care === TRUE || f <= TRUE) return f;
    const known = this.recall(f, care, CONSTRAIN);
    if (known >= 0) return known;
    const top = Math.min(this.tests[f], this.tests[care]);
    const [lowCare, highCare] = [this.low(care, top), this.high(care, top)];
    const low = lowCare === FALSE ? undefined : this.constrain(this.low(f, top), lowCare);
    const high = highCare === FALSE ? undefined : this.constrain(this.high(f, top), highCare);
    const result = low === undefined || high === undefined ? (low ?? high) : this.node(top, low, high);
    return this.remember(f, care, CONSTRAIN, result as Bdd);
  }

  /** Whether `f` holds for some values of the variables in `cube`, which is their conjunction. */
  exists(f: Bdd, cube: Bdd): Bdd {
    const top = this.tests[f];
    while (this.tests[cube] < top) cube = this.highs[cube];
    if (cube === TRUE) return f;
    const known = this.recall(f, cube, EXISTS);
    if (known >= 0) return known;
    const [low, high] = [this.exists(this.lows[f], cube), this.exists(this.highs[f], cube)];
    return this.remember(
      f,
      cube,
      EXISTS,
      this.tests[cube] === top ? this.or(low, high) : this.node(top, low, high),
    );
  }

  /** The nodes of `f` that test a variable, each after those that it leads to. */
  nodesOf(f: Bdd): Bdd[] {
    const found = new Set(f > TRUE ? [f] : []);
    for (const node of found) {
      if (this.lows[node] > TRUE) found.add(this.lows[node]);
      if (this.highs[node] > TRUE) found.add(this.highs[node]);
    }
    this.spend(found.size);
    return [...found].sort((a, b) => a - b);
  }

  /** Makes something else of `f`, from its ends up. */
  translate<T>(f: Bdd, ends: readonly [no: T, yes: T], decide: (variable: number, low: T, high: T) => T): T {
    const made = new Map(ends.entries());
    for (const node of this.nodesOf(f))
      made.set(
        node,
        decide(this.tests[node], made.get(this.lows[node]) as T, made.get(this.highs[node]) as T),
      );
    return made.get(f) as T;
  }

  spend(steps: number): void {
    if ((this.steps -= steps) < 0) throw new TooHard();
  }

  private low(f: Bdd, variable: number): Bdd {
    return this.tests[f] === variable ? this.lows[f] : f;
  }

  private high(f: Bdd, variable: number): Bdd {
    return this.tests[f] === variable ? this.highs[f] : f;
  }

  /** -1 if it is not known. */
  private recall(a: Bdd, b: Bdd, c: number): Bdd {
    const { cache } = this;
    const at = 4 * (hash(a, b, c) & (CACHE_SIZE - 1));
    return cache[at] === a && cache[at + 1] === b && cache[at + 2] === c ? cache[at + 3] : -1;
  }

  private remember(a: Bdd, b: Bdd, c: number, result: Bdd): Bdd {
    const { cache } = this;
    const at = 4 * (hash(a, b, c) & (CACHE_SIZE - 1));
    this.spend(1);
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = c;
    return (cache[at + 3] = result);
  }
}
