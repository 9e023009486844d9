// Continuous drivers, and how several of them resolve on one net.
//
// A driver that lets go gives 0, so a plain net is the OR of its drivers. Weak drivers and wired ANDs need
// to know which bits are driven at all; that is tracked on companion buses, for those nets only.

import type { Expression, Variable } from '../../../lnast/tree.js';
import { ones } from '../../../support/bits.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { assignedContext } from '../expressions/convert.js';
import { companion, drivenBits, floatingOf } from '../expressions/floating.js';
import { checkWhole, computed, type Operand } from '../expressions/operand.js';
import {
  bits,
  narrow,
  partsOf,
  placeOf,
  readPlace,
  targetOf,
  withOffsets,
  type Part,
} from '../expressions/places.js';
import { and, constant, isConstant, not, or, ref, resize, slice, valueOf } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { operandOf } from '../scopes/signals.js';
import type { Signal } from '../scopes/unit.js';
import { assignedValue, locate } from '../statements/assign.js';
import type * as ast from '../syntax/ast.js';
import { isIntegral, spell, unpack } from '../types/types.js';
import { delayed, type Driven } from './delays.js';

export interface Drive {
  readonly loc: Location;
  readonly strength?: Pick<ast.Strength, 'zero' | 'one'>;
  readonly delay?: ast.Delay;
  /** It comes from outside the module, so it may drive an input. */
  readonly fromOutside?: boolean;
}

/** What one driver gives to some bits. */
interface Contribution extends Driven {
  readonly isWeak: boolean;
}

function portion(whole: Contribution, offset: number, width: number): Contribution {
  if (width === whole.value.width) return whole;
  return {
    ...whole,
    value: slice(whole.value, offset, width),
    floating: () => slice(whole.floating(), offset, width),
  };
}

/** Adds a driver of all of a signal, which takes each word's value from a companion bus. */
function resolveWith(
  code: Code,
  signal: Signal,
  bus: Variable,
  combine: (own: Expression, driven: Expression) => Expression,
): void {
  const resolver = Code.start(code);
  for (const part of partsOf(placeOf(signal))) {
    const value = combine(ref(bus, part.index), ref(drivenBits(signal), part.index));
    resolver.push({ kind: 'assign', target: targetOf(part), value });
  }
  resolver.commit('assign', signal.variable.loc);
}

/** Drivers can be resolved only on a type that has X and Z, and not on a `uwire`. */
function checkSoleDriver({ signal, index, offset, width }: Part, loc: Location): void {
  const { word } = unpack(signal.type);
  if (signal.netType !== 'uwire' && !word.twoState) return;
  const key = `driven ${signal.variable.name} ${index && valueOf(index)}`;
  const bits = ones(width) << (valueOf(offset) ?? 0n);
  const before = signal.unit.drivenBits.get(key) ?? 0n;
  if (before & bits)
    throw errorAt(
      loc,
      `'${signal.name}' already has a driver, and ${word.twoState ? `the type ${spell(word)}` : 'a uwire'} can have only one`,
    );
  signal.unit.drivenBits.set(key, before | bits);
}

function drivePart(code: Code, part: Part, given: Contribution, drive: Drive): void {
  const { signal, guard, index, offset } = part;
  const { loc } = drive;
  if (valueOf(guard) === 0n) return;
  if (![guard, offset, index ?? offset].every(isConstant))
    throw errorAt(loc, 'the indexes of what is driven continuously must be constant');
  if (signal.readOnly && !drive.fromOutside)
    throw errorAt(loc, `'${signal.name}' is ${signal.readOnly}, so it cannot be driven`);
  if (signal.netType?.startsWith('supply') && drive.strength?.one !== 'supply') return;
  if (signal.redirect) {
    const first = Number(valueOf(index ?? constant(1, 0))) * signal.variable.width + Number(valueOf(offset));
    return driveParts(code, narrow(partsOf(signal.redirect), first, part.width), given, {
      ...drive,
      fromOutside: true,
    });
  }
  const { value } = signal.delay ? delayed(code, signal.delay.scope, given, signal.delay.delay) : given;
  checkSoleDriver(part, loc);
  if (signal.delay || drive.delay) signal.unit.delayed.add(signal.variable);
  if (signal.netType && (given.tristate || given.isWeak)) signal.variable.kind = 'bus';
  if (given.isWeak) {
    const weak = companion(signal, 'weak', (bus) =>
      resolveWith(code, signal, bus, (own, driven) => and(own, not(driven))),
    );
    return code.push({ kind: 'assign', target: targetOf(part, weak), value, loc });
  }
  signal.drivers.push({ code, target: targetOf(part), floating: given.floating });
  if (signal.netType !== 'wand' && signal.netType !== 'triand')
    return code.push({ kind: 'assign', target: targetOf(part), value, loc });
  const low = companion(signal, 'low', (bus) =>
    resolveWith(code, signal, bus, (own, driven) => and(not(own), driven)),
  );
  code.unit.later(() =>
    code.push({ kind: 'assign', target: targetOf(part, low), value: not(or(value, given.floating())), loc }),
  );
}

function driveParts(code: Code, parts: readonly Part[], given: Contribution, drive: Drive): void {
  for (const [part, offset] of withOffsets(parts))
    drivePart(code, part, portion(given, offset, part.width), drive);
}

const isWeak = (level: ast.StrengthLevel | undefined): boolean => level === 'weak' || level === 'pull';

/** Splits a driver whose 0 and 1 differ in strength into a strong and a weak one. */
function byStrength(
  plain: Contribution,
  { zero = 'strong', one = 'strong' }: NonNullable<Drive['strength']>,
): Contribution[] {
  const { value } = plain;
  const none = constant(value.width, 0);
  const isStrong = (level: ast.StrengthLevel): boolean => level === 'strong' || level === 'supply';
  const floating = (): Expression =>
    or(plain.floating(), or(isStrong(one) ? none : value, isStrong(zero) ? none : not(value)));
  const strong = { value: isStrong(one) ? value : none, floating, isWeak: false, tristate: true };
  return [
    ...(isStrong(one) || isStrong(zero) ? [strong] : []),
    ...(isWeak(one) ? [{ ...plain, isWeak: true }] : []),
  ];
}

const neverFloating = (width: number) => (): Expression => constant(width, 0);

/** Every driver keeps this to the end, so it holds on to the source only if that can be Z. */
function floatingBits(code: Code, source: Operand, width: number): Driven['floating'] {
  if (!isIntegral(source.type) || !(source.floating ?? source.unknown ?? source.locate))
    return neverFloating(width);
  return () => resize(floatingOf(code, source, assignedContext(source, width)), width);
}

/** A continuous assignment. Its delay is looked up in `scope`. */
export function drive(scope: Scope, target: Operand, source: Operand, how: Drive): void {
  const code = Code.start(scope, 'live', true);

  const write = (inner: Operand, value: Expression): void => {
    if (inner.isStream) return inner.store?.(code, value, write);
    const { width } = value;
    const floating = floatingBits(code, source, width);
    const early = { value, floating, tristate: source.tristate ?? false };
    const plain = { ...(how.delay ? delayed(code, scope, early, how.delay) : early), isWeak: false };
    const parts = partsOf(locate(code, inner), how.loc);
    for (const given of how.strength ? byStrength(plain, how.strength) : [plain])
      driveParts(code, parts, given, how);
  };
  write(target, assignedValue(code, target, source, true));
  code.commit('assign', how.loc);
}

/** Drives all of a net with 0 or 1, as a supply or as a pull does. */
export function tie(scope: Scope, target: Operand, bit: 0 | 1, level: ast.StrengthLevel): void {
  const { type, loc } = target;
  const value = computed(type, loc, constant(checkWhole(type, loc).width, -bit));
  drive(scope, target, value, { loc, strength: { zero: level, one: level }, fromOutside: true });
}

/** Makes one net of two: `inner` shows the value of `outer`, and its drivers drive that. */
export function joinNets(scope: Scope, inner: Signal, outer: Operand, loc: Location): void {
  const code = Code.start(scope, 'live', true);
  if (inner.redirect)
    throw errorAt(
      loc,
      `joining two nets through '${inner.name}', which is behind several ports, is not supported`,
    );
  const parts = narrow(partsOf(locate(code, outer)), 0, inner.type.width);
  for (const { signal } of parts) if (signal.netType) signal.variable.kind = 'bus';
  drive(
    scope,
    operandOf(inner, loc),
    { ...computed(inner.type, loc, readPlace(bits(parts))), locate: () => bits(parts) },
    { loc, fromOutside: true },
  );
  inner.redirect = bits(parts);
}
