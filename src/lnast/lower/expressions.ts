// Turns expressions into nodes. Only the bits and operands that matter are read, so that `carry[i]` in an
// unrolled loop does not depend on the rest of `carry`.

import type { NodeId, StorageId, TaskCall } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { piecesWithin } from '../../lgraph/parts.js';
import { mapCall } from '../../lgraph/renumber.js';
import type { Call, Expression, Variable } from '../tree.js';

export interface Reader {
  /** Some bits of a scalar, or of the element at `index`. */
  read(variable: Variable, index: NodeId | undefined, offset: number, width: number): NodeId;
  /** Whether reading it in another statement may give another node. */
  varies(variable: Variable): boolean;
}

type Request = readonly [expression: Expression, offset: number, width: number];

/** A step of the walk. It yields what it needs, so that deep expressions need no deep call stack. */
type Task = Generator<Request, NodeId, NodeId>;

const whole = (expression: Expression): Request => [expression, 0, expression.width];

export class Expressions {
  private readonly lasting = new Map<Expression, NodeId>();
  /** Those that read something that varies, which are good for one expression only. */
  private readonly passing = new Map<Expression, NodeId>();
  private varyingReads = 0;

  constructor(
    private readonly logic: Logic,
    private readonly reader: Reader,
  ) {}

  lower(root: Expression): NodeId {
    if (this.passing.size > 0) this.passing.clear();
    const { logic } = this;
    const outer = logic.loc;
    const stack: { task: Task; request: Request; varyingReads: number; loc: typeof outer }[] = [];
    let request: Request | undefined = whole(root);
    let result = 0;
    for (;;) {
      if (request) {
        const known = this.known(request);
        if (known !== undefined) result = known;
        else {
          const loc = request[0].loc ?? logic.loc;
          stack.push({ task: this.bits(...request), request, varyingReads: this.varyingReads, loc });
        }
      }
      const top = stack.at(-1);
      logic.loc = top ? top.loc : outer;
      if (!top) return result;
      const step = top.task.next(result);
      request = step.done ? undefined : step.value;
      if (!step.done) continue;
      result = step.value;
      stack.pop();
      const [expression, , width] = top.request;
      const memo = top.varyingReads === this.varyingReads ? this.lasting : this.passing;
      if (width === expression.width) memo.set(expression, result);
    }
  }

  optional(expression: Expression | undefined): NodeId | undefined {
    return expression && this.lower(expression);
  }

  call(call: Call, storageOf: (variable: Variable) => StorageId): TaskCall {
    return mapCall(call, (value) => this.lower(value), storageOf);
  }

  private known([expression, offset, width]: Request): NodeId | undefined {
    let node = this.lasting.get(expression);
    if (node === undefined) {
      node = this.passing.get(expression);
      if (node !== undefined) this.varyingReads++;
    }
    return node === undefined ? undefined : this.logic.slice(node, offset, width);
  }

  private *bits(expression: Expression, offset: number, width: number): Task {
    const { args } = expression;
    switch (expression.op) {
      case 'ref': {
        const index = args.length > 0 ? yield whole(args[0]) : undefined;
        if (this.reader.varies(expression.variable)) this.varyingReads++;
        return this.reader.read(expression.variable, index, offset, width);
      }
      case 'slice':
        return yield [args[0], expression.offset + offset, width];
      case 'concat':
        return yield* this.parts(args, offset, width);
      case 'shl':
      case 'lshr': {
        const amount = this.logic.value(yield whole(args[1]));
        if (amount === undefined) break;
        const distance = amount < expression.width ? Number(amount) : expression.width;
        return yield* this.padded(args[0], offset + (expression.op === 'shl' ? -distance : distance), width);
      }
      case 'mux': {
        const condition = this.logic.value(yield whole(args[0]));
        if (condition !== undefined) return yield [args[condition === 1n ? 1 : 2], offset, width];
        break;
      }
      case 'and':
      case 'or': {
        if (expression.width > 1) break;
        const first = yield whole(args[0]);
        if (this.logic.value(first) === (expression.op === 'and' ? 0n : 1n)) return first;
      }
    }
    if (width < expression.width) return this.logic.slice(yield whole(expression), offset, width);
    if (expression.op === 'time') return this.logic.add({ op: 'time', width, args: [] });
    const operands = args.map(() => 0);
    for (let at = 0; at < args.length; at++) operands[at] = yield whole(args[at]);
    return this.logic.add({ ...expression, args: operands });
  }

  private *parts(parts: readonly Expression[], offset: number, width: number): Task {
    const nodes: NodeId[] = [];
    for (const piece of piecesWithin(parts, (part) => part.width, offset, width))
      nodes.push(yield [piece.part, piece.offset, piece.width]);
    return this.logic.concat(nodes);
  }

  /** Bits outside the expression are 0. */
  private *padded(expression: Expression, offset: number, width: number): Task {
    const from = Math.max(offset, 0);
    const to = Math.min(offset + width, expression.width);
    if (from >= to) return this.logic.constant(width, 0);
    return placeAt(this.logic, yield [expression, from, to - from], from - offset, width);
  }
}

/** A value of `width` bits that has `node` from `offset` up, and zeros around it. */
export function placeAt(logic: Logic, node: NodeId, offset: number, width: number): NodeId {
  return logic.resize(offset > 0 ? logic.concat([logic.constant(offset, 0), node]) : node, width);
}
