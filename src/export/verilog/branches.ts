// Turns trees of muxes back into `if` and `case`, with no statement where the value is already in place.

import { armCount } from '../../lgraph/evaluate.js';
import type { Node, NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { postOrder } from '../../lgraph/traverse.js';
import type { LegalGraph } from './legalize.js';
import type { Body, Operand, Statement } from './statements.js';

/** Deeper muxes stay expressions. Parsers recurse on `else if`. */
const MAX_DEPTH = 100;

/** Makes the statement that assigns a value to the bits of a target from `offset` up. */
export type Assign = (value: NodeId, offset: number) => Statement;

export function armsOf(node: Node): readonly NodeId[] {
  return node.op === 'mux' || node.op === 'select' ? node.args.slice(1) : [];
}

export class Branches {
  private readonly logic: Logic;
  /** For a mux, the earlier value that several of its branches leave as it is. */
  private readonly defaults = new Map<NodeId, NodeId>();
  /** The muxes that only this assignment uses. */
  private readonly own = new Set<NodeId>();

  /** With `inParts`, a concatenation may be assigned part by part, which adds nodes. */
  constructor(
    private readonly legal: LegalGraph,
    private readonly isNamed: (id: NodeId) => boolean,
    private readonly assign: Assign,
    private readonly inParts = false,
  ) {
    this.logic = legal.logic;
  }

  /** `held` is what the target keeps if nothing assigns it. The root is opened even if it is shared. */
  of(root: NodeId, held?: NodeId, offset = 0, depth = 0): Body {
    this.survey(root);
    return this.statements(root, held, offset, depth);
  }

  /** Finds the muxes that only `root` leads to. One with several users comes before the branch that dominates them. */
  private survey(root: NodeId): void {
    const { nodes } = this.logic;
    const places = new Map([[root, { parent: root, depth: 0, uses: 0 }]]);
    const placeOf = (id: NodeId): { parent: NodeId; depth: number } => places.get(id)!;
    const meet = (a: NodeId, b: NodeId): NodeId => {
      while (a !== b)
        [a, b] = placeOf(a).depth > placeOf(b).depth ? [placeOf(a).parent, b] : [a, placeOf(b).parent];
      return a;
    };
    const ready = [root];
    for (const id of ready) {
      this.own.add(id);
      for (const arm of placeOf(id).depth < MAX_DEPTH ? armsOf(nodes[id]) : []) {
        const earlier = places.get(arm);
        const parent = earlier ? meet(earlier.parent, id) : id;
        const uses = (earlier?.uses ?? 0) + 1;
        places.set(arm, { parent, depth: placeOf(parent).depth + 1, uses });
        if (uses !== this.legal.uses[arm] || this.isNamed(arm) || armsOf(nodes[arm]).length === 0) continue;
        if (uses > 1 && this.defaults.has(parent)) continue;
        if (uses > 1) this.defaults.set(parent, arm);
        ready.push(arm);
      }
    }
  }

  private statements(id: NodeId, held: NodeId | undefined, offset: number, depth: number): Body {
    if (id === held) return [];
    const node = this.logic.nodes[id];
    if (node.op === 'concat' && held !== undefined && this.inParts && !this.isNamed(id))
      return this.parts(id, held, offset, depth);
    // Each mux is opened once. Should it be needed again, it gets a name.
    if ((node.op !== 'mux' && node.op !== 'select') || depth > MAX_DEPTH || !this.own.delete(id))
      return [this.assign(id, offset)];
    const first = this.defaults.get(id);
    const before = first === undefined ? [] : this.statements(first, held, offset, depth + 1);
    const arm = (value: NodeId): Body => this.statements(value, first ?? held, offset, depth + 1);
    const [selector, ...values] = node.args;
    if (node.op === 'mux')
      return [
        ...before,
        { kind: 'if', tests: [{ node: selector }], yes: arm(values[0]), no: arm(values[1]) },
      ];
    const { table } = node;
    const arms = new Map(node.arms.map((number, at) => [number, arm(values[at + 1])]));
    const otherwise = arm(values[0]);
    // With no `otherwise`, it can be merged with any other case on its table.
    if (held === undefined || arms.size + 1 !== armCount(table, this.logic.width(selector)))
      return [...before, { kind: 'case', selector, table, arms, otherwise }];
    const missing = node.arms.findIndex((number, at) => number !== at);
    arms.set(missing < 0 ? arms.size : missing, otherwise);
    return [...before, { kind: 'case', selector, table, arms, otherwise: [] }];
  }

  private parts(id: NodeId, held: NodeId, offset: number, depth: number): Body {
    const { logic } = this;
    let end = 0;
    const parts = logic.nodes[id].args.map((value) => {
      const from = end;
      end += logic.width(value);
      return { value, from, held: logic.slice(held, from, end - from) };
    });
    const isOwn = (value: NodeId): boolean => this.legal.uses[value] === 1 && !this.isNamed(value);
    const leaves = (value: NodeId): NodeId[] =>
      postOrder([value], (at) => (isOwn(at) ? armsOf(logic.nodes[at]) : []));
    if (!parts.some((part) => leaves(part.value).includes(part.held))) return [this.assign(id, offset)];
    return parts.flatMap((part) => {
      if (isOwn(part.value)) this.survey(part.value);
      return this.statements(part.value, part.held, offset + part.from, depth + 1);
    });
  }
}

/** A body under a condition. An `and` becomes nested tests, so that those of several bodies can be merged. */
export function guarded(logic: Logic, isNamed: (id: NodeId) => boolean, condition: NodeId, body: Body): Body {
  if (logic.value(condition) !== undefined) return logic.value(condition) ? body : [];
  const under = (test: NodeId, inner: Body): Body => {
    const { op, args } = logic.nodes[test];
    const tests: Operand[] = [{ node: op === 'not' ? args[0] : test }];
    return [{ kind: 'if', tests, yes: op === 'not' ? [] : inner, no: op === 'not' ? inner : [] }];
  };
  for (
    let depth = 0;
    depth < MAX_DEPTH && logic.nodes[condition].op === 'and' && !isNamed(condition);
    depth++
  ) {
    const [outer, inner] = logic.nodes[condition].args;
    [condition, body] = [outer, under(inner, body)];
  }
  return under(condition, body);
}
