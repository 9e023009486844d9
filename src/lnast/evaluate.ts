// Runs LNAST while a design is being elaborated: constant expressions and constant functions.

import { armOf, evaluate } from '../lgraph/evaluate.js';
import { elementCount } from '../lgraph/names.js';
import { bitLength, ones, toSigned } from '../support/bits.js';
import { errorAt } from '../support/diagnostics.js';
import { LIMITS } from '../support/limits.js';
import type { Body, Call, Expression, Label, Statement, Target, Variable } from './tree.js';

/** A function that is called instead of being inlined, so that it may call itself. */
export interface Routine {
  readonly inputs: readonly Variable[];
  readonly body: Body;
  readonly result: Variable | undefined;
}

/** What a call stands for: a routine, a function of its arguments' values, or nothing that is constant. */
export type Callee = Routine | ((args: readonly bigint[]) => bigint) | undefined;

/** Why code has no constant value. */
export class Obstacle {
  constructor(readonly reason: string) {}
}

/** The elements of each temporary that have been written. */
type Frame = Map<Variable, Map<bigint, bigint>>;

/** Up to this depth an expression is evaluated by recursion, which is the faster way. */
const SHALLOW = 12;

/** Bits that are copied in about the time of one statement. */
const BITS_PER_STEP = 4096;

/** About how many plain statements take as long as an operation. */
function effortOf({ op, width, args }: Expression, valueOf: (arg: Expression) => bigint): number {
  const size = Math.max(width, args[0]?.width ?? 0) / BITS_PER_STEP;
  if (size < 1 / 8 || op === 'ref') return op === 'concat' ? args.length / 8 : 1 / 8;
  const product = 8 * size ** 1.5;
  if (op === 'pow') return product * 2 * bitLength(valueOf(args[1]));
  if (op === 'mul' || op === 'udiv' || op === 'sdiv' || op === 'urem' || op === 'srem') return product;
  return size + args.length / 8;
}

const widthOf = (node: Expression): number => node.width;

class Evaluator {
  steps = 0;
  private frame: Frame = new Map();
  private depth = 0;

  constructor(private readonly calleeOf: (call: Call) => Callee) {}

  value(node: Expression, depth = 0): bigint {
    if (node.op === 'const') return node.value;
    if (depth > SHALLOW) return this.deepValue(node);
    return this.apply(node, (arg) => this.value(arg, depth + 1));
  }

  /** Returns the label of the block that is being left, if any. */
  run(body: Body): Label | undefined {
    this.count();
    for (const statement of body) {
      const exit = this.step(statement);
      if (exit) return exit;
    }
    return undefined;
  }

  private deepValue(root: Expression): bigint {
    const values = new Map<Expression, bigint>();
    const valueOf = (node: Expression): bigint => values.get(node) ?? 0n;
    const stack = [root];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const height = stack.length;
      if (!values.has(node)) for (const arg of node.args) if (!values.has(arg)) stack.push(arg);
      if (stack.length > height) continue;
      if (!values.has(node)) values.set(node, this.apply(node, valueOf));
      stack.pop();
    }
    return valueOf(root);
  }

  private apply(node: Expression, valueOf: (arg: Expression) => bigint): bigint {
    if (node.op === 'time') throw new Obstacle('it reads the time');
    this.count(effortOf(node, valueOf));
    if (node.op !== 'ref') return evaluate(node, valueOf, widthOf);
    return this.elementsOf(node.variable).get(node.args.length > 0 ? valueOf(node.args[0]) : 0n) ?? 0n;
  }

  private elementsOf(variable: Variable): Map<bigint, bigint> {
    if (variable.kind !== 'temporary') throw new Obstacle(`'${variable.name}' is not a constant`);
    let elements = this.frame.get(variable);
    if (!elements) this.frame.set(variable, (elements = new Map<bigint, bigint>()));
    return elements;
  }

  private write({ variable, index, offset, width }: Target, value: bigint): void {
    const elements = this.elementsOf(variable);
    const element = index ? this.value(index) : 0n;
    const shift = offset ? toSigned(this.value(offset), offset.width) : 0n;
    if ((index && element >= elementCount(variable.dimensions)) || shift >= variable.width || shift <= -width)
      return;
    if (shift !== 0n || width !== variable.width) {
      this.count(variable.width / BITS_PER_STEP);
      const kept = (elements.get(element) ?? 0n) & ~(ones(width) << shift);
      value = (kept | (value << shift)) & ones(variable.width);
    }
    elements.set(element, value);
  }

  private count(steps = 1): void {
    if ((this.steps += steps) <= LIMITS.constantSteps) return;
    throw new Obstacle(`it has not ended after ${LIMITS.constantSteps} steps`);
  }

  private step(statement: Statement): Label | undefined {
    this.count();
    let exit: Label | undefined;
    switch (statement.kind) {
      case 'assign':
        this.write(statement.target, this.value(statement.value));
        return undefined;
      case 'if': {
        const taken = statement.branches.find(({ condition }) => this.value(condition) === 1n);
        return this.run(taken?.body ?? statement.otherwise);
      }
      case 'case':
        return this.run(statement.arms[armOf(statement.table, this.value(statement.selector))]);
      case 'while':
        while (!exit && this.value(statement.condition) === 1n) exit = this.run(statement.body);
        return exit;
      case 'repeat':
        for (let left = this.value(statement.count); !exit && left > 0n; left--)
          exit = this.run(statement.body);
        return exit;
      case 'block':
        exit = this.run(statement.body);
        return exit === statement.label ? undefined : exit;
      case 'exit':
        return statement.label;
      case 'call':
        this.call(statement.call);
        return undefined;
      default:
        throw new Obstacle('it has a statement that needs a running simulation');
    }
  }

  private call(call: Call): void {
    const callee = this.calleeOf(call);
    if (!callee) throw new Obstacle(`it calls ${call.name}`);
    const args = call.args.map((arg) => (arg.kind === 'value' ? this.value(arg.value) : 0n));
    const value = typeof callee === 'function' ? callee(args) : this.enter(callee, args, call);
    if (call.result) this.elementsOf(call.result.place).set(0n, value);
  }

  private enter({ inputs, body, result }: Routine, args: readonly bigint[], call: Call): bigint {
    if (++this.depth > LIMITS.recursion) {
      throw errorAt(
        call.loc,
        `calls of function '${call.name}' are nested more than ${LIMITS.recursion} deep`,
      );
    }
    const caller = this.frame;
    this.frame = new Map(inputs.map((input, index) => [input, new Map([[0n, args[index]]])]));
    this.run(body);
    const value = result && this.elementsOf(result).get(0n);
    this.frame = caller;
    this.depth--;
    return value ?? 0n;
  }
}

/** The value of `result` after `body` has run. Both may touch nothing but temporaries. `spend` learns the steps taken. */
export function evaluateConstant(
  body: Body,
  result: Expression,
  calleeOf: (call: Call) => Callee,
  spend?: (steps: number) => void,
): bigint | Obstacle {
  const evaluator = new Evaluator(calleeOf);
  let outcome: bigint | Obstacle;
  try {
    evaluator.run(body);
    outcome = evaluator.value(result);
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    outcome = error;
  }
  spend?.(Math.floor(evaluator.steps));
  return outcome;
}
