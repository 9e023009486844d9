// Decides which nodes of some expressions need a name, and how each name gets its value.

import type { NodeId } from '../../lgraph/graph.js';
import { postOrder } from '../../lgraph/traverse.js';
import { armsOf, Branches } from './branches.js';
import { Expressions } from './expressions.js';
import { spell } from './identifiers.js';
import type { LegalGraph } from './legalize.js';
import { merge } from './merge.js';
import type { Binding, Net, Nets } from './nets.js';
import { line, operandsOf, statementsIn, type Body, type Operand, type Statement } from './statements.js';

/** Operators in one expression. */
const MAX_SIZE = 32;

export interface Definition extends Binding {
  /** If it takes a `case`: the statements that assign it. */
  readonly body?: Body;
}

export class Scope {
  readonly expressions: Expressions;
  /** Operands first. */
  readonly definitions: Definition[] = [];
  private readonly names: Map<NodeId, Net>;
  private readonly uses = new Map<NodeId, number>();
  private readonly toName = new Set<NodeId>();
  private readonly bodies = new Map<NodeId, Body>();

  /**
   * New names are of `kind`. Nodes that have a name in `given` are only referred to, unless they are also
   * in `defined`.
   */
  constructor(
    private readonly legal: LegalGraph,
    private readonly nets: Nets,
    operands: readonly Operand[],
    private readonly kind: 'wire' | 'reg',
    given: ReadonlyMap<NodeId, Net> = new Map(),
    defined: ReadonlySet<NodeId> = new Set(),
  ) {
    this.names = new Map(given);
    this.expressions = new Expressions(legal, nets, (id) => this.netOf(id));
    const { nodes } = legal.logic;
    const isOpen = (id: NodeId): boolean => defined.has(id) || !this.netOf(id);
    const roots = [...defined, ...operands.map(({ node }) => node)];
    const order = postOrder(roots, (id) => (isOpen(id) ? nodes[id].args : [])).filter(isOpen);
    const cases = this.casesAmong(order);
    for (const operand of operands) this.use(operand);
    for (const id of order.toReversed())
      if (defined.has(id) || this.uses.has(id)) this.plan(id, cases.has(id));
    const sizes = new Map<NodeId, number>();
    for (const id of order) {
      if (!defined.has(id) && !this.uses.has(id)) continue;
      const size = nodes[id].args.reduce(
        (sum, arg) => sum + (sizes.get(arg) ?? 0),
        nodes[id].op === 'const' ? 0 : 1,
      );
      if (defined.has(id) || this.toName.has(id) || size > MAX_SIZE)
        this.definitions.push({ net: this.name(id), node: id, body: this.bodies.get(id) });
      else sizes.set(id, size);
    }
  }

  netOf(id: NodeId): Net | undefined {
    return this.nets.sources.get(id) ?? this.names.get(id);
  }

  /** Selects, and the muxes that alone lead to one. */
  private casesAmong(order: readonly NodeId[]): Set<NodeId> {
    const cases = new Set<NodeId>();
    const isInner = (id: NodeId): boolean => cases.has(id) && this.legal.uses[id] === 1 && !this.netOf(id);
    for (const id of order) {
      const node = this.legal.logic.nodes[id];
      if (node.op === 'select' || armsOf(node).some(isInner)) cases.add(id);
    }
    return cases;
  }

  private use({ node, as }: Operand, times = 1): void {
    this.uses.set(node, (this.uses.get(node) ?? 0) + times);
    if (as === 'name') this.toName.add(node);
  }

  /** Shorter than a name and its declaration. */
  private isBrief(id: NodeId): boolean {
    const { logic } = this.legal;
    const { op, args, width } = logic.nodes[id];
    const isAtom = (arg: NodeId): boolean => this.netOf(arg) !== undefined || logic.nodes[arg].op === 'slice';
    if (op === 'eq') return isAtom(args[0]) && logic.value(args[1]) !== undefined;
    return op === 'const' || op === 'time' || op === 'slice' || (op === 'not' && width === 1);
  }

  /** All of the node's users have been planned. */
  private plan(id: NodeId, isCase: boolean): void {
    const { logic } = this.legal;
    const node = logic.nodes[id];
    const uses = this.uses.get(id) ?? 0;
    const rounds = node.op === 'real' && node.fn === 'round';
    if (isCase || rounds || (uses > 1 && !this.isBrief(id))) this.toName.add(id);
    if (isCase) return this.planCase(id);
    const times = this.toName.has(id) || this.netOf(id) ? 1 : uses;
    const selects = node.op === 'slice' || (node.op === 'sext' && logic.width(node.args[0]) > 1);
    const shifts = node.op === 'shl' || node.op === 'lshr' || node.op === 'ashr';
    for (const arg of node.args) {
      const { op, args } = logic.nodes[arg];
      // Icarus 11 writes bad code for a continuous shift of, or by, a word at a constant index.
      const isFixedWord = op === 'read' && args.every((index) => logic.value(index) !== undefined);
      const needsName = selects ? op !== 'read' && op !== 'slice' : shifts && isFixedWord;
      this.use({ node: arg, as: needsName ? 'name' : 'bits' }, times);
    }
  }

  private planCase(id: NodeId): void {
    const net = this.name(id);
    net.kind = 'reg';
    const assign = (node: NodeId): Statement => line(`${spell(net.name)} = `, { node });
    const branches = new Branches(this.legal, (at) => this.netOf(at) !== undefined, assign);
    const body = branches.of(id);
    for (const operand of statementsIn(body).flatMap(operandsOf)) this.use(operand);
    this.bodies.set(id, merge(body.map((statement) => ({ subject: 0, statement }))));
  }

  private name(id: NodeId): Net {
    const net = this.names.get(id) ?? this.nets.invent(this.legal.logic.width(id), this.kind);
    this.names.set(id, net);
    return net;
  }
}
