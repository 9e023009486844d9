// One compilation of a design, and access to its signals.

import { Field } from '../../runtime/field.js';
import { Machine, type MachineHost } from '../../runtime/machine.js';
import { findCell } from '../../runtime/state.js';
import type { BuiltEngine, CompiledProbe } from '../backend/backend.js';
import type { Profiler } from '../backend/profiler.js';
import { conditionPlans } from '../backend/tiers.js';
import type { Graph, NodeId } from '../lgraph/graph.js';
import type { Logic } from '../lgraph/logic.js';
import { findSignal, type Found } from '../lgraph/names.js';
import { ProbeBuilder } from '../schedule/plan/probe.js';
import type { Plan, ProbePlan } from '../schedule/plan/plan.js';
import { planDesign } from '../schedule/plan/root.js';
import type { Recipe } from './recipe.js';
import type { Target } from './targets.js';

type Place = Pick<Target, 'name' | 'element'>;
export type Derive = (values: NodeId[], logic: Logic) => NodeId[];

interface Planned {
  readonly named: Graph;
  readonly plan: Plan;
}

const planned = new WeakMap<Recipe, Planned>();

/** A recipe's own graph is optimized and planned once, however many simulations are built from it. */
export function planOf(recipe: Recipe, closed = recipe.closed): Planned {
  const isOwn = closed === recipe.closed;
  const known = isOwn && planned.get(recipe);
  if (known) return known;
  const { named, running } = recipe.prepare(closed);
  const made = { named, plan: planDesign(running, recipe.drivenClock, recipe.optimizations) };
  if (isOwn) planned.set(recipe, made);
  return made;
}

export class Build {
  readonly machine: Machine;
  readonly named: Graph;

  /** `closed` is the recipe's graph, or a variant of it. */
  constructor(
    private readonly recipe: Recipe,
    closed: Graph,
    host: MachineHost,
  ) {
    const { named, plan } = planOf(recipe, closed);
    this.named = named;
    this.machine = new Machine(plan.model, (engineHost) => recipe.backend.engine(plan, engineHost), host);
  }

  profile(): Profiler | undefined {
    return (this.machine.engine as BuiltEngine).profile?.();
  }

  /** Nothing if the storage was optimized away. */
  field(storage: string): Field | undefined {
    const cell = findCell(this.machine.model.layout, storage);
    return cell && new Field(this.machine.state, cell);
  }

  /** Compiles a probe of the targets' values, or of what `derive` makes of them. */
  probe(targets: readonly Place[], derive: Derive = (values) => values): CompiledProbe {
    return this.recipe.backend.probe(this.planProbe(targets, derive), this.machine.state);
  }

  /** For the cycle loop to call: whether any of the bits that `derive` makes is 1. */
  condition(targets: readonly Place[], derive: Derive): () => number {
    const any: Derive = (values, logic) => [
      derive(values, logic).reduce((all, bit) => logic.binary('or', all, bit)),
    ];
    const plan = this.planProbe(targets, any);
    const check = this.recipe.backend.condition(plan, this.machine.state);
    conditionPlans.set(check, plan);
    return check;
  }

  private planProbe(targets: readonly Place[], derive: Derive): ProbePlan {
    const builder = new ProbeBuilder(this.named, this.recipe.rewrite);
    const values = targets.map(({ name, element }) =>
      builder.valueOf(findSignal(this.named, name) as Found, element),
    );
    return builder.finish(derive(values, builder.logic), this.machine.model.layout);
  }
}
