// Lowers the nodes that one function needs to a word graph. Limbs that are constant or unused fall away.

import { Header } from '../../../runtime/model.js';
import { limbCount, unitBytes, type Cell } from '../../../runtime/state.js';
import { copyNode } from '../../lgraph/copy-node.js';
import type { Node, NodeId, StorageId } from '../../lgraph/graph.js';
import type { Operation, Operator } from '../../lgraph/ops.js';
import { postOrder, type Edges } from '../../lgraph/traverse.js';
import { limbAt } from '../kernel/expr.js';
import type { Place } from '../kernel/ir.js';
import type { Placed } from '../plan/plan.js';
import * as limbs from './limbs.js';
import type { Limbs } from './limbs.js';
import { shiftCost, shiftLimbs, type Shift } from './shifts.js';
import { instanceResource, type Callee, type Resource, type Site, type Words } from './word.js';

/** Past these sizes a routine's loop is better than code for each limb. */
const MAX_MULTIPLY_LIMBS = 5;
const MAX_SHIFT_ARMS = 128;

/** A call that gives a value in consecutive scratch limbs from `result` on. */
export interface ValueCall {
  readonly callee: Callee;
  /** The nodes whose limbs are its arguments. */
  readonly operands: readonly NodeId[];
  readonly result: number;
}

/** The stage or probe that a function belongs to. */
export interface Surroundings extends Placed {
  readonly space: Place['space'];
  readonly edges: Edges;
  /** The first scratch limb of an input. */
  inputSlot(port: number): number;
  /** The stage of an instance, and where its state starts. */
  childAt(instance: number): { readonly code: Surroundings; readonly offset: number };
  /** Whether an output is so near to the stage's registers that a parent reads those instead of calling. */
  isDirect(port: number): boolean;
  outputCall(instance: number, port: number): ValueCall;
  routineCall(operator: Operator, operands: readonly NodeId[]): ValueCall;
}

export class WordLowering {
  private readonly done = new Map<NodeId, Limbs>();
  private readonly insides = new Map<number, WordLowering>();

  /** With `inside`, the graph is that of an instance below the function's own. */
  constructor(
    private readonly around: Surroundings,
    readonly words: Words,
    private readonly inside?: {
      readonly space: Place['space'];
      readonly offset: number;
      readonly resource: Resource;
    },
  ) {}

  limbsOf(root: NodeId): Limbs {
    const { done, around, words } = this;
    if (!done.has(root)) {
      for (const id of postOrder([root], (id) =>
        done.has(id) ? [] : (this.shiftUnder(id)?.args ?? around.edges(id)),
      )) {
        if (done.has(id)) continue;
        words.loc = around.graph.nodes[id].loc;
        done.set(id, this.lower(around.graph.nodes[id], id));
      }
      words.loc = undefined;
    }
    return done.get(root) ?? [];
  }

  /** One word that is past a memory's end exactly when the address is. */
  addressOf(id: NodeId): NodeId {
    return limbs.saturated(this.words, this.limbsOf(id));
  }

  /** How far a value's limb lies from its start, in the limbs of the state, which always have 32 bits. */
  offsetOf(limb: number): number {
    return limb * limbCount(this.words.size);
  }

  siteOf(storage: StorageId, limb: number): Site {
    const cell: Cell = this.around.cells[storage];
    const bytes = unitBytes(cell);
    const offset = ((cell.offset + (this.inside?.offset ?? 0)) * 4) / bytes + this.offsetOf(limb);
    const wide = Math.min(this.words.size, cell.width - limb * this.words.size) > 32;
    const place = { space: (this.inside ?? this.around).space, bytes, offset, wide };
    if (this.around.graph.storage[storage].kind !== 'memory')
      return { place, resource: this.inside?.resource ?? `${storage}.${limb}` };
    return { place, resource: `${storage}`, depth: cell.depth, stride: limbCount(cell.width) };
  }

  read(storage: StorageId, address?: NodeId): Limbs {
    const args = address === undefined ? [] : [this.addressOf(address)];
    return limbs.eachLimb(this.words, this.around.cells[storage].width, (width, limb) =>
      this.words.add({ op: 'load', width, args, ...this.siteOf(storage, limb) }),
    );
  }

  private loadFixed(space: Place['space'], offset: number, width: number): Limbs {
    return limbs.eachLimb(this.words, width, (bits, limb) =>
      this.words.add({
        op: 'load',
        width: bits,
        args: [],
        place: limbAt(space, offset + this.offsetOf(limb), bits),
        resource: '',
      }),
    );
  }

  private call({ callee, operands, result }: ValueCall, width: number): Limbs {
    const args = operands.flatMap((operand) => this.done.get(operand) ?? []);
    const call = this.words.add({ op: 'call', width: 1, args, ...callee });
    return limbs.eachLimb(this.words, width, (bits, limb) =>
      this.words.add({ op: 'result', width: bits, args: [call], slot: result + this.offsetOf(limb) }),
    );
  }

  private readOutput({ instance, port }: Node & { op: 'output' }): Limbs | undefined {
    const { code, offset } = this.around.childAt(instance);
    if (!code.isDirect(port)) return undefined;
    const outer = this.inside ?? {
      space: this.around.space,
      offset: 0,
      resource: instanceResource(instance),
    };
    const lowering =
      this.insides.get(instance) ??
      new WordLowering(code, this.words, { ...outer, offset: outer.offset + offset });
    this.insides.set(instance, lowering);
    return lowering.limbsOf(code.graph.outputs[port].node);
  }

  /** A slice of a right shift is how a part-select reads, and needs only the low limbs of the shift. */
  private shiftUnder(id: NodeId): (Operation<NodeId> & { op: Shift }) | undefined {
    const { nodes } = this.around.graph;
    const shift = nodes[id].op === 'slice' ? nodes[nodes[id].args[0]] : undefined;
    return shift?.op === 'lshr' ? { ...shift, op: shift.op } : undefined;
  }

  private shift(node: Operation<NodeId> & { op: Shift }, wanted: number): Limbs {
    const [value, amount] = node.args.map((arg) => this.limbsOf(arg));
    if (shiftCost(this.words, value, amount, wanted) > Math.max(MAX_SHIFT_ARMS, 4 * value.length)) {
      return this.call(this.around.routineCall(node, node.args), node.width);
    }
    return shiftLimbs(this.words, node.op, value, amount, wanted);
  }

  private lower(node: Node, id: NodeId): Limbs {
    const shift = this.shiftUnder(id);
    if (shift && node.op === 'slice') {
      return limbs.sliceLimbs(
        this.words,
        this.shift(shift, Math.ceil((node.offset + node.width) / this.words.size)),
        node.offset,
        node.width,
      );
    }
    switch (node.op) {
      case 'wire':
        return this.limbsOf(node.args[0]);
      case 'read':
        return this.read(node.storage, node.args.at(0));
      case 'time':
        return this.loadFixed('state', Header.time, node.width);
      case 'input':
        return this.loadFixed('scratch', this.around.inputSlot(node.port), node.width);
      case 'output':
        return (
          this.readOutput(node) ?? this.call(this.around.outputCall(node.instance, node.port), node.width)
        );
      default:
        return this.spellOut(node) ?? this.call(this.around.routineCall(node, node.args), node.width);
    }
  }

  /** Nothing if the operation is better left to a routine. */
  private spellOut(node: Operation<NodeId>): Limbs | undefined {
    const { words } = this;
    const operands = node.args.map((arg) => this.done.get(arg) ?? []);
    const [a, b] = operands;
    const limbwise = (): Limbs =>
      limbs.eachLimb(this.words, node.width, (width, limb) =>
        words.add(
          copyNode(
            node,
            operands.map((value) => value[limb]),
            words.loc,
            width,
          ),
        ),
      );
    const choices = (shape: Operation<NodeId>, selector: NodeId): Limbs =>
      limbs.eachLimb(this.words, node.width, (width, limb) =>
        words.add(
          copyNode(shape, [selector, ...operands.slice(1).map((value) => value[limb])], words.loc, width),
        ),
      );
    switch (node.op) {
      case 'const':
        return limbs.constantLimbs(words, node.width, node.value);
      case 'not':
      case 'and':
      case 'or':
      case 'xor':
        return limbwise();
      case 'mux':
        return choices(node, a[0]);
      case 'select':
        return limbs.widthOf(words, a) <= 32 ? choices(node, a[0]) : choices(...this.narrowSelector(node, a));
      case 'slice':
        return limbs.sliceLimbs(words, a, node.offset, node.width);
      case 'concat':
        return limbs.concatLimbs(words, operands.flat());
      case 'sext':
        return limbs.signExtendLimbs(words, a, node.width);
      case 'parity':
        return [limbs.parityOf(words, a)];
      case 'eq':
        return [limbs.equalLimbs(words, a, b)];
      case 'ult':
      case 'slt':
        return [limbs.lessLimbs(words, node.op, a, b)];
      case 'add':
      case 'sub':
        return limbs.addLimbs(words, node.op, a, b);
      case 'mul':
        return a.length > MAX_MULTIPLY_LIMBS ? undefined : limbs.multiplyLimbs(words, a, b);
      case 'udiv':
      case 'sdiv':
      case 'urem':
      case 'srem':
        return a.length > 1 ? undefined : limbwise();
      case 'shl':
      case 'lshr':
      case 'ashr':
        return this.shift({ ...node, op: node.op }, a.length);
      case 'pow':
      case 'real':
        return undefined;
    }
  }

  /** For a selector of more than 32 bits: the same `select` on the number of the arm that it picks, and that number. */
  private narrowSelector(
    node: Operation<NodeId> & { op: 'select' },
    selector: Limbs,
  ): [Operation<NodeId>, NodeId] {
    const { words } = this;
    const width = limbs.widthOf(words, selector);
    const { labels } = node.table;
    const arm = labels.reduceRight(
      (later, values, index) => {
        const tests = values.map((value) =>
          limbs.equalLimbs(words, selector, limbs.constantLimbs(words, width, value)),
        );
        const matches = tests.reduce((any, test) => words.binary('or', any, test), words.constant(1, 0));
        return words.mux(matches, words.constant(32, index), later);
      },
      words.constant(32, labels.length),
    );
    return [{ ...node, table: { labels: labels.map((_, index) => [BigInt(index)]) } }, arm];
  }
}
