// Collects a kernel's functions, and hands out names, locals and scratch limbs.

import { limbCount } from '../../../runtime/state.js';
import type { Operator } from '../../lgraph/ops.js';
import { callOf, limbAt } from './expr.js';
import type { Code, Kernel, KernelFunction, Routine, Target } from './ir.js';
import { splitFunction } from './split.js';
import { codeSize } from './walk.js';

const MAX_PART_SIZE = 64;

export class KernelBuilder {
  private readonly functions: KernelFunction[] = [];
  private readonly routines: Routine[] = [];
  private readonly routineNumbers = new Map<string, number>();
  private readonly exports: string[] = [];
  private readonly offered: KernelFunction[] = [];
  private readonly tables: Kernel['tables'][number][] = [];
  /** Local 0 is a function's argument. */
  private locals = 1;
  private stems = 0;

  /** The first `scratchLimbs` are the runtime's. */
  constructor(
    private scratchLimbs: number,
    readonly target: Target,
  ) {}

  readonly newLocal = (): number => this.locals++;

  /** The first of some fresh scratch limbs. */
  reserve(limbs: number): number {
    this.scratchLimbs += limbs;
    return this.scratchLimbs - limbs;
  }

  /** Takes back the scratch limbs from this one on. */
  release(first: number): void {
    this.scratchLimbs = first;
  }

  /** The first of some scratch limbs that start with these contents. */
  table(contents: Int32Array): number {
    const offset = this.reserve(contents.length);
    this.tables.push({ offset, contents });
    return offset;
  }

  /** A start for function names that recalls a user's name, and is like no other. */
  stemFor(name: string): string {
    return `s${this.stems++}_${name.replace(/[^A-Za-z0-9]/g, '_').slice(0, 40)}`;
  }

  /** Adds straight code of any size. */
  addSplit(name: string, hasBase: boolean, body: Code, limit = this.target.maxFunctionSize): void {
    const pieces = splitFunction({ name, hasBase, body }, limit, (width) =>
      limbAt('scratch', this.reserve(limbCount(width)), width),
    );
    for (const piece of pieces) this.functions.push(piece);
  }

  /** Straight code as a part of a function: itself if it is small, or else a call to it. */
  fitted(name: string, code: Code, hasBase = false): Code {
    if (codeSize(code) <= MAX_PART_SIZE) return code;
    this.addSplit(name, hasBase, code);
    return [callOf(name, hasBase)];
  }

  add(whole: KernelFunction): void {
    this.functions.push(whole);
  }

  export(name: string): void {
    this.exports.push(name);
  }

  routineFor(
    operator: Operator,
    widths: readonly number[],
  ): { readonly number: number; readonly offset: number } {
    const key = `${operator.op} ${operator.op === 'real' ? operator.fn : ''} ${operator.width} ${widths.join()}`;
    let number = this.routineNumbers.get(key);
    if (number === undefined) {
      const offset = this.reserve(
        [...widths, operator.width].reduce((sum, width) => sum + limbCount(width), 0),
      );
      this.routineNumbers.set(key, (number = this.routines.push({ operator, widths, offset }) - 1));
    }
    return { number, offset: this.routines[number].offset };
  }

  /** What was added since the last time. A later kernel may call what the first exports. */
  finish(): Kernel {
    const { target, routines, scratchLimbs } = this;
    const [functions, exports, imports] = [
      this.functions.splice(0),
      this.exports.splice(0),
      [...this.offered],
    ];
    if (this.offered.length === 0) {
      const names = new Set(exports);
      for (const { name, hasBase, body } of functions)
        if (names.has(name) && body.at(-1)?.kind !== 'return') this.offered.push({ name, hasBase, body: [] });
    }
    return { target, functions, routines, scratchLimbs, exports, imports, tables: this.tables.splice(0) };
  }
}
