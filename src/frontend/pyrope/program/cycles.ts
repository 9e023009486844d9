// Values of earlier cycles: `x#[n]`, `=#` and `#>`.

import type { Cell } from '../logic/flow.js';
import { delayed } from '../logic/state.js';
import type { Expression, Pipeline } from '../syntax/ast.js';
import { namesIn } from '../syntax/names.js';
import { spend } from '../values/effort.js';
import {
  constantOf,
  Fault,
  isConstant,
  mapIntegers,
  NEVER,
  type Closure,
  type Value,
} from '../values/value.js';
import type { Context } from './context.js';
import type { Binding, Scope, Step } from './scope.js';
import { runStatements } from './sequences.js';

const MAX_CYCLES = 65_536n;

/** `what` is such as `'#['`. */
export function checkClocked({ setting, flow }: Context, what: string): void {
  if (setting.routine !== 'proc') {
    const advice = setting.routine === 'block' ? '; a stage keeps state in registers' : '';
    throw new Fault(`${what} is allowed only in a proc${advice}`);
  }
  if (flow.isNarrowing)
    throw new Fault(`${what} is not allowed in a 'while' whose condition is known only at run time`);
}

export function delayBy(context: Context, value: Value, cycles: Expression, source: Expression): Value {
  checkClocked(context, 'a delay');
  const signed = context.value(cycles, (count) => constantOf(count, 'a number of cycles'));
  const count = signed < 0n ? -signed : signed;
  if (count > MAX_CYCLES) throw new Fault(`a delay is limited to ${MAX_CYCLES} cycles`, cycles.loc);
  const name =
    (context.setting.prefix ?? '') + (source.kind === 'name' ? source.name.replace('@', '') : 'delayed');
  for (let cycle = 1; cycle <= count; cycle++) {
    spend(1);
    value = delayed(context, value, `${name}_d${cycle}`, source.loc);
  }
  return value;
}

function closuresIn(value: Value | undefined): Closure[] {
  spend(1 / 4);
  return value?.kind === 'tuple'
    ? value.items.flatMap(closuresIn)
    : value?.kind === 'function'
      ? [value]
      : [];
}

function isFixed(step: Step): boolean {
  return step.kind === 'field' || (step.kind === 'bits' ? step.selectors : [step.index]).every(isConstant);
}

/** The variables that code with these names may use, also through the functions that it names. */
function variablesBehind({ scope, unit }: Context, names: Iterable<string>): Map<Cell, Binding> {
  const found = new Map<Cell, Binding>();
  const search = (around: Scope, name: string): void => {
    spend(1);
    const binding = around.find(name);
    const cell = binding?.place.holder.cell;
    if (!cell || binding.place.unit !== unit) return;
    if (!binding.place.steps.every(isFixed))
      throw new Fault(`'${name}' is a 'ref' with a run-time index, so it cannot pass a '#>'`, binding.loc);
    found.set(cell, binding);
  };
  for (const name of names) search(scope, name);
  for (const cell of found.keys()) {
    for (const closure of closuresIn(cell.value))
      for (const name of namesIn(closure.syntax)) search(closure.scope, name);
  }
  return found;
}

/** The stages share a scope. Afterwards, a variable has the value that it was last assigned, undelayed. */
export function evaluatePipeline(context: Context, { stages }: Pipeline): Value {
  checkClocked(context, "'#>'");
  const { flow } = context;
  const { depth } = flow;
  const moved = new Map<Cell, { readonly assigned: Value; readonly delayed: Value }>();
  const advance = (cell: Cell, { place: { holder }, loc }: Binding, stage: number): void => {
    const { value } = cell;
    if (!value) return;
    const name = holder.label ?? holder.name;
    const later = mapIntegers(value, (leaf, path) =>
      leaf.min === leaf.max ? leaf : (delayed(context, leaf, `${name}${path}_d${stage}`, loc) as typeof leaf),
    );
    const earlier = moved.get(cell);
    moved.set(cell, { assigned: earlier?.delayed === value ? earlier.assigned : value, delayed: later });
    flow.set(cell, later);
  };
  const lastUse = new Map(
    stages.flatMap((stage, at) => [...namesIn(stage)].map((name) => [name, at] as const)),
  );
  spend(lastUse.size);
  return context.scoped(() => {
    let live = new Set(lastUse.keys());
    let value = runStatements(context, stages[0].body);
    for (let stage = 1; stage < stages.length && value !== NEVER; stage++) {
      if (flow.depth > depth)
        throw new Fault(
          "a 'ret' under a run-time condition must be in the last block of a '#>'",
          stages[stage - 1].loc,
        );
      const isLive = (name: string): boolean =>
        (lastUse.get(name) ?? 0) >= stage && !!context.scope.find(name);
      live = new Set([...live, ...namesIn(stages[stage - 1])].filter(isLive));
      for (const [cell, binding] of variablesBehind(context, live)) advance(cell, binding, stage);
      value = runStatements(context, stages[stage].body);
    }
    value = flow.ascend(depth, value);
    for (const [cell, { assigned, delayed }] of moved) if (cell.value === delayed) flow.set(cell, assigned);
    return value;
  });
}
