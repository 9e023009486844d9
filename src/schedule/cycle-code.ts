// The cycle loop. It runs until its count is used up, a watched condition holds, or the runtime has work to do.

import { Exit, Header } from '../../runtime/model.js';
import { assign, binary, constant, limbAt, load, local, negated, store, when } from './kernel/expr.js';
import type { Code, Expr, KernelFunction, Statement } from './kernel/ir.js';
import type { CyclePlan, EdgePlan, Transfer } from './plan/plan.js';
import { hasWork } from './plan/stage.js';
import type { StageCode } from './stage-code.js';

/** Rounds of derived clocks and resets in one time step, past which the runtime takes over and can find a runaway. */
const MAX_ROUNDS = 16;

function header(field: keyof typeof Header): Expr {
  return load(limbAt('state', Header[field]));
}

function leave(exit: number): Statement {
  return { kind: 'return', value: constant(exit) };
}

/** `update` is the code of one. `mayAlert` says that it can call a task, which may end the run. */
export function compileCycles(
  root: StageCode,
  plan: CyclePlan,
  update: Code,
  mayAlert: boolean,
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

  const body: Code = [
    store(limbAt('state', Header.remaining), binary('sub', header('remaining'), constant(1))),
    ...edge('rise', plan.rise, Exit.rising),
    ...edge('fall', plan.fall, Exit.falling),
    when({ kind: 'logical', op: 'and', a: header('watching'), b: { kind: 'watch' } }, leave(Exit.between)),
  ];
  return {
    name: 'cycles',
    hasBase: false,
    body: [{ kind: 'while', test: header('remaining'), body }, leave(Exit.between)],
  };
}
