// A whole design as a transition system in primitive terms, ready to be written out.

import { clocksOf } from '../api/recipe.js';
import type { Design, Effect } from '../lgraph/graph.js';
import { EMPTY_GRAPH, referencesOf } from '../lgraph/renumber.js';
import { expandFluid } from '../passes/fluid/index.js';
import { errorAt, type Warn } from '../support/diagnostics.js';
import { formatLocation } from '../support/source.js';
import { checkInfluence, endsAtTimeZero, flatCircuit, influenceOn } from './circuit.js';
import { primitives } from './formula/primitives.js';
import { Terms, type Term } from './formula/terms.js';
import { withDistinctNames } from './names.js';
import { Rig } from './rig.js';
import {
  plainForm,
  transitionOf,
  writtenStorage,
  type StateVariable,
  type Transition,
} from './transition.js';

interface Named {
  readonly name: string;
  readonly term: Term;
}

export interface Model extends Pick<Transition, 'terms' | 'inputs'> {
  /** Lines that say what a cycle is. */
  readonly heading: readonly string[];
  readonly state: readonly Pick<StateVariable, 'name' | 'variable' | 'first' | 'next'>[];
  readonly outputs: readonly Named[];
  /** Bits that are 1 in a cycle in which the design fails, named for their places in the source. */
  readonly failures: readonly Named[];
}

function isFailure({ call }: Effect): boolean {
  return ['$error', '$fatal', '$stop'].includes(call.name);
}

function describeCycle(top: string, clocks: readonly string[]): string[] {
  const edges =
    clocks.length === 1
      ? `, and '${clocks[0]}' rises and falls`
      : `, and the clocks (${clocks.join(', ')}) take their levels`;
  return [
    `One cycle of '${top}', written by Sluice.`,
    `The inputs change, the outputs are read${clocks.length > 0 ? edges : ''}.`,
  ].map((line) => line.replace(/\p{Cc}/gu, '?'));
}

export function modelOf(design: Design, clock: string | false | undefined, warn: Warn): Model {
  const expanded = expandFluid(design, { sleep: false });
  const flat = flatCircuit(expanded.top);
  const effects = flat.effects
    .filter(isFailure)
    .map((effect) => ({ ...effect, call: { ...effect.call, args: [] } }));
  const graph = { ...flat, effects };
  const written = writtenStorage(graph);
  const roots = referencesOf({ ...EMPTY_GRAPH, outputs: graph.outputs, effects }).nodes;
  const influence = influenceOn(graph, roots, written);
  checkInfluence(graph, influence);
  for (const process of graph.processes) {
    if (process.start !== 'fork' && !endsAtTimeZero(process))
      warn(process.loc, 'this block runs as a process, and is left out of the formula with any check in it');
  }

  const drive = { clocks: clocksOf(expanded, clock), constants: new Map<string, bigint>() };
  const rig = new Rig(graph, drive);
  const live = [...influence.storage].sort((a, b) => a - b);
  const forms = new Map(live.map((id) => [id, plainForm(graph.storage[id], written.has(id))]));
  const system = transitionOf(graph, { drive, rig, forms });
  rig.close();

  const terms = new Terms();
  const copy = primitives(system.terms, terms, (node, args) => {
    if (node.op !== 'real') return terms.rebuild(node, args);
    throw errorAt(node.loc, 'arithmetic on reals has no bit-vector formula');
  });
  const failures = [
    ...effects.map(({ call }, index) => ({ name: formatLocation(call.loc), term: system.effects[index] })),
    { name: 'unsettled', term: system.unsettled },
  ];
  return {
    terms,
    heading: describeCycle(design.top.name, drive.clocks),
    inputs: system.inputs.map(({ name, variable }) => ({ name, variable: copy(variable) })),
    state: withDistinctNames(system.state).map(({ name, variable, first, next }) => ({
      name,
      variable: copy(variable),
      first: copy(first),
      next: copy(next),
    })),
    outputs: system.outputs.map(({ name, beforeEdge }) => ({ name, term: copy(beforeEdge) })),
    failures: failures
      .filter(({ term }) => term !== system.terms.false)
      .map(({ name, term }) => ({ name, term: copy(term) })),
  };
}
