// Compiles a process to a state machine: functions that take the number of an instruction and run from there.

import { SLICE } from '../../runtime/model.js';
import type { Instruction } from '../lgraph/graph.js';
import { assign, binary, constant, limbAt, load, local } from './kernel/expr.js';
import type { Case, Code, Expr, Statement } from './kernel/ir.js';
import { runsOf } from './kernel/split.js';
import { codeSize } from './kernel/walk.js';
import type { ProgramPlan } from './plan/plan.js';
import type { StageCode } from './stage-code.js';

const PC = 0;
/** A run of writes ends after this many, so that no case outgrows a function. */
const MAX_RUN = 16;

/** The functions of a program, each with the first instruction that it can start from. */
export type ProgramEntries = readonly { readonly from: number; readonly name: string }[];

/** Where a thread can arrive other than from the instruction before. `landings` are the ends of disabled blocks. */
function leadersOf(code: readonly Instruction[], landings: readonly number[]): number[] {
  const leaders = new Set([0, code.length, ...landings]);
  code.forEach((step, pc) => {
    if (step.kind === 'jump') leaders.add(step.to);
    if (step.kind !== 'write' || (pc + 1) % MAX_RUN === 0) leaders.add(pc + 1);
  });
  return [...leaders].sort((a, b) => a - b);
}

function computation(stage: StageCode, { number, code, operands }: ProgramPlan, pc: number): Code {
  const step = code[pc];
  const body = stage.compile((job) => {
    if (step.kind === 'write') job.write(step);
    else job.leave(step.kind === 'jump' && step.unless !== undefined ? [step.unless] : operands[pc], 0);
  });
  return stage.kernel.fitted(`${stage.stem}_process${number}_step${pc}`, body, stage.hasBase);
}

/** What follows the last instruction of a run. */
function exitFrom(step: Instruction, pc: number): Statement {
  if (step.kind === 'write') return assign(PC, constant(pc + 1));
  if (step.kind !== 'jump') return { kind: 'return', value: constant(pc) };
  if (step.unless === undefined) return assign(PC, constant(step.to));
  return assign(PC, {
    kind: 'choose',
    test: load(limbAt('scratch', 0)),
    yes: constant(pc + 1),
    no: constant(step.to),
  });
}

export function compileProgram(
  stage: StageCode,
  program: ProgramPlan,
  landings: readonly number[],
): ProgramEntries {
  const { code, number } = program;
  const leaders = leadersOf(code, landings);
  const cases = leaders.map((first, index): Case => {
    if (first === code.length) return { labels: [first], body: [{ kind: 'return', value: constant(first) }] };
    const last = leaders[index + 1] - 1;
    const body = code
      .slice(first, last + 1)
      .flatMap((_, offset) => computation(stage, program, first + offset));
    return { labels: [first], body: [...body, exitFrom(code[last], last)] };
  });

  return runsOf(cases, ({ body }) => codeSize(body) + 1, stage.kernel.target.maxFunctionSize).map((run) => {
    const from = run[0].labels[0];
    const name = `${stage.stem}_process${number}_from${from}`;
    const fuel = stage.kernel.newLocal();
    const again: Statement = { kind: 'return', value: binary('xor', local(PC), constant(-1)) };
    const less: Expr = binary('sub', local(fuel), constant(1));
    const dispatch: Statement = { kind: 'switch', selector: local(PC), cases: run, otherwise: [again] };
    const loop: Statement = { kind: 'while', test: local(fuel), body: [assign(fuel, less), dispatch] };
    stage.kernel.add({
      name,
      hasBase: stage.hasBase,
      hasArgument: true,
      body: [assign(fuel, constant(SLICE)), loop, again],
    });
    stage.kernel.export(name);
    return { from, name };
  });
}
