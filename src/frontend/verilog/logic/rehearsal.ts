// Which variables carry bits from one run of a body to the next. Unlike `Exposure` it goes round each loop and
// follows single bits, so it sees that `f[3] = g[3]; for (i = 2; i >= 0; i--) f[i] = f[i + 1] ^ g[i]` carries none.

import { evaluate } from '../../../lgraph/evaluate.js';
import { elementCount } from '../../../lgraph/names.js';
import type { Body, Call, Expression, Statement, Target, Variable } from '../../../lnast/tree.js';
import { bitField, ones, toSigned, truncate } from '../../../support/bits.js';
import { expressionsOf } from './accesses.js';
import { Path, PathWalk } from './paths.js';

/** It gives up after this many statements and operations, and follows no variable of more bits. */
const MAX_STEPS = 100_000;
const MAX_BITS = 2 ** 14;
/** How far into an expression it looks for a known value. */
const DEPTH = 12;

/** The words of an array lie side by side. */
function sizeOf({ width, dimensions }: Variable): number {
  return width * elementCount(dimensions);
}

function include(masks: Map<Variable, bigint>, variable: Variable, bits: bigint): void {
  masks.set(variable, (masks.get(variable) ?? 0n) | bits);
}

class Rehearsal extends PathWalk {
  steps = 0;
  private isComplete = true;
  /** The bits that may be read before they are assigned, and those that may be assigned. */
  private readonly early = new Map<Variable, bigint>();
  private readonly written = new Map<Variable, bigint>();

  constructor(private readonly followed: ReadonlySet<Variable>) {
    super();
  }

  cleared(body: Body, results: readonly Variable[]): Variable[] {
    const path = new Path();
    if (this.run(body, path)) for (const result of results) this.readAll(result, path);
    if (!this.isComplete || this.steps > MAX_STEPS) return [];
    return [...this.followed].filter(
      (variable) => ((this.early.get(variable) ?? 0n) & (this.written.get(variable) ?? 0n)) === 0n,
    );
  }

  protected step(statement: Statement, path: Path): boolean {
    if (++this.steps > MAX_STEPS) return false;
    for (const expression of expressionsOf(statement)) if (expression) this.read(expression, path);
    switch (statement.kind) {
      case 'assign':
        this.write(statement.target, this.known(statement.value, path), path);
        return true;
      case 'call':
        this.call(statement.call, path);
        return true;
      case 'if':
        return this.conditional(statement, path);
      case 'case':
        return this.cases(statement, path);
      case 'block':
        return this.block(statement, path);
      case 'exit':
        return this.exit(statement.label, path);
      case 'while':
        return this.loop(statement, path);
      default:
        return this.giveUp();
    }
  }

  private giveUp(): false {
    this.isComplete = false;
    return false;
  }

  private conditional({ branches, otherwise }: Statement & { readonly kind: 'if' }, path: Path): boolean {
    const bodies: Body[] = [];
    for (const { condition, body } of branches) {
      const holds = this.known(condition, path);
      if (holds !== 0n) bodies.push(body);
      if (holds === 1n) return this.oneOf(bodies, path);
    }
    return this.oneOf([...bodies, otherwise], path);
  }

  private loop({ condition, body }: Statement & { readonly kind: 'while' }, path: Path): boolean {
    for (;;) {
      const holds = this.known(condition, path);
      if (holds === undefined || ++this.steps > MAX_STEPS) return this.giveUp();
      if (holds === 0n) return true;
      if (!this.run(body, path)) return false;
      this.read(condition, path);
    }
  }

  private call({ args, result }: Call, path: Path): void {
    for (const arg of args) {
      if (!('place' in arg)) continue;
      this.readAll(arg.place, path);
      this.writeAnywhere(arg.place, path);
    }
    if (result) this.write({ variable: result.place, width: result.place.width }, undefined, path);
  }

  private known(node: Expression, path: Path, depth = DEPTH): bigint | undefined {
    if (node.op === 'const') return node.value;
    if (node.op === 'ref') return path.get(node.variable)?.value;
    if (node.op === 'time' || node.width > MAX_BITS || depth === 0 || ++this.steps > MAX_STEPS)
      return undefined;
    const values = new Map<Expression, bigint>();
    for (const arg of node.args) {
      const value = this.known(arg, path, depth - 1);
      if (value === undefined) return undefined;
      values.set(arg, value);
    }
    return evaluate(
      node,
      (arg) => values.get(arg) ?? 0n,
      (arg) => arg.width,
    );
  }

  /** Some bits of a word among those of its variable, or nothing if the word is not known. */
  private placed(
    variable: Variable,
    index: Expression | undefined,
    bits: bigint,
    path: Path,
  ): bigint | undefined {
    const word = index ? this.known(index, path) : 0n;
    if (word === undefined) return undefined;
    const start = word * BigInt(variable.width);
    return start < sizeOf(variable) ? truncate(bits, variable.width) << start : 0n;
  }

  private read(root: Expression, path: Path): void {
    const wanted: [Expression, bigint][] = [[root, -1n]];
    for (const [node, bits] of wanted) {
      if (bits === 0n) continue;
      if (++this.steps > MAX_STEPS) return;
      if (node.op === 'ref' && this.followed.has(node.variable)) {
        const placed = this.placed(node.variable, node.args.at(0), bits, path);
        if (placed === undefined) this.readAll(node.variable, path);
        else include(this.early, node.variable, placed & ~(path.get(node.variable)?.bits ?? 0n));
      }
      this.wantedOfArguments(node, bits, path).forEach((own, at) => wanted.push([node.args[at], own]));
    }
  }

  /** The bits of each argument that some bits of the result depend on. -1 stands for all. */
  private wantedOfArguments(node: Expression, bits: bigint, path: Path): bigint[] {
    if (node.op === 'slice') return [truncate(bits, node.width) << BigInt(node.offset)];
    if (node.op === 'concat') {
      let offset = 0;
      return node.args.map(({ width }) => bitField(bits, (offset += width) - width, width));
    }
    const amount = node.op === 'lshr' ? this.known(node.args[1], path) : undefined;
    if (amount !== undefined) return [amount < node.width ? bits << amount : 0n, -1n];
    const condition = node.op === 'mux' ? this.known(node.args[0], path) : undefined;
    if (condition !== undefined) return condition === 1n ? [-1n, bits, 0n] : [-1n, 0n, bits];
    return node.args.map(() => -1n);
  }

  private readAll(variable: Variable, path: Path): void {
    if (this.followed.has(variable)) include(this.early, variable, ~(path.get(variable)?.bits ?? 0n));
  }

  private write({ variable, index, offset, width }: Target, value: bigint | undefined, path: Path): void {
    const isWhole = !index && !offset && width === variable.width;
    if (!this.followed.has(variable))
      return path.set(variable, { bits: 0n, value: isWhole ? value : undefined });
    const low = offset ? this.known(offset, path) : 0n;
    if (low === undefined) return this.writeAnywhere(variable, path);
    const shift = toSigned(low, offset?.width ?? 1);
    const bits = this.placed(variable, index, shift < variable.width ? ones(width) << shift : 0n, path);
    if (bits === undefined) return this.writeAnywhere(variable, path);
    include(this.written, variable, bits);
    path.set(variable, { bits: (path.get(variable)?.bits ?? 0n) | bits, value: isWhole ? value : undefined });
  }

  private writeAnywhere(variable: Variable, path: Path): void {
    if (this.followed.has(variable)) include(this.written, variable, ones(sizeOf(variable)));
    path.set(variable, { bits: path.get(variable)?.bits ?? 0n });
  }
}

/**
 * Those of the suspects that are proved to carry nothing, and the steps that it took.
 * `results` are read once the body has ended.
 */
export function rehearse(
  body: Body,
  results: readonly Variable[],
  suspects: readonly Variable[],
): { cleared: Variable[]; steps: number } {
  const rehearsal = new Rehearsal(new Set(suspects.filter((variable) => sizeOf(variable) <= MAX_BITS)));
  const cleared = rehearsal.cleared(body, results);
  return { cleared, steps: rehearsal.steps };
}
