// The module that is being built, and the progress of the whole compilation.

import { errorAt, SluiceError, type Warn } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import type { Reuse } from '../../../support/reuse.js';
import { formatLocation, type Location } from '../../../support/source.js';
import { constant, valueOf } from '../../../lnast/build.js';
import { Flow } from '../logic/flow.js';
import { Netlist } from '../logic/netlist.js';
import { xorshift } from '../logic/state.js';
import { spend } from '../values/effort.js';
import { Fault, type Interval } from '../values/value.js';

/** Expressions and statements inside each other, through calls too. It keeps the evaluator within the call stack. */
const MAX_DEPTH = 640;
const SHOWN_NOTES = 4;
const HINTED_WARNINGS = 20;

/** Where the compiler is. Nothing is unwound on a fault, so this then tells where the fault is. */
export class Progress {
  loc: Location | undefined;
  private depth = 0;
  private readonly warned = new Set<Location>();
  private random = constant(32, 0x9e3779b9);
  private readonly trail: { readonly note: string; readonly loc: Location }[] = [];

  constructor(
    private readonly sink: Warn,
    private readonly reuse?: Reuse,
  ) {}

  /** Once for each place, however often its code runs. `hint` may search all names, so only the first few get one. */
  warn(loc: Location, message: string, hint?: () => string): void {
    if (this.warned.has(loc)) return;
    this.warned.add(loc);
    this.sink(loc, message + (hint && this.warned.size <= HINTED_WARNINGS ? hint() : ''));
  }

  /** Gives the place to pass to `leave`. */
  enter(loc: Location): Location | undefined {
    const outer = this.loc;
    this.loc = loc;
    spend(1);
    if (++this.depth > MAX_DEPTH)
      throw new Fault(`expressions and calls are nested too deeply here: more than ${MAX_DEPTH} levels`);
    return outer;
  }

  leave(outer: Location | undefined): void {
    this.depth--;
    this.loc = outer;
  }

  /** Does something on behalf of a call, instance or import. */
  inside<Result>(note: string, loc: Location, work: () => Result): Result {
    if (this.trail.length >= LIMITS.recursion) {
      throw new Fault(
        `calls and instances are nested more than ${LIMITS.recursion} deep; does a recursion never end?`,
        loc,
      );
    }
    this.trail.push({ note, loc });
    const result = work();
    this.trail.pop();
    return result;
  }

  /** The next of a fixed series. */
  randomWord(): bigint {
    spend(8);
    this.reuse?.spoil();
    return valueOf((this.random = xorshift(this.random))) ?? 0n;
  }

  report({ loc = this.loc, message }: Fault): SluiceError {
    const notes = this.trail
      .slice(-SHOWN_NOTES)
      .map(({ note, loc }) => `${formatLocation(loc)}: note: in ${note}`);
    return new SluiceError([errorAt(loc, message).message, ...new Set(notes.reverse())].join('\n'));
  }
}

/** The intervals of a module's registers that have no type, each as wide as what has been written to it so far. */
class Guesses {
  /** The first register that outgrew its guess in this run of the module's code. */
  grown: { readonly name: string; readonly loc: Location } | undefined;
  readonly intervals = new Map<string, Interval>();
  private readonly uses = new Map<string, number>();

  /** The same in each run, for each time that a declaration is reached. */
  keyOf(loc: Location): string {
    const place = `${loc.file.path} ${loc.offset}`;
    const use = this.uses.get(place) ?? 0;
    this.uses.set(place, use + 1);
    return `${place} ${use}`;
  }

  restart(): void {
    this.grown = undefined;
    this.uses.clear();
  }
}

export class Unit {
  readonly netlist = new Netlist();
  readonly flow = new Flow(this.netlist);
  /** Whether the value being computed, or a condition around it, has come from a `debug` variable. */
  isTainted = false;
  /** The first use of logic or state. */
  logicAt: Location | undefined;

  constructor(readonly guesses = new Guesses()) {}
}

/** Bits that a register may gain in as many runs, a bit at a time. */
const MAX_RUNS = 66;

/** Builds a module again and again until each register holds all that is written to it. */
export function buildUnit<Result>(build: (unit: Unit) => Result): Result {
  const guesses = new Guesses();
  for (let run = 1; ; run++) {
    guesses.restart();
    const result = build(new Unit(guesses));
    const { grown } = guesses;
    if (!grown) return result;
    if (run === MAX_RUNS)
      throw new Fault(`the values of '${grown.name}' grow without end; give it a type`, grown.loc);
  }
}
