// Turns each kind of procedural statement into LNAST.

import { errorAt } from '../../../support/diagnostics.js';
import { truthOf } from '../expressions/convert.js';
import { computed, emit, type Operand } from '../expressions/operand.js';
import { readsIn } from '../logic/accesses.js';
import { plus } from '../../../lnast/build.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { actionsOf } from '../system/assertions.js';
import { executeSystemTask } from '../system/tasks.js';
import { vector } from '../types/types.js';
import {
  assign,
  assignedValue,
  bindAssigned,
  increment,
  locate,
  operandAt,
  pin,
  settle,
  store,
  type Manner,
} from './assign.js';
import { branchOf, detached, executeBlock, executeDisable } from './blocks.js';
import { executeCase, executeIf, executeRandCase } from './branches.js';
import { refuseAutomatic } from './lifetimes.js';
import { executeForeach, executeJump, executeLoop, executeRepeat } from './loops.js';
import { executeOverride, executeRelease } from './overrides.js';
import { executeReturn } from './routines.js';
import { executeControl, executeTimed, executeWait, suspends, ticksOf } from './timing.js';

/** An assignment that does not block, and that may wait for a delay or an event first. */
function deferred(
  code: Code,
  scope: Scope,
  target: Operand,
  source: Operand,
  { control, loc }: ast.Assignment | ast.Trigger,
): void {
  const manner: Manner = { loc, deferred: true };
  if (!control) return assign(code, target, source, manner);
  if (control.kind === 'delay')
    return assign(code, target, source, { ...manner, delay: ticksOf(code, scope, control.values[0]) });
  const value = code.hold(assignedValue(code, target, source, true));
  const pinned = operandAt(pin(code, locate(code, target)), target);
  const branch = branchOf(code);
  executeControl(branch, scope, control);
  if (control.kind === 'event')
    refuseAutomatic(readsIn(branch.body), 'the event control of a non-blocking assignment', loc);
  store(branch, pinned, value, manner);
  code.push({ kind: 'fork', branches: [detached(branch)], join: 'none', loc });
}

function executeAssignment(code: Code, scope: Scope, statement: ast.Assignment): void {
  const { op, control, loc } = statement;
  const target = op ? settle(code, scope.bind(statement.target)) : scope.bind(statement.target);
  const source = bindAssigned(scope, target, statement.value, op);
  if (!statement.blocking) return deferred(code, scope, target, source, statement);
  if (!control) return assign(code, target, source, { loc });
  const value = code.hold(assignedValue(code, target, source, true));
  executeControl(code, scope, control);
  store(code, target, value, { loc });
}

function executeTrigger(code: Code, scope: Scope, statement: ast.Trigger): void {
  const { loc } = statement;
  const event = scope.bind(statement.event);
  if (event.type.kind !== 'event') throw errorAt(event.loc, 'only an event can be triggered');
  const type = vector(event.type.width);
  const counter = operandAt(locate(code, event), { type, loc });
  const next = computed(type, loc, plus(emit(code, counter), 1));
  if (statement.blocking) assign(code, counter, next, { loc });
  else deferred(code, scope, counter, next, statement);
}

export function execute(code: Code, scope: Scope, statement: ast.Statement): void {
  const { loc } = statement;
  code.effort.spend(1, loc);
  switch (statement.kind) {
    case 'empty':
      return;
    case 'block':
      return executeBlock(code, scope, statement);
    case 'assign':
      return executeAssignment(code, scope, statement);
    case 'expression': {
      const { expression } = statement;
      if (expression.kind === 'systemCall') return executeSystemTask(code, scope, expression);
      if (expression.kind === 'call') {
        const call = scope.bind(expression);
        if (statement.discards && call.type.kind === 'void')
          throw errorAt(loc, "this call has no value for void' to discard");
        return void emit(code, call);
      }
      return increment(code, settle(code, scope.bind(expression.target)), expression.op, loc);
    }
    case 'if':
      return executeIf(code, scope, statement);
    case 'case':
      return executeCase(code, scope, statement);
    case 'randcase':
      return executeRandCase(code, scope, statement);
    case 'for':
    case 'while':
    case 'doWhile':
    case 'forever':
      return executeLoop(code, scope, statement);
    case 'repeat':
      return executeRepeat(code, scope, statement);
    case 'foreach':
      return executeForeach(code, scope, statement);
    case 'break':
    case 'continue':
      return executeJump(code, statement.kind, loc);
    case 'return':
      return executeReturn(code, scope, statement);
    case 'disable':
      return executeDisable(code, scope, statement);
    case 'timed':
      return executeTimed(code, scope, statement);
    case 'wait':
      return executeWait(code, scope, statement);
    case 'trigger':
      return executeTrigger(code, scope, statement);
    case 'waitFork':
      suspends(code, loc);
      return code.push({ kind: 'children', action: 'wait', loc });
    case 'disableFork':
      return code.push({ kind: 'children', action: 'kill', loc });
    case 'force':
    case 'proceduralAssign':
      return executeOverride(code, scope, statement);
    case 'release':
    case 'deassign':
      return executeRelease(code, scope, statement);
    case 'assertion': {
      const condition = truthOf(code, scope.bind(statement.condition));
      const { pass, fail } = actionsOf(code, scope, statement);
      return code.when(condition, pass, fail, loc);
    }
    case 'concurrentAssertion':
      if (code.live) code.design.unchecked.set(loc, 'it is inside procedural code');
  }
}
