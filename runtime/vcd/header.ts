// The declarations that start a VCD file.

import type { TracedSignal } from '../task-interface.js';
import { splitName } from './scopes.js';
import { withUnit } from './time-unit.js';

const FIRST_CODE = '!'.charCodeAt(0);
const CODES = 94;

/** The short name by which value changes refer to the signal with this number. */
export function identifier(index: number): string {
  let code = '';
  for (let rest = index; rest >= 0; rest = Math.floor(rest / CODES) - 1) {
    code += String.fromCharCode(FIRST_CODE + (rest % CODES));
  }
  return code;
}

/** Words are separated by white space, and one that starts with `$` is a keyword. */
function word(name: string): string {
  return name
    .replace(/(\\\S+) /g, '$1')
    .replace(/\s/g, '_')
    .replace(/^\$/, '\\$');
}

function declaration({ type, width, bits }: TracedSignal, name: string, index: number): string {
  if (type === 'real') return `$var real 64 ${identifier(index)} ${name} $end`;
  const { left, right } = bits ?? { left: width - 1, right: 0 };
  const range = left === 0 && right === 0 ? '' : ` [${left}:${right}]`;
  return `$var wire ${width} ${identifier(index)} ${name}${range} $end`;
}

export function header(signals: readonly TracedSignal[], precision: number): string {
  const entries = signals.map((signal, index) => {
    const scopes = splitName(signal.name).map(word);
    const text = declaration(signal, scopes.pop() ?? '_', index);
    return { scopes, key: scopes.join(' '), text };
  });
  // A space sorts before any character of a name, so each scope's contents end up together.
  entries.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  const lines = ['$version Sluice $end', `$timescale ${withUnit(1, precision)} $end`];
  let open: readonly string[] = [];
  for (const { scopes, text } of [...entries, { scopes: [], text: '$enddefinitions $end' }]) {
    let shared = 0;
    while (shared < open.length && open[shared] === scopes[shared]) shared++;
    for (let level = shared; level < open.length; level++) lines.push('$upscope $end');
    for (const scope of scopes.slice(shared)) lines.push(`$scope module ${scope} $end`);
    lines.push(text);
    open = scopes;
  }
  return `${lines.join('\n')}\n`;
}
