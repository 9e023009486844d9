// The tasks that report on a run or end it.

import type { Operand } from '../task-interface.js';
import { withUnit } from '../vcd/time-unit.js';
import { isOfType, type Call, type TaskTable } from './call.js';
import { decodeUtf8 } from './conversions.js';
import { compileFormat, type Printer } from './format.js';

/** `file:line:col: severity: text (at 20ns in scope)`. Without a text, it has the task's name. */
function report(call: Call, severity: string, operands: readonly Operand[]): Printer {
  const { host } = call.context;
  const { name, where, scope } = call.site;
  const print = compileFormat(call, operands, 'each');
  return () => {
    const text = decodeUtf8(print()).trimEnd() || `${name} was called`;
    return `${where}: ${severity}: ${text} (at ${withUnit(host.now(), host.timePrecision)} in ${scope})`;
  };
}

function abort(call: Call, operands: readonly Operand[]): () => void {
  const message = report(call, 'fatal', operands);
  return () => {
    call.context.host.fail(message());
    call.context.host.finish();
  };
}

function proceed(call: Call, severity: string, channel: 'warn' | 'fail'): () => void {
  const message = report(call, severity, call.operands);
  return () => call.context.host[channel](message());
}

export const SEVERITY_TASKS: TaskTable = {
  $finish: (call) => () => call.context.host.finish(),
  $stop: (call) => abort(call, []),
  $fatal: (call) => {
    const [first] = call.operands;
    const hasLevel = first !== undefined && first.kind !== 'text' && !isOfType(first, 'string');
    return abort(call, call.operands.slice(hasLevel ? 1 : 0));
  },
  $error: (call) => proceed(call, 'error', 'fail'),
  $warning: (call) => proceed(call, 'warning', 'warn'),
  $info: (call) => proceed(call, 'info', 'warn'),
};
