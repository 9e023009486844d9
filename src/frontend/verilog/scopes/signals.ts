// Makes the nets and variables that declarations name.

import type { Variable } from '../../../lnast/tree.js';
import { Obstacle } from '../../../lnast/evaluate.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { evaluateCode } from '../expressions/constants.js';
import { convert } from '../expressions/convert.js';
import { checkEnumAssignment } from '../expressions/enums.js';
import { checkWidth, type Operand } from '../expressions/operand.js';
import { partsOf, placeOf, readWord, targetOf } from '../expressions/places.js';
import { bitsOf, constant } from '../../../lnast/build.js';
import { assign, fill, operandAt } from '../statements/assign.js';
import { automaticVariables } from '../statements/lifetimes.js';
import type * as ast from '../syntax/ast.js';
import { holdsHandles, initialValue, isUnpackedArray, unpack, vector } from '../types/types.js';
import { Code } from './code.js';
import type { Scope } from './scope.js';
import { draft, type Override, type Signal } from './unit.js';

export interface Description extends ast.Name, Pick<Signal, 'type' | 'netType' | 'direction' | 'delay'> {
  readonly isConst?: boolean;
  readonly init?: ast.Expression;
}

export function operandOf(signal: Signal, loc: Location): Operand {
  return operandAt(placeOf(signal), { type: signal.type, loc }, signal.variable.kind === 'bus');
}

function kindOf({ netType, direction }: Description): Variable['kind'] {
  if (!netType) return 'variable';
  return direction === 'inout' || (netType !== 'wire' && netType !== 'uwire') ? 'bus' : 'net';
}

function initialize(scope: Scope, signal: Signal, init: ast.Expression): void {
  const { type, variable } = signal;
  const source = scope.bind(init, type);
  checkEnumAssignment(source, type);
  const word = isUnpackedArray(type) ? source.everyWord : source;
  if (word && !holdsHandles(type)) {
    const trial = Code.start(scope, 'trial');
    const value = evaluateCode(trial, convert(trial, word, unpack(type).word, true));
    if (!(value instanceof Obstacle) && variable.width === value.width) {
      variable.init = bitsOf(value);
      return;
    }
  }
  const code = Code.start(scope);
  assign(code, operandOf(signal, init.loc), source, { loc: init.loc, initializes: true });
  code.commit('setup', init.loc);
}

/** Keeps the variable with the signal's own name equal to what readers see. */
function showOverridden(scope: Scope, signal: Signal): void {
  const code = Code.start(scope);
  for (const part of partsOf(placeOf(signal))) {
    code.push({
      kind: 'assign',
      target: targetOf(part, signal.visible),
      value: readWord(signal, part.index),
    });
  }
  code.commit('assign', signal.variable.loc);
}

/** A net, or a static variable. */
export function declareSignal(scope: Scope, description: Description): Signal {
  const { name, loc, type, netType, direction, delay, init } = description;
  const { unit } = scope;
  const key = `${scope.prefix} ${name}`;
  const known = unit.statics.get(key);
  if (known) return known;
  const fullName = unit.claim(scope.prefix + name);
  if (unpack(type).word.kind === 'void') throw errorAt(loc, `'${name}' cannot have the type void`);
  const isFlat = direction !== undefined && unit.isRoot && scope.prefix === '' && isUnpackedArray(type);
  const variable = unit.add(
    draft(fullName, isFlat ? vector(checkWidth(type.width, loc)) : type, kindOf(description), loc),
  );
  const overrides = scope.design.survey.overridesOf(scope, name).map((kind): Override => {
    const layer = (role: string): Variable =>
      unit.add({ ...variable, name: `${fullName}$$${kind}${role}`, kind: 'variable', init: 0n } as const);
    return { kind, mask: layer('Mask'), value: layer('Value') };
  });
  const isHidden = overrides.length > 0 && direction !== 'input' && !isUnpackedArray(type);
  const visible = isHidden ? unit.add({ ...variable, kind: 'net', init: undefined } as const) : variable;
  if (isHidden) variable.name = `${fullName}$$unforced`;
  const readOnly = direction === 'input' ? 'an input' : description.isConst ? 'a constant' : undefined;
  const signal: Signal = {
    kind: 'signal',
    name,
    type,
    unit,
    variable,
    visible,
    overrides,
    netType,
    direction,
    delay,
    readOnly,
    drivers: [],
  };
  unit.statics.set(key, signal);
  if (isHidden) showOverridden(scope, signal);
  if (init && !netType) unit.later(() => initialize(scope, signal, init));
  return signal;
}

/** An automatic variable, which starts anew each time `code` runs. It is not assigned yet. */
function declareTemporary(code: Code, scope: Scope, { name, loc, type, isConst }: Description): Signal {
  const variable = code.temporary(scope.prefix + name, type, loc);
  const readOnly = isConst ? 'a constant' : undefined;
  const signal: Signal = {
    kind: 'signal',
    name,
    type,
    unit: code.unit,
    variable,
    visible: variable,
    overrides: [],
    readOnly,
    drivers: [],
  };
  scope.define(name, signal);
  return signal;
}

function startTemporary(code: Code, scope: Scope, signal: Signal, { init, loc }: Description): void {
  const manner = { loc, initializes: true };
  const { word } = unpack(signal.type);
  if (init) assign(code, operandOf(signal, loc), scope.bind(init, signal.type), manner);
  else fill(code, placeOf(signal), constant(word.width, initialValue(word) ?? 0n), manner);
}

/** A variable of a block, task or function. With `assigned`, the caller gives it its first value. */
export function declareLocal(
  code: Code,
  scope: Scope,
  description: Description,
  lifetime?: ast.Lifetime,
  assigned = false,
): Signal {
  const { activation } = code.around;
  const fullName = scope.prefix + description.name;
  const isStatic =
    (lifetime ?? activation?.routine.declaration.lifetime ?? scope.home.lifetime) !== 'automatic';
  if (isStatic && (!activation || activation.persists(fullName))) {
    const signal = declareSignal(scope, description);
    scope.define(description.name, signal);
    return signal;
  }
  const signal = declareTemporary(code, scope, description);
  if (!isStatic && activation && !lifetime) automaticVariables.set(signal.variable, description.name);
  if (isStatic && activation?.probed) activation.probed.set(signal.variable, fullName);
  else if (!assigned) startTemporary(code, scope, signal, description);
  return signal;
}
