// Runs code down all of its run-time paths at once, and joins what they did into muxes.
//
// All that a path can change is in cells. A path is a frame, which journals its writes so that they can be taken
// back for the next path. Frames are also opened and closed without recursion, for `elif`, `while` and `ret`.

import type { Expression } from '../../../lnast/tree.js';
import { and, FALSE, not, ref, TRUE, valueOf } from '../../../lnast/build.js';
import { choose, chooseNode, zeroLike, type Choice } from '../values/choice.js';
import { spend } from '../values/effort.js';
import { greatest, least, within } from '../values/integers.js';
import {
  Fault,
  mapIntegers,
  NEVER,
  NOTHING,
  type Fact,
  type Integer,
  type Interval,
  type Value,
} from '../values/value.js';
import type { Netlist } from './netlist.js';

/** Links of a chain of conditions or muxes between two nets. Without the nets, each use would walk the whole chain. */
const MAX_CHAIN = 16;

export class Cell {
  /** Out of scope, so no join needs it. A function that escaped from the scope may still read it. */
  isClosed = false;
  joins = 0;

  /** `unset` is what it holds after a join, for the paths that never set it. */
  constructor(
    readonly name: string,
    public value?: Value,
    readonly unset: 'zero' | 'any' = 'zero',
  ) {}
}

/** What a path did. */
export interface Outcome {
  readonly writes: ReadonlyMap<Cell, Value>;
  /** That it did not abort. */
  readonly ok: Expression;
  readonly value: Value;
}

const SKIPPED: Outcome = { writes: new Map(), ok: TRUE, value: NOTHING };

/** The condition of a path, and what the path taken instead did. */
interface Fork {
  readonly condition: Expression;
  readonly other: Outcome;
}

interface Frame {
  /** That this path is taken, and that no `try` around it aborts. */
  path: Expression;
  /** That control gets to the start of this path. */
  readonly reached: Expression;
  ok: Expression;
  readonly before: Map<Cell, Value | undefined>;
  readonly forget: (() => void)[];
  /** For `ascend`. */
  readonly fork?: Fork;
}

type Arms<Item> = readonly (readonly [arm: number, item: Item])[];

export class Flow {
  private readonly frames: Frame[] = [{ path: TRUE, reached: TRUE, ok: TRUE, before: new Map(), forget: [] }];
  /** What the conditions of this path tell of nodes: read as unsigned, and as signed. */
  private readonly known = [new Map<Expression, Interval>(), new Map<Expression, Interval>()];

  private okLinks = 0;

  constructor(private readonly netlist: Netlist) {}

  private get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  /** The number of run-time conditions around the code. */
  get depth(): number {
    return this.frames.length - 1;
  }

  get path(): Expression {
    return this.frame.path;
  }

  /** That this path has not aborted so far: a chain in program order. */
  get ok(): Expression {
    return this.frame.ok;
  }

  get isNarrowing(): boolean {
    return this.known.some(({ size }) => size > 0);
  }

  set(cell: Cell, value: Value): void {
    const { before } = this.frame;
    if (this.depth > 0 && !before.has(cell)) before.set(cell, cell.value);
    cell.value = value;
  }

  /** Aborts unless `ready`. Gives the condition that this is what stops the path. */
  require(ready: Expression): Expression {
    const { frame } = this;
    const blocked = and(and(frame.reached, frame.ok), not(ready));
    this.extendOk(ready);
    return blocked;
  }

  /** The value, with what this path knows of it. */
  narrowed(value: Integer): Integer {
    const fact = this.known[Number(value.min < 0n)].get(value.node);
    if (!fact) return value;
    const [min, max] = [greatest(value.min, fact.min), least(value.max, fact.max)];
    if (min > max || (min === value.min && max === value.max)) return value;
    const narrower = within(value.node, { min, max }, value.size);
    return value.min < 0n && min >= 0n ? this.narrowed(narrower) : narrower;
  }

  /** Runs code whose prints and assertions happen whichever path is taken. */
  always<Result>(body: () => Result): Result {
    const { frame } = this;
    const { path } = frame;
    frame.path = TRUE;
    const result = body();
    frame.path = path;
    return result;
  }

  /** Runs the path on which the condition holds, and takes back what it did. */
  branch(condition: Expression, facts: readonly Fact[], body: () => Value): Outcome {
    this.enter(condition, condition, facts);
    return this.leave(body());
  }

  /** Runs a `try`, and goes on along the path on which it aborted. Gives whether there is such a path. */
  attempt(body: () => Value): boolean {
    const succeeds = this.netlist.declare('net', 'try_ok', 1);
    this.enter(ref(succeeds), TRUE, []);
    const outcome = this.leave(body());
    this.netlist.drive(succeeds, outcome.ok);
    if (outcome.ok.op === 'const') {
      for (const [cell, value] of outcome.writes) this.set(cell, value);
      return false;
    }
    this.descend(not(ref(succeeds)), [], { ...outcome, ok: TRUE });
    return true;
  }

  /** Goes on along the path on which the condition holds, until `ascend` joins it with the other. */
  descend(condition: Expression, facts: readonly Fact[], other: Outcome = SKIPPED): void {
    this.enter(condition, condition, facts, { condition, other });
  }

  /** Joins the paths that `descend` opened below this depth. `value` is that of the innermost. */
  ascend(depth: number, value: Value): Value {
    if (this.depth - depth > MAX_CHAIN) return this.ascendFar(depth, value);
    while (this.depth > depth) value = this.joinFork(value);
    return value;
  }

  /** Runs each arm of a multi-way branch that can be taken. */
  cases(
    choice: Choice,
    arms: readonly number[],
    body: (arm: number) => Value,
    factsOf?: (arm: number) => readonly Fact[],
  ): Value {
    const outcomes = arms.map((arm) => {
      const condition = chooseNode(choice, [[arm, TRUE]], FALSE);
      return [arm, this.branch(condition, factsOf?.(arm) ?? [], () => body(arm))] as const;
    });
    return this.join(choice, outcomes);
  }

  private joinFork(value: Value, keep?: (cell: Cell, value: Value) => void): Value {
    const { condition, other } = this.frame.fork as Fork;
    const outcomes = [
      [0, this.leave(value)],
      [1, other],
    ] as const;
    return this.join({ selector: condition }, outcomes, keep);
  }

  /**
   * If each arm of a long chain writes a cell of its own, a mux for each cell at each fork would be quadratic. So a
   * joined value waits for the next fork that touches its cell, and passes those between with one mux.
   */
  private ascendFar(depth: number, value: Value): Value {
    const conditions = this.frames.slice(depth + 1).map(({ fork }) => (fork as Fork).condition);
    const allOfFirst = [TRUE];
    const reaches = (level: number): Expression => {
      for (let at = allOfFirst.length; at <= level - depth; at++) {
        const all = and(allOfFirst[at - 1], conditions[at - 1]);
        allOfFirst.push(at % MAX_CHAIN === 0 ? this.netlist.named(all, 'path') : all);
      }
      return allOfFirst[level - depth];
    };
    const waiting = new Map<Cell, { readonly joined: Value; readonly level: number }>();
    const settle = (cell: Cell): void => {
      const entry = waiting.get(cell);
      if (!entry) return;
      waiting.delete(cell);
      const { joined, level } = entry;
      const hasPassed = level > this.depth;
      this.set(
        cell,
        hasPassed ? this.joined(cell, { selector: reaches(level) }, [[0, joined]], false) : joined,
      );
    };
    while (this.depth > depth) {
      const { before, fork } = this.frame;
      [...before.keys(), ...(fork as Fork).other.writes.keys()].forEach(settle);
      value = this.joinFork(value, (cell, joined) => waiting.set(cell, { joined, level: this.depth }));
    }
    [...waiting.keys()].forEach(settle);
    return value;
  }

  private extendOk(condition: Expression): void {
    const { frame } = this;
    if (valueOf(condition) === 1n) return;
    frame.ok = and(frame.ok, condition);
    if (++this.okLinks % MAX_CHAIN === 0) frame.ok = this.netlist.named(frame.ok, 'ok');
  }

  private enter(taken: Expression, tried: Expression, facts: readonly Fact[], fork?: Fork): void {
    const outer = this.frame;
    const shortened = (chain: Expression): Expression =>
      this.frames.length % MAX_CHAIN === 0 ? this.netlist.named(chain, 'path') : chain;
    const path = shortened(and(outer.path, taken));
    const reached = shortened(and(and(outer.reached, outer.ok), tried));
    this.frames.push({
      path,
      reached,
      ok: TRUE,
      before: new Map(),
      forget: facts.map((fact) => this.learn(fact)),
      fork,
    });
  }

  private learn({ node, signed, min, max }: Fact): () => void {
    const known = this.known[Number(signed)];
    const old = known.get(node);
    known.set(node, old ? { min: greatest(min, old.min), max: least(max, old.max) } : { min, max });
    return () => void (old ? known.set(node, old) : known.delete(node));
  }

  private leave(value: Value): Outcome {
    const { before, ok, forget } = this.frames.pop() as Frame;
    for (const undo of forget.reverse()) undo();
    const writes = new Map<Cell, Value>();
    for (const [cell, old] of before) {
      if (cell.isClosed) continue;
      writes.set(cell, cell.value as Value);
      cell.value = old;
    }
    return { writes, ok, value };
  }

  /** `keep` gets each cell that an arm wrote, and its joined value. */
  private join(
    choice: Choice,
    outcomes: Arms<Outcome>,
    keep = (cell: Cell, value: Value): void => this.set(cell, value),
  ): Value {
    const written = new Map<Cell, [number, Value][]>();
    for (const [arm, { writes }] of outcomes) {
      for (const [cell, value] of writes) {
        const picks = written.get(cell) ?? written.set(cell, []).get(cell);
        picks?.push([arm, value]);
      }
    }
    for (const [cell, picks] of written)
      keep(cell, this.joined(cell, choice, picks, picks.length === outcomes.length));
    const oks = outcomes.map(([arm, { ok }]) => [arm, ok] as const);
    this.extendOk(chooseNode(choice, oks, TRUE));
    return valueOfPaths(choice, outcomes);
  }

  private joined(cell: Cell, choice: Choice, picks: Arms<Value>, isComplete: boolean): Value {
    const last = picks[picks.length - 1][1];
    spend(2 * picks.length);
    const rest = isComplete ? last : (cell.value ?? (cell.unset === 'any' ? last : zeroLike(last)));
    try {
      const value = choose(choice, picks, rest);
      if (++cell.joins % MAX_CHAIN !== 0) return value;
      return mapIntegers(value, (leaf) => ({ ...leaf, node: this.netlist.named(leaf.node, 'joined') }));
    } catch (error) {
      throw error instanceof Fault
        ? new Fault(`'${cell.name}' differs from path to path: ${error.message}`)
        : error;
    }
  }
}

/** Most branches are statements, so values that cannot be joined are an error only where one is used. */
function valueOfPaths(choice: Choice, outcomes: Arms<Outcome>): Value {
  const picks = outcomes
    .map(([arm, { value }]) => [arm, value] as const)
    .filter(([, value]) => value !== NEVER);
  if (picks.length === 0) return NEVER;
  const [, missing] = picks.find(([, { kind }]) => kind === 'nothing') ?? [];
  if (missing) return missing === NOTHING ? PARTIAL : missing;
  try {
    return choose(choice, picks, picks[picks.length - 1][1]);
  } catch (error) {
    if (error instanceof Fault) return { kind: 'nothing', reason: error.message };
    throw error;
  }
}

const PARTIAL: Value = { kind: 'nothing', reason: "this gives no value on some path; is an 'else' missing?" };
