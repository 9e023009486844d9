// A stage's control as Boolean functions of its state and of free variables, which stand for its inputs and data.

import type { Node, NodeId } from '../../../lgraph/graph.js';
import { FALSE, TRUE, type Bdd, type Diagrams } from '../bdd.js';
import { MAX_WIDTH, type Bit, type Control } from './control.js';

/** One evaluation, for a set of states. Functions are equal if they agree in all of those. */
export class Valuation {
  private readonly values: (Bdd[] | undefined)[] = [];

  /** State bit `n` is variable `2 * n`. `free` gives what stands for a bit of an input or of data, by a key. */
  constructor(
    private readonly control: Control,
    private readonly bdds: Diagrams,
    private readonly free: (key: string) => Bdd,
    states: Bdd,
    followed: readonly NodeId[],
  ) {
    control.state.forEach(({ now }, n) => {
      (this.values[now.node] ??= [])[now.index] = bdds.constrain(bdds.node(2 * n), states);
    });
    bdds.spend(followed.length);
    for (const id of followed) this.values[id] = this.evaluate(control.nodes[id]);
  }

  bit({ node: id, index }: Bit): Bdd {
    const bit = this.control.bitOf(id, index);
    const node = this.control.nodes[bit.node];
    if (node.op === 'const') return (node.value >> BigInt(bit.index)) & 1n ? TRUE : FALSE;
    return ((this.values[bit.node] ??= [])[bit.index] ??= this.free(`${bit.node} ${bit.index}`));
  }

  bits(node: NodeId): Bdd[] {
    const bits: Bdd[] = [];
    for (let index = 0; index < this.control.nodes[node].width; index++) bits.push(this.bit({ node, index }));
    return bits;
  }

  private evaluate(node: Node): Bdd[] {
    const { bdds } = this;
    if (node.op === 'mux' || node.op === 'select') return this.choose(node);
    const [a, b] = node.args.map((arg) => this.bits(arg));
    switch (node.op) {
      case 'and':
      case 'or':
      case 'xor':
        return a.map((bit, index) => bdds[node.op as 'and' | 'or' | 'xor'](bit, b[index]));
      case 'eq':
        return [a.reduce((all, bit, index) => bdds.ite(bdds.xor(bit, b[index]), FALSE, all), TRUE)];
      case 'ult':
        return [a.reduce((less, bit, index) => bdds.ite(bdds.xor(bit, b[index]), b[index], less), FALSE)];
      case 'add':
        return this.add(a, b, FALSE);
      case 'sub':
        return this.add(a, this.invert(b), TRUE);
      default:
        return this.invert(a);
    }
  }

  private invert(bits: readonly Bdd[]): Bdd[] {
    return bits.map((bit) => this.bdds.not(bit));
  }

  private add(a: readonly Bdd[], b: readonly Bdd[], carry: Bdd): Bdd[] {
    const { bdds } = this;
    return a.map((bit, index) => {
      const differs = bdds.xor(bit, b[index]);
      const sum = bdds.xor(differs, carry);
      carry = bdds.ite(differs, carry, bit);
      return sum;
    });
  }

  /** Of a wide value, only the bits that are state. */
  private choose(node: Node): Bdd[] {
    const [selector, ...values] = node.args;
    const cases: (readonly [condition: Bdd, value: NodeId])[] =
      node.op === 'select'
        ? node.arms.map((arm, at) => [this.picks(selector, node.table.labels, arm), values[at + 1]])
        : [[this.bit({ node: selector, index: 0 }), values[0]]];
    const otherwise = node.op === 'select' ? values[0] : values[1];
    const wanted =
      node.width <= MAX_WIDTH ? Array(node.width).keys() : this.control.state.map(({ index }) => index);
    const bits: Bdd[] = [];
    for (const index of wanted) {
      if (index >= node.width) continue;
      bits[index] ??= cases.reduceRight(
        (rest, [condition, value]) => this.bdds.ite(condition, this.bit({ node: value, index }), rest),
        this.bit({ node: otherwise, index }),
      );
    }
    return bits;
  }

  private picks(selector: NodeId, labels: readonly (readonly bigint[])[], arm: number): Bdd {
    const { bdds } = this;
    const bits = this.control.nodes[selector].width <= MAX_WIDTH ? this.bits(selector) : undefined;
    const is = (label: bigint): Bdd =>
      bits?.reduceRight(
        (all, bit, index) => ((label >> BigInt(index)) & 1n ? bdds.and(bit, all) : bdds.ite(bit, FALSE, all)),
        TRUE,
      ) ?? this.free(`${selector} is ${label}`);
    const isOneOf = (list: readonly bigint[]): Bdd =>
      list.reduce((any, label) => bdds.or(any, is(label)), FALSE);
    return arm < labels.length ? isOneOf(labels[arm]) : bdds.not(isOneOf(labels.flat()));
  }
}
