// Assignments, and the declarations that they make.

import { suggestion } from '../../../support/diagnostics.js';
import type { Annotation, Assignment, Expression, Of } from '../syntax/ast.js';
import { convert } from '../values/convert.js';
import { itemsOf } from '../values/tuples.js';
import { Fault, isConstant } from '../values/value.js';

import { evaluateSource, randomOf, traitsOf, type Source } from './annotations.js';
import type { Context } from './context.js';
import { delayBy } from './cycles.js';
import { applyInfix } from './expressions.js';
import { pathOfPlace, readPlace, resolve, typeOfPlace, writePlace } from './places.js';
import { declareReg } from './registers.js';
import type { Place } from './scope.js';
import { declareLocal, isOn, type Traits } from './variables.js';
import { simpleName } from './words.js';

function split(target: Expression): Annotation & { readonly base: Expression } {
  return target.kind === 'annotated' ? target : { base: target, attributes: [] };
}

/** The variable that a target is a part of, if nothing has declared it. */
function undeclaredRoot({ scope }: Context, target: Expression): Of<'name'> | undefined {
  while (target.kind === 'member' || target.kind === 'index' || target.kind === 'bits') target = target.base;
  if (target.kind !== 'name' || (scope.find(target.name) && target.name.startsWith('@'))) return undefined;
  return scope.rival(target.name, target.loc) ? undefined : target;
}

/** A name that is first seen on the left of `=`. With a type it belongs to this scope, and otherwise to the routine. */
function declareByUse(context: Context, root: Of<'name'>, traits: Traits): void {
  const { home, progress, setting } = context;
  const hint = (): string =>
    suggestion(
      root.name,
      home.names().filter((name) => name !== root.name),
    );
  if (root.name.startsWith('@')) {
    throw new Fault(`'${root.name}' is not declared${hint()}`, root.loc);
  }
  const { holder } = declareLocal(context, root, traits, 'var', traits.type ? context.scope : home);
  if (traits.type || traits.attributes.size > 0 || setting.routine === 'file') return;
  home.closers.push(() => {
    if (!holder.wasRead) progress.warn(root.loc, `'${root.name}' is assigned but never read`, hint);
  });
}

/** Finds or declares the place that a target names. */
function placeOf(context: Context, { qualifier }: Assignment, base: Expression, traits: Traits): Place {
  if (qualifier === 'let' || qualifier === 'var')
    return declareLocal(context, simpleName(base), traits, qualifier);
  const root = undeclaredRoot(context, base);
  if (root) declareByUse(context, root, root === base ? traits : { attributes: new Map() });
  const place = resolve(context, base);
  for (const [name, value] of traits.attributes) {
    if (name === 'debug' && !place.isDebug)
      throw new Fault("'debug' must be set where a variable is declared");
    if (name !== 'wrap' && name !== 'saturate') place.attributes.set(pathOfPlace(place) + name, value);
  }
  return place;
}

function assignOne(
  context: Context,
  assignment: Assignment,
  target: Expression,
  source: Source | undefined,
): void {
  const { qualifier, op, delay } = assignment;
  const { base, ...annotation } = split(target);
  if (base.kind === 'blank') return;
  const traits = traitsOf(context, annotation);
  if (qualifier === 'reg')
    return declareReg(context, { kind: 'name', ...simpleName(base) }, traits, source?.value);
  const place = op ? resolve(context, base) : placeOf(context, assignment, base, traits);
  let value =
    source && source.value.kind !== 'blank'
      ? source.value
      : (randomOf(context, traits, base.loc) ?? source?.value);
  if (!value) return;
  const overflow = source?.overflow ?? traits.overflow ?? place.holder.overflow;
  if (op) value = applyInfix(op, readPlace(context, place), value);
  if (traits.type && traits.type !== place.holder.type) value = convert(value, traits.type, overflow);
  if (delay) {
    const type = typeOfPlace(place);
    value = delayBy(context, type ? convert(value, type, overflow) : value, delay, base);
  }
  if (isOn(traits.attributes, 'comptime') && !isConstant(value)) {
    throw new Fault(`'${place.holder.name}' is 'comptime', but this value is known only at run time`);
  }
  writePlace(context, place, value, overflow);
}

function declareAlias(context: Context, { targets, value, delay }: Assignment): void {
  if (targets.length !== 1 || !value || delay) throw new Fault("write 'ref name = variable'");
  const { name, loc } = simpleName(targets[0]);
  context.scope.declare(name, { place: resolve(context, value), loc });
}

export function executeAssignment(context: Context, assignment: Assignment): void {
  const { qualifier, targets } = assignment;
  if (qualifier === 'ref') return declareAlias(context, assignment);
  const source = assignment.value && evaluateSource(context, assignment.value);
  const items = source && targets.length !== 1 ? itemsOf(source.value) : undefined;
  if (items && items.length !== targets.length) {
    throw new Fault(`there are ${targets.length} names on the left, but ${items.length} values on the right`);
  }
  targets.forEach((target, at) => {
    context.progress.loc = target.loc;
    assignOne(context, assignment, target, items ? { ...source, value: items[at] } : source);
  });
}
