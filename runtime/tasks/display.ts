// The tasks that print: to the output, to files and into variables.

import type { Call, Task, TaskTable } from './call.js';
import { compileFormat, type Printer } from './format.js';
import { defaultTimeFormat } from './state.js';

const MAX_TIME_FIELD = 1000;

/** A task and its variants, given what it does with the text of its arguments from `first` on. */
function family(name: string, first: number, deliver: (call: Call, text: string) => void): [string, Task][] {
  return ['', 'b', 'o', 'h'].map((radix) => [
    name + radix,
    (call) => {
      const print = compileFormat(call, call.operands.slice(first), 'each', radix || 'd');
      return () => deliver(call, print());
    },
  ]);
}

/** The format at `index` may be a variable, so it is compiled again whenever it changes. */
function formatted(call: Call, index: number): Printer {
  const values = call.operands.slice(index + 1);
  let format: string | undefined;
  let print: Printer;
  return () => {
    const text = call.text(call.operands[index]);
    if (text !== format) print = compileFormat(call, [{ kind: 'text', text }, ...values], 'first');
    format = text;
    return print();
  };
}

function writeFiles(call: Call, text: string): void {
  const descriptor = call.int(0);
  if (!call.context.files.write(descriptor, text)) call.warnOfDescriptor(descriptor, 'writable');
}

function setTimeFormat(call: Call): void {
  const standard = defaultTimeFormat(call.context.host);
  const [unit, precision, width] = [call.int(0, standard.unit), call.int(1), call.int(3, standard.width)];
  if (unit > 2 || unit < -15) throw call.error(`the unit is ${unit}, and must be from 2 to -15`);
  if (precision < 0 || Math.max(precision, width) > MAX_TIME_FIELD) {
    throw call.error(`the precision and the width must be from 0 to ${MAX_TIME_FIELD}`);
  }
  const suffix = call.operands.length > 2 ? call.string(2) : '';
  call.context.state.timeFormat = { unit, precision, suffix, width };
}

export const DISPLAY_TASKS: TaskTable = {
  ...Object.fromEntries([
    ...family('$display', 0, (call, text) => call.context.host.print(`${text}\n`)),
    ...family('$write', 0, (call, text) => call.context.host.print(text)),
    ...family('$fdisplay', 1, (call, text) => writeFiles(call, `${text}\n`)),
    ...family('$fwrite', 1, writeFiles),
    ...family('$swrite', 1, (call, text) => call.store(call.variable(0), text)),
  ]),
  $sformat: (call) => {
    const print = formatted(call, 1);
    return () => call.store(call.variable(0), print());
  },
  $sformatf: (call) => formatted(call, 0),
  $psprintf: (call) => formatted(call, 0),
  $timeformat: (call) => () => setTimeFormat(call),
};
