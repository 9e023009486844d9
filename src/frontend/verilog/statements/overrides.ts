// `force` and `release`, and procedural `assign` and `deassign`.

import type { Expression, Variable } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { convert } from '../expressions/convert.js';
import {
  extract,
  partsOf,
  readPlace,
  readWord,
  targetOf,
  withOffsets,
  type Part,
} from '../expressions/places.js';
import { constant, equals, isConstant, ref, slice, valueOf } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type { Override } from '../scopes/unit.js';
import type * as ast from '../syntax/ast.js';
import { INT } from '../types/types.js';
import { locate } from './assign.js';
import { refuseAutomatic } from './lifetimes.js';
import { watchable } from './timing.js';

function partsIn(code: Code, scope: Scope, target: ast.Expression): [Part, number][] {
  const place = locate(code, scope.bind(target));
  const parts = partsOf(place);
  refuseAutomatic([readPlace(place)], 'a force or a procedural assign', target.loc);
  const fixed = parts.find(({ signal }) => signal.readOnly === 'a constant');
  if (fixed) throw errorAt(target.loc, `'${fixed.signal.name}' is a constant, so it cannot be overridden`);
  if (!parts.every(({ index, offset, guard }) => [index ?? offset, offset, guard].every(isConstant))) {
    throw errorAt(target.loc, 'the indexes of what is forced or released must be constant');
  }
  return withOffsets(parts).filter(([part]) => valueOf(part.guard) === 1n);
}

function layerOf({ signal }: Part, kind: Override['kind'], loc: Location): Override {
  const layer = signal.overrides.find((override) => override.kind === kind);
  if (kind === 'proceduralAssign' && signal.netType)
    throw errorAt(loc, `'${signal.name}' is a net; use 'force' to override it`);
  if (!layer)
    throw errorAt(loc, `overriding '${signal.name}' through an argument or another name is not supported`);
  return layer;
}

function write(code: Code, part: Part, variable: Variable, value: Expression): void {
  code.push({ kind: 'assign', target: targetOf(part, variable), value });
}

/** Holds the number of the statement that last overrode these bits. */
function ownerOf({ unit }: Code, { index, offset, width }: Part, { mask }: Override): Variable {
  const key = `${mask.name} ${index && valueOf(index)} ${valueOf(offset)} ${width}`;
  return unit.sharedVariable(key, () => unit.hidden(`${mask.name}Owner`, INT, 'variable'));
}

export function executeOverride(
  code: Code,
  scope: Scope,
  { kind, target, value: source, loc }: ast.Override,
): void {
  const { type } = scope.bind(target);
  const operand = scope.bind(source, type);
  const parts = partsIn(code, scope, target);
  const value = convert(code, operand, type);
  refuseAutomatic([value], 'a force or a procedural assign', source.loc);
  if (!code.live) return;
  const followed = isConstant(value) ? undefined : watchable(code, loc, (own) => convert(own, operand, type));
  const follower = Code.start(code);
  if (followed) follower.push({ kind: 'wait', triggers: [{ edge: 'change', signal: followed }], loc });
  for (const [part, offset] of parts) {
    const layer = layerOf(part, kind, loc);
    const owner = ownerOf(code, part, layer);
    const number = code.unit.count(owner.name) + 1;
    write(code, part, layer.value, slice(value, offset, part.width));
    write(code, part, layer.mask, constant(part.width, -1));
    code.set(owner, constant(owner.width, number));
    if (!followed) continue;
    const update = follower.nested();
    write(update, part, layer.value, slice(followed, offset, part.width));
    follower.when(equals(ref(owner), number), update.body);
  }
  if (followed) follower.commit('always', loc);
}

/** A variable keeps the value that it was held at, until it is next assigned. */
export function executeRelease(code: Code, scope: Scope, { kind, target, loc }: ast.EndOverride): void {
  for (const [part] of partsIn(code, scope, target)) {
    if (!code.live) return;
    const { signal, index, width } = part;
    const layer = layerOf(part, kind === 'release' ? 'force' : 'proceduralAssign', loc);
    const keep = code.nested();
    code.push({ kind: 'block', label: { name: kind }, body: keep.body });
    // Whether it has continuous drivers is not known yet.
    code.unit.later(() => {
      if (signal.netType || signal.drivers.length > 0) return;
      write(
        keep,
        part,
        signal.variable,
        extract(readWord(signal, index, signal.overrides.indexOf(layer) + 1), part),
      );
    });
    write(code, part, layer.mask, constant(width, 0));
    code.set(ownerOf(code, part, layer), constant(INT.width, 0));
  }
}
