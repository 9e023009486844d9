// First guesses at how the state of two designs corresponds, from the boldest about names to the widest.

import type { Graph, NodeId, Signal } from '../../lgraph/graph.js';
import { lowestIndex } from '../../lgraph/names.js';
import { listIn } from '../../support/lists.js';
import type { Term } from '../formula/terms.js';
import { emptyAssignment, valuate, type Assignment } from '../formula/valuation.js';
import type { StateVariable, Transition } from '../transition.js';
import { Classes, type Atom } from './classes.js';
import { PREFIXES, type Rename } from './miter.js';
import type { Problem } from './problem.js';

/**
 * - `names`: only what has the same name.
 * - `control`: that for wide registers; any other bits, and tests of small registers, that simulation leaves equal.
 * - `all`: any bits and tests that simulation leaves equal.
 */
export type Guess = 'names' | 'control' | 'all';

/** The widest register that counts as control, and the most bits that a test may depend on. */
const CONTROL_BITS = 8;
const MAX_TESTS = 1000;

/** One-bit functions of a few bits of state, such as `state == IDLE`, which the other design may have a flop for. */
function testsOf({ system, faults }: Problem): Term[] {
  const { terms, state } = system;
  const supports = new Map<Term, readonly Term[]>();
  const bitsIn = (variables: readonly Term[]): number =>
    variables.reduce((sum, term) => sum + terms.width(term), 0);
  for (const { variable } of state)
    if (terms.addressWidth(variable) === undefined && terms.width(variable) <= CONTROL_BITS)
      supports.set(variable, [variable]);
  const tests = new Set<Term>();
  for (const term of terms.cone([...faults, ...state.map(({ next }) => next)])) {
    const node = terms.nodes[term];
    if (node.op === 'select' && supports.has(node.args[0]))
      for (const label of node.table.labels.flat()) tests.add(terms.equals(node.args[0], label));
    if (node.op === 'variable' || node.op === 'table' || !node.args.every((arg) => supports.has(arg)))
      continue;
    const support = [...new Set(node.args.flatMap((arg) => supports.get(arg) ?? []))];
    if (bitsIn(support) > CONTROL_BITS) continue;
    supports.set(term, support);
    if (node.width === 1) tests.add(term);
  }
  return [...tests]
    .filter((term) => !['const', 'variable', 'not', 'slice'].includes(terms.nodes[term].op))
    .slice(0, MAX_TESTS);
}

/** The storage and the bit in it that a bit of a node is just a wire to. Logic reads a latch at its driver. */
function sourceOf(
  graph: Graph,
  latches: ReadonlyMap<NodeId | undefined, string>,
  id: NodeId,
  bit: number,
): readonly [string, number] | 'constant' | undefined {
  for (;;) {
    const node = graph.nodes[id];
    const latch = latches.get(id);
    if (latch !== undefined) return [latch, bit];
    if (node.op === 'const') return 'constant';
    if (node.op === 'read')
      return node.args.length === 0 ? [graph.storage[node.storage].name, bit] : undefined;
    let part = 0;
    if (node.op === 'slice') bit += node.offset;
    else if (node.op === 'sext') bit = Math.min(bit, graph.nodes[node.args[0]].width - 1);
    else if (node.op === 'concat')
      for (; bit >= graph.nodes[node.args[part]].width; part++) bit -= graph.nodes[node.args[part]].width;
    else if (node.op !== 'wire') return undefined;
    id = node.args[part];
  }
}

export class Candidates {
  /** The constant 0, and then each bit of each register. */
  private readonly atoms: Atom[];
  /** The atom of each register's lowest bit, by the register's name. */
  private readonly starts = new Map<string, { readonly start: number; readonly width: number }>();
  /** A forest over the atoms, whose trees are those that names tie together. */
  private readonly parents: number[];
  private readonly system: Transition;

  constructor(
    private readonly problem: Problem,
    private readonly rename: Rename,
  ) {
    const { terms, state } = (this.system = problem.system);
    this.atoms = [{ term: terms.false, bit: 0, first: false }];
    for (const { name, variable: term, first } of state) {
      const digits = terms.value(first)?.toString(2);
      if (digits === undefined) continue;
      this.starts.set(name, { start: this.atoms.length, width: terms.width(term) });
      for (let bit = 0; bit < terms.width(term); bit++)
        this.atoms.push({ term, bit, first: digits.at(-1 - bit) === '1' });
    }
    this.parents = [...this.atoms.keys()];
    this.tieByNames();
  }

  classes(guess: Guess, samples: readonly Assignment[]): Classes {
    const { terms } = this.system;
    const sizes = new Map<number, number>();
    for (const atom of this.atoms.keys()) sizes.set(this.root(atom), (sizes.get(this.root(atom)) ?? 0) + 1);
    const groups = new Map<number, Atom[]>();
    this.atoms.forEach((atom, index) => {
      const root = this.root(index);
      const isControl = terms.width(this.atoms[root].term) <= CONTROL_BITS || sizes.get(root) === 1;
      const key = guess === 'all' || (guess === 'control' && isControl) ? 0 : root;
      listIn(groups, key).push(atom);
    });
    if (guess !== 'names') groups.get(0)?.push(...this.tests());

    const classes = new Classes(
      [...groups.values()].filter((group) => group.length > 1),
      this.memories(guess),
    );
    const cone = terms.cone(classes.words());
    for (const sample of samples) {
      const values = valuate(terms, cone, sample);
      classes.refine((term) => values[term]);
    }
    return classes;
  }

  private tests(): Atom[] {
    const { terms, state } = this.system;
    const tests = testsOf(this.problem);
    const first = emptyAssignment();
    for (const item of state) first.values.set(item.variable, terms.value(item.first) ?? 0n);
    const values = valuate(terms, terms.cone(tests), first);
    return tests.map((term) => ({ term, bit: 0, first: values[term] === 1n }));
  }

  /** Memories can be equal only if they start so. */
  private memories(guess: Guess): Term[][] {
    const { terms, state } = this.system;
    const groups = new Map<string, Term[]>();
    const names = new Set(state.map(({ name }) => name));
    const pairName = ({ name }: StateVariable): string => {
      const twin = this.twinName(name) ?? '';
      return name.startsWith(PREFIXES[0]) && names.has(twin) ? twin : name;
    };
    state.forEach((item, index) => {
      if (terms.addressWidth(item.variable) === undefined) return;
      const key = `${this.problem.first[index]} ${guess === 'names' ? pairName(item) : ''}`;
      listIn(groups, key).push(item.variable);
    });
    return [...groups.values()].filter((group) => group.length > 1);
  }

  private twinName(name: string): string | undefined {
    if (name.startsWith(PREFIXES[1])) return PREFIXES[0] + name.slice(PREFIXES[1].length);
    if (!name.startsWith(PREFIXES[0])) return undefined;
    const own = name.slice(PREFIXES[0].length);
    return PREFIXES[1] + (this.rename(own) ?? own);
  }

  /** A netlist often keeps a register's name only for a net, whose bits are other flops or constants. */
  private tieByNames(): void {
    const { graph } = this.problem.miter;
    const signals = new Map<string, Signal>(graph.signals.map((signal) => [signal.name, signal]));
    const latches = new Map(
      graph.storage.filter(({ kind }) => kind === 'latch').map(({ driver, name }) => [driver, name]),
    );
    const atomOf = (name: string, bit: number): number | undefined => {
      const register = this.starts.get(name);
      return register && bit < register.width ? register.start + bit : undefined;
    };
    for (const { name, field, word } of this.system.state) {
      const register = this.starts.get(name);
      const memory = name === field ? undefined : signals.get(field);
      const base = this.twinName(field);
      if (!register || base === undefined) continue;
      const index = word + (memory?.dimensions.length === 1 ? lowestIndex(memory.dimensions[0]) : 0);
      const twin = name === field ? base : `${base}[${index}]`;
      const net = signals.get(twin);
      for (let bit = 0; bit < register.width; bit++) {
        const source =
          net && 'nodes' in net && bit < net.width ? sourceOf(graph, latches, net.nodes[0], bit) : undefined;
        const atom = atomOf(twin, bit) ?? (source === 'constant' ? 0 : source && atomOf(...source));
        if (atom !== undefined) this.tie(register.start + bit, atom);
      }
    }
  }

  private tie(a: number, b: number): void {
    const roots = [this.root(a), this.root(b)];
    this.parents[Math.max(...roots)] = Math.min(...roots);
  }

  private root(atom: number): number {
    const { parents } = this;
    while (parents[atom] !== atom) atom = parents[atom] = parents[parents[atom]];
    return atom;
  }
}
