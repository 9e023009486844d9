// Values of earlier cycles: `x#[n]`, `=#` and `#>`.

import { delayed } from '../logic/state.js';
import type { Expression, Pipeline } from '../syntax/ast.js';
import { constantOf, Fault, mapIntegers, NEVER, NOTHING, type Value } from '../values/value.js';
import type { Context } from './context.js';
import { runStatements } from './sequences.js';
import { Local } from './variables.js';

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
    context.progress.spend(value.kind === 'tuple' ? value.leaves : 1);
    value = delayed(context, value, `${name}_d${cycle}`, source.loc);
  }
  return value;
}

/** The variables of this proc that a stage, or one after it, mentions. */
function liveLocals(context: Context, { lastMention }: Pipeline, stage: number): Set<Local> {
  const { chain } = context.scope;
  const bindings = chain.slice(0, chain.indexOf(context.home) + 1).flatMap(({ bindings }) => [...bindings]);
  const mentioned = bindings.filter(([name]) => (lastMention.get(name) ?? 0) >= stage);
  return new Set(mentioned.map(([, { place }]) => place.holder).filter((holder) => holder instanceof Local));
}

/** The stages share a scope. Afterwards, a variable has the value that it was last assigned, undelayed. */
export function evaluatePipeline(context: Context, pipeline: Pipeline): Value {
  checkClocked(context, "'#>'");
  const { flow } = context;
  const moved = new Map<Local, { readonly assigned: Value; readonly delayed: Value }>();
  const advance = (local: Local, stage: number): void => {
    const { value } = local.cell;
    if (!value) return;
    const later = mapIntegers(value, (leaf, path) =>
      leaf.min === leaf.max
        ? leaf
        : (delayed(context, leaf, `${local.label}${path}_d${stage}`, local.loc) as typeof leaf),
    );
    const earlier = moved.get(local);
    moved.set(local, { assigned: earlier?.delayed === value ? earlier.assigned : value, delayed: later });
    flow.set(local.cell, later);
  };
  return context.scoped(() => {
    let value = NOTHING;
    for (const [stage, { body }] of pipeline.stages.entries()) {
      if (stage > 0) for (const local of liveLocals(context, pipeline, stage)) advance(local, stage);
      if ((value = runStatements(context, body)) === NEVER) break;
    }
    for (const [{ cell }, { assigned, delayed }] of moved)
      if (cell.value === delayed) flow.set(cell, assigned);
    return value;
  });
}
