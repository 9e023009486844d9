// Executes statements.

import type { Command, Statement } from '../syntax/ast.js';
import { literal } from '../values/integers.js';
import { Fault, NEVER, NOTHING, type Value } from '../values/value.js';
import { executeAssignment } from './assignments.js';
import { executeTry, executeWhile } from './sequences.js';
import type { BlockBody, Context } from './context.js';
import { readPlace, resolve } from './places.js';
import { declareRegisters, isRegisterDeclaration } from './registers.js';
import { executeReport } from './reports.js';
import { defineFixed } from './variables.js';

function bodyOf({ setting, flow }: Context, what: string): BlockBody {
  if (!setting.body) throw new Fault(`${what} must be in a stage or pipe`);
  if (flow.depth > 0) throw new Fault(`${what} cannot depend on a condition that is known only at run time`);
  return setting.body;
}

/** Outside a stage, `consume` and `read` have no effect. */
function useInputs(context: Context, { name, args }: Command): void {
  if (args.length === 0) throw new Fault(`'${name}' needs an input`);
  for (const arg of args) {
    const place = resolve(context, arg);
    const { holder, steps, unit } = place;
    const isInput = holder.keep !== undefined && steps.length === 0 && unit === context.unit;
    if (!isInput && (name === 'keep' || context.setting.routine === 'block')) {
      throw new Fault(`'${name}' applies only to a fluid input of this stage`, arg.loc);
    }
    if (isInput && (context.unit.isTainted || context.setting.isDebug)) {
      throw new Fault(`'${name}' cannot depend on a 'debug' value`, arg.loc);
    }
    if (name === 'keep') holder.keep?.();
    else if (isInput) readPlace(context, place);
  }
}

function executeCommand(context: Context, command: Command): Value {
  const { name } = command;
  if (name === 'connect') bodyOf(context, "'connect'").connect(context, command);
  else if (name === 'consume' || name === 'read' || name === 'keep') useInputs(context, command);
  else return executeReport(context, command);
  return NOTHING;
}

function executeReturn(context: Context, { value }: Statement & { kind: 'return' }): Value {
  const { setting, flow } = context;
  if (setting.routine === 'file') throw new Fault("'ret' must be in a function or stage");
  if (value && setting.routine === 'block')
    throw new Fault("a stage gives no value; 'ret' alone ends its cycle");
  if (value) flow.set(context.result, context.value(value));
  context.isResultTainted ||= context.unit.isTainted;
  flow.set(context.isRunning, literal(0));
  return NEVER;
}

export function execute(context: Context, statement: Statement): Value {
  switch (statement.kind) {
    case 'value':
      return context.evaluate(statement.value);
    case 'command':
      return executeCommand(context, statement);
    case 'return':
      return executeReturn(context, statement);
    case 'assign':
      executeAssignment(context, statement);
      break;
    case 'while':
      executeWhile(context, statement);
      break;
    case 'try':
      executeTry(context, statement);
      break;
    case 'define':
      defineFixed(
        context,
        statement.name,
        { kind: 'block', syntax: statement, scope: context.scope },
        statement.loc,
      );
      break;
    case 'declare':
      if (isRegisterDeclaration(statement)) declareRegisters(context, statement);
      else bodyOf(context, "a declaration with 'as'").declare(context, statement);
  }
  return NOTHING;
}
