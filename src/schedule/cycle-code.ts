// The cycle loop. It runs until its count is used up, a watched condition holds, or the runtime has work to do.

import { Exit, Header } from '../../runtime/model.js';
import { limbCount } from '../../runtime/state.js';
import type { KernelBuilder } from './kernel/builder.js';
import {
  assign,
  binary,
  compare,
  constant,
  limbAt,
  load,
  local,
  negated,
  store,
  when,
} from './kernel/expr.js';
import type { Code, Expr, KernelFunction, Statement } from './kernel/ir.js';
import type { CyclePlan, EdgePlan, ProbePlan, Transfer } from './plan/plan.js';
import { hasWork } from './plan/stage.js';
import { StageCode } from './stage-code.js';

/** Rounds of derived clocks and resets in one time step, past which the runtime takes over and can find a runaway. */
const MAX_ROUNDS = 16;

export const WATCHING_IN_PLACE = 2;

/** A condition is worth compiling into the loop if it is small, and can be if it needs no routine. */
const MAX_CONDITION_SIZE = 400;
const NEEDS_ROUTINE = /mul|div|rem|sh|pow|real/;

export function fitsInLoop({ graph: { nodes } }: ProbePlan): boolean {
  const size = nodes.reduce((sum, { width, args }) => sum + limbCount(width) * (1 + args.length), 0);
  return size <= MAX_CONDITION_SIZE && !nodes.some(({ op }) => NEEDS_ROUTINE.test(op));
}

function leaveOn(kernel: KernelBuilder, condition: ProbePlan): Code {
  const slot = kernel.reserve(1);
  const code = new StageCode(kernel, condition, [], false).compile((job) =>
    job.leave(condition.values, slot),
  );
  return [...code, when(load(limbAt('scratch', slot)), leave(Exit.between))];
}

function header(field: keyof typeof Header): Expr {
  return load(limbAt('state', Header[field]));
}

function leave(exit: number): Statement {
  return { kind: 'return', value: constant(exit) };
}

/**
 * `update` is the code of one. `mayAlert` says that it can call a task, which may end the run.
 * A `condition` is tested in place, instead of asking the host, while `watching` is `WATCHING_IN_PLACE`.
 */
export function compileCycles(
  root: StageCode,
  plan: CyclePlan,
  update: Code,
  mayAlert: boolean,
  condition?: ProbePlan,
): KernelFunction {
  const { kernel } = root;
  const piece = (part: string, transfer: Transfer): Code => kernel.fitted(part, root.transfer(transfer));
  const redetect = piece('redetect', plan.redetect);

  const updates = (exit: number): Code => {
    const alert = mayAlert || hasWork(plan.redetect) ? [when(header('alert'), leave(exit))] : [];
    const round: Code = [...update, ...redetect, ...alert];
    if (!hasWork(plan.redetect)) return round;
    const rounds = kernel.newLocal();
    const count = [
      assign(rounds, binary('sub', local(rounds), constant(1))),
      when(negated(local(rounds)), leave(exit)),
    ];
    return [
      assign(rounds, constant(MAX_ROUNDS)),
      { kind: 'while', test: header('fired'), body: [...round, ...count] },
    ];
  };
  const edge = (part: string, { toggle, detect, fires, awaited }: EdgePlan, exit: number): Code => [
    ...piece(part, toggle),
    ...piece(`${part}_detect`, detect),
    ...(awaited ? [when(header('alert'), leave(exit))] : []),
    ...(fires === 'always' ? updates(exit) : []),
    ...(fires === 'sometimes' ? [when(header('fired'), ...updates(exit))] : []),
  ];

  const ask = when(
    { kind: 'logical', op: 'and', a: header('watching'), b: { kind: 'watch' } },
    leave(Exit.between),
  );
  const inPlace = compare('eq', header('watching'), constant(WATCHING_IN_PLACE));
  const body: Code = [
    store(limbAt('state', Header.remaining), binary('sub', header('remaining'), constant(1))),
    ...edge('rise', plan.rise, Exit.rising),
    ...edge('fall', plan.fall, Exit.falling),
    condition ? { kind: 'if', test: inPlace, yes: leaveOn(kernel, condition), no: [ask] } : ask,
  ];
  return {
    name: 'cycles',
    hasBase: false,
    body: [{ kind: 'while', test: header('remaining'), body }, leave(Exit.between)],
  };
}
