// Checks the words of a declaration with `as`.

import { suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import type { Declaration, Expression, Flag } from '../syntax/ast.js';
import type { Overflow } from '../values/convert.js';
import { Fault } from '../values/value.js';

const OPPOSITES = [
  ['input', 'output'],
  ['inline', 'deferred'],
  ['wrap', 'saturate'],
] as const;

export function simpleName(expression: Expression): { readonly name: string; readonly loc: Location } {
  if (expression.kind !== 'name') throw new Fault('expected a name', expression.loc);
  return { name: expression.name, loc: expression.loc };
}

/** `what` is such as `a register`. */
export function checkFlags({ flags }: Declaration, allowed: readonly Flag[], what: string): void {
  const stray = [...flags].find((flag) => !allowed.includes(flag));
  if (stray) throw new Fault(`'${stray}' does not apply to ${what}`);
  const pair = OPPOSITES.find(([a, b]) => flags.has(a) && flags.has(b));
  if (pair) throw new Fault(`'${pair[0]}' and '${pair[1]}' exclude each other`);
}

export function optionsOf(
  { options }: Declaration,
  allowed: readonly string[],
  what: string,
): Map<string, Expression> {
  const found = new Map<string, Expression>();
  for (const { key, value } of options) {
    const { name, loc } = simpleName(key);
    if (!allowed.includes(name))
      throw new Fault(`'${name}' does not apply to ${what}${suggestion(name, allowed)}`, loc);
    if (found.has(name)) throw new Fault(`'${name}' is given twice`, loc);
    found.set(name, value);
  }
  return found;
}

export function overflowOfFlags({ flags }: Declaration): Overflow | undefined {
  return (['wrap', 'saturate'] as const).find((flag) => flags.has(flag));
}
