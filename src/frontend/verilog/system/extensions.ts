// System tasks and functions of Icarus and other tools that are short for something in the standard.

import type * as ast from '../syntax/ast.js';

const MODES = new Map([
  ['$fopenr', 'r'],
  ['$fopenw', 'w'],
  ['$fopena', 'a'],
]);

export function inStandardForm(call: ast.SystemCall): ast.SystemCall {
  const { name, args, loc } = call;
  const mode = MODES.get(name);
  if (mode && args.length === 1)
    return { ...call, name: '$fopen', args: [...args, { kind: 'string', value: mode, loc }] };
  return name === '$sizeof' ? { ...call, name: '$bits' } : call;
}
