// Declares registers and memories: `@name as ...` and `reg name`.

import type { Variable } from '../../../lnast/tree.js';
import { LIMITS } from '../../../support/limits.js';
import { valueOf } from '../../../lnast/build.js';
import type { Declared, Holder } from '../logic/holder.js';
import { task } from '../logic/netlist.js';
import { Memory, Register, shapeOf } from '../logic/state.js';
import type { Declaration, Expression, Flag, Of } from '../syntax/ast.js';
import { convert } from '../values/convert.js';
import { hull, intervalOf, literal, sized, widthOfInterval, wrap } from '../values/integers.js';
import { arrayType, isScalar, pack, widthOfType } from '../values/types.js';
import {
  expectKind,
  Fault,
  pathOf,
  type Interval,
  type SizedType,
  type Type,
  type Value,
} from '../values/value.js';
import { evaluateType } from './annotations.js';
import type { Context } from './context.js';
import { checkFlags, optionsOf, overflowOfFlags, simpleName } from './words.js';
import { isOn, type Traits } from './variables.js';

interface RegisterSpec extends Declared<Type | undefined> {
  readonly isDeferred: boolean;
  readonly init?: Value;
  /** Its path, once found. */
  readonly file?: string;
}

const FLAGS: readonly Flag[] = ['register', 'inline', 'deferred', 'wrap', 'saturate'];

export function initialBits(value: Value | undefined, { type, overflow }: Declared): bigint {
  const bits = value ? valueOf(pack(convert(value, type, overflow), type)) : 0n;
  if (bits === undefined) throw new Fault("a register's first value must be known at compile time");
  return bits;
}

function stateOf(context: Context, { name, type, loc }: Declared, init: bigint, depth?: number): Variable {
  const label = (context.setting.prefix ?? '') + name.replace('@', '');
  return context.netlist.declare('state', label, widthOfType(type), { ...shapeOf(type, loc), init, depth });
}

function memory(context: Context, spec: RegisterSpec, element: Type, length: number): Holder {
  const { init, file, loc } = spec;
  const word = { ...spec, type: element };
  if ((widthOfType(element) * length) / 8 > LIMITS.stateBytes) {
    throw new Fault(`this memory is larger than ${LIMITS.stateBytes} bytes`);
  }
  const listsWords = init?.kind === 'range' || (init?.kind === 'tuple' && init.names.every((name) => !name));
  const variable = stateOf(context, word, initialBits(listsWords ? undefined : init, word), length);
  const load = (name: string, text: string): void => {
    const { dimensions } = variable;
    context.netlist.setup.push(
      task(
        name,
        [
          { kind: 'text', text },
          { kind: 'memory', place: variable, dimensions },
        ],
        loc,
      ),
    );
  };
  if (listsWords) {
    const { items } = expectKind(convert(init, arrayType(element, literal(length)), spec.overflow), 'tuple');
    load('memory.load', items.map((item) => initialBits(item, word).toString(16)).join(' '));
  }
  if (file) load('$readmemh', Buffer.from(file).toString('latin1'));
  return new Memory(context, word, variable, spec.isDeferred);
}

/** Has the width of the guess. A value that does not fit widens the guess, and the module is built again. */
function unsized(context: Context, spec: RegisterSpec): Holder {
  const { guesses } = context.unit;
  const key = guesses.keyOf(spec.loc);
  const guess = guesses.intervals.get(key) ?? (spec.init ? expectKind(spec.init, 'integer') : literal(0));
  const typeOf = (interval: Interval): SizedType => sized(widthOfInterval(interval), interval.min < 0n);
  const declared = { ...spec, type: typeOf(guess) };
  const register = new Register(
    context,
    declared,
    stateOf(context, declared, initialBits(spec.init, declared)),
    spec.isDeferred,
  );
  const write = (value: Value): void => {
    if (value.kind !== 'integer') throw new Fault(`'${spec.name}' has no type, so it can only hold integers`);
    const { min, max } = intervalOf(declared.type);
    if (value.min < min || value.max > max) {
      guesses.intervals.set(key, hull(guesses.intervals.get(key) ?? guess, value));
      guesses.grown ??= spec;
    }
    register.write(wrap(value, declared.type));
  };
  return {
    name: spec.name,
    type: spec.type,
    read: () => register.read(),
    current: () => register.current(),
    write,
  };
}

function holderOf(context: Context, spec: RegisterSpec): Holder {
  const { type } = spec;
  if (type?.form === 'array' && type.length) return memory(context, spec, type.element, type.length);
  if (spec.file) throw new Fault("only a memory can have a 'file'; give it a 'count'");
  if (!type || (type.form === 'integer' && !isScalar(type))) return unsized(context, spec);
  const declared = { ...spec, type };
  return new Register(
    context,
    declared,
    stateOf(context, declared, initialBits(spec.init, declared)),
    spec.isDeferred,
  );
}

function declare(context: Context, spec: RegisterSpec, attributes?: Traits['attributes']): void {
  const { routine } = context.setting;
  if (routine !== 'proc' && routine !== 'block')
    throw new Fault('only a stage or a proc can have a register');
  context.useLogic();
  context.scope.declare(spec.name, {
    place: context.placeOf(holderOf(context, spec), attributes),
    loc: spec.loc,
  });
}

/** `reg name:type = init`. */
export function declareReg(
  context: Context,
  { name, loc }: Of<'name'>,
  traits: Traits,
  init: Value | undefined,
): void {
  const { type, overflow, attributes } = traits;
  declare(context, { name, type, overflow, isDeferred: isOn(attributes, 'deferred'), init, loc }, attributes);
}

export function isRegisterDeclaration({ names, flags }: Declaration): boolean {
  const isMarked = (name: Expression): boolean => name.kind === 'name' && name.name.startsWith('@');
  return names.some(isMarked) || flags.has('register') || flags.has('inline') || flags.has('deferred');
}

export function declareRegisters(context: Context, declaration: Declaration): void {
  const { flags, subject, value } = declaration;
  checkFlags(declaration, FLAGS, 'a register');
  const options = optionsOf(declaration, ['count', 'file'], 'a register');
  const [count, file] = [options.get('count'), options.get('file')];
  const element = subject && evaluateType(context, subject);
  if (count && !element) throw new Fault('a memory needs a type');
  const spec = {
    type: count && element ? context.value(count, (length) => arrayType(element, length)) : element,
    overflow: overflowOfFlags(declaration),
    isDeferred: flags.has('deferred'),
    init: value && context.value(value),
    file: file && context.value(file, (name) => pathOf(name) && context.interpreter.findFile(name, file.loc)),
  };
  for (const name of declaration.names) declare(context, { ...spec, ...simpleName(name) });
}
