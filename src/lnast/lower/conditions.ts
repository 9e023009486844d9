// Decides whether a condition can hold, with a small binary decision diagram. This is what tells an
// exhaustive chain of tests from a latch. Bits that it does not look into count as free, and when the effort
// runs out the answer is "it may", so "it cannot" is always right.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import type { Operation } from '../../lgraph/ops.js';
import { piecesWithin } from '../../lgraph/parts.js';
import { postOrder } from '../../lgraph/traverse.js';
import { LIMITS } from '../../support/limits.js';

/** Also bounds the depth of recursion. */
const MAX_VARIABLES = 2000;
const MAX_STEPS = 200_000;
/** Diagrams that one block may use up. */
const MAX_DIAGRAMS = 8;
const MAX_COMPARED_WIDTH = 128;

/** A function of the variables: 0, 1, or an index into a diagram's tables. */
type Formula = number;
/** One bit of one node. */
type Bit = number;

interface Expansion {
  readonly operands: readonly Bit[];
  readonly build: (operands: Formula[]) => Formula;
}

class TooHard extends Error {}

const bitOf = (id: NodeId, index = 0): Bit => id * LIMITS.width + index;

class Diagram {
  private readonly levels = [0, 0];
  private readonly highs = [0, 1];
  private readonly lows = [0, 1];
  private readonly unique = new Map<string, Formula>();
  private readonly computed = new Map<string, Formula>();
  private readonly formulas = new Map<Bit, Formula>();
  private variables = 0;
  private steps = 0;

  constructor(private readonly logic: Logic) {}

  formulaOf(id: NodeId): Formula {
    const expansions = new Map<Bit, Expansion | undefined>();
    const operandsOf = (bit: Bit): readonly Bit[] => {
      if (this.formulas.has(bit)) return [];
      this.step();
      const node = this.logic.operation(Math.floor(bit / LIMITS.width));
      const expansion = node && this.expand(node, bit % LIMITS.width);
      expansions.set(bit, expansion);
      return expansion?.operands ?? [];
    };
    const known = (bit: Bit): Formula => this.formulas.get(bit) as Formula;
    for (const bit of postOrder([bitOf(id)], operandsOf)) {
      if (this.formulas.has(bit)) continue;
      const expansion = expansions.get(bit);
      this.formulas.set(bit, expansion ? expansion.build(expansion.operands.map(known)) : this.variable());
    }
    return known(bitOf(id));
  }

  private expand(node: Operation<NodeId>, index: number): Expansion | undefined {
    const same = (id: NodeId, at: number): Expansion => ({ operands: [bitOf(id, at)], build: ([a]) => a });
    const bitwise = (build: Expansion['build']): Expansion => ({
      operands: node.args.map((arg) => bitOf(arg, index)),
      build,
    });
    switch (node.op) {
      case 'const':
        return { operands: [], build: () => Number((node.value >> BigInt(index)) & 1n) };
      case 'slice':
        return same(node.args[0], node.offset + index);
      case 'sext':
        return same(node.args[0], Math.min(index, this.logic.width(node.args[0]) - 1));
      case 'concat': {
        const [{ part, offset }] = piecesWithin(node.args, (arg) => this.logic.width(arg), index, 1);
        return same(part, offset);
      }
      case 'not':
        return bitwise(([a]) => this.choose(a, 0, 1));
      case 'and':
        return bitwise(([a, b]) => this.choose(a, b, 0));
      case 'or':
        return bitwise(([a, b]) => this.choose(a, 1, b));
      case 'xor':
        return bitwise(([a, b]) => this.choose(a, this.choose(b, 0, 1), b));
      case 'mux':
        if (node.width > 1) return undefined;
        // The condition comes last so that its variable is on top, and a chain of muxes stays linear.
        return {
          operands: node.args.map((arg) => bitOf(arg)).reverse(),
          build: ([b, a, c]) => this.choose(c, a, b),
        };
      case 'select':
        return node.width === 1 ? this.expandSelect(node) : undefined;
      case 'eq':
      case 'ult':
      case 'slt':
        return this.expandComparison(node);
      default:
        return undefined;
    }
  }

  private bitsOf(id: NodeId): Bit[] | undefined {
    const length = this.logic.width(id);
    return length > MAX_COMPARED_WIDTH ? undefined : Array.from({ length }, (_, index) => bitOf(id, index));
  }

  /** Only comparisons with a constant: those stay small in any order of variables. */
  private expandComparison({ op, args }: Operation<NodeId>): Expansion | undefined {
    const [left, right] = args.map((arg) => this.bitsOf(arg));
    if (!left || !right || args.every((arg) => this.logic.value(arg) === undefined)) return undefined;
    const build = (bits: Formula[]): Formula =>
      left.reduce(
        (below, _, index) => {
          const [a, b] = [bits[index], bits[left.length + index]];
          const less = Number(op !== 'eq');
          const [ifA, ifB] = op === 'slt' && index === left.length - 1 ? [less, 0] : [0, less];
          return this.choose(a, this.choose(b, below, ifA), this.choose(b, ifB, below));
        },
        Number(op === 'eq'),
      );
    return { operands: [...left, ...right], build };
  }

  private expandSelect({ args, arms, table }: Operation<NodeId> & { op: 'select' }): Expansion | undefined {
    const selector = this.bitsOf(args[0]);
    if (!selector) return undefined;
    const build = (operands: Formula[]): Formula => {
      const bits = operands.slice(args.length - 1);
      const values = new Map(arms.map((arm, index) => [arm, operands[index + 1]]));
      const unmatched = values.get(table.labels.length) ?? operands[0];
      let result = unmatched;
      for (const arm of unmatched === operands[0] ? arms : table.labels.keys()) {
        for (const label of table.labels[arm] ?? []) {
          result = this.choose(this.equals(bits, label), values.get(arm) ?? operands[0], result);
        }
      }
      return result;
    };
    return { operands: [...args.slice(1).map((arg) => bitOf(arg)), ...selector], build };
  }

  private equals(bits: readonly Formula[], value: bigint): Formula {
    return bits.reduce(
      (below, bit, index) =>
        (value >> BigInt(index)) & 1n ? this.choose(bit, below, 0) : this.choose(bit, 0, below),
      1,
    );
  }

  private variable(): Formula {
    if (++this.variables > MAX_VARIABLES) throw new TooHard();
    return this.branch(this.variables, 1, 0);
  }

  private branch(level: number, high: Formula, low: Formula): Formula {
    if (high === low) return high;
    const key = `${level} ${high} ${low}`;
    let formula = this.unique.get(key);
    if (formula === undefined) {
      this.unique.set(key, (formula = this.levels.push(level) - 1));
      this.highs.push(high);
      this.lows.push(low);
    }
    return formula;
  }

  /** If-then-else. */
  private choose(test: Formula, yes: Formula, no: Formula): Formula {
    if (test <= 1 || yes === no) return test === 0 ? no : yes;
    const key = `${test} ${yes} ${no}`;
    let formula = this.computed.get(key);
    if (formula === undefined) {
      this.step();
      const level = Math.max(this.levels[test], this.levels[yes], this.levels[no]);
      const side = (table: Formula[]): Formula => {
        const restrict = (whole: Formula): Formula => (this.levels[whole] === level ? table[whole] : whole);
        return this.choose(restrict(test), restrict(yes), restrict(no));
      };
      this.computed.set(key, (formula = this.branch(level, side(this.highs), side(this.lows))));
    }
    return formula;
  }

  private step(): void {
    if (++this.steps > MAX_STEPS) throw new TooHard();
  }
}

export class Conditions {
  private diagram: Diagram | undefined;
  private diagrams = 0;

  constructor(private readonly logic: Logic) {}

  mayHold(condition: NodeId): boolean {
    const value = this.logic.value(condition);
    if (value !== undefined) return value === 1n;
    const fresh = !this.diagram;
    if (fresh && this.diagrams++ >= MAX_DIAGRAMS) return true;
    try {
      return (this.diagram ??= new Diagram(this.logic)).formulaOf(condition) !== 0;
    } catch (error) {
      if (!(error instanceof TooHard)) throw error;
      this.diagram = undefined;
      return fresh || this.mayHold(condition);
    }
  }
}
