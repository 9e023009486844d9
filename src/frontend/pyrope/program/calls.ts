// Calls: each is inlined, with the values of its arguments.

import type { Expression as Node } from '../../../lnast/tree.js';
import { suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { ref } from '../../../lnast/build.js';
import type { Field, Of } from '../syntax/ast.js';
import { chooseBy } from '../values/choice.js';
import { booleanOf } from '../values/compare.js';
import { cast, convert } from '../values/convert.js';
import { zeroOf } from '../values/types.js';
import {
  expectValue,
  Fault,
  mismatch,
  NEVER,
  tuple,
  type Closure,
  type Integer,
  type Value,
} from '../values/value.js';
import { evaluateSource, measure, traitsOf, type Source } from './annotations.js';
import { BUILT_IN_FUNCTIONS, callBuiltIn } from './built-ins.js';
import { Context, type Setting } from './context.js';
import { checkClocked } from './cycles.js';
import { resolve, writePlace } from './places.js';
import type { Place } from './scope.js';
import { declareLocal, isOn, type Local } from './variables.js';

export type Argument = { readonly loc: Location } & (Source | { readonly place: Place });

/** Gives the argument for an input, once the inputs before it are known. */
export type Arguments = (callee: Context, input: Field, position: number) => Argument | undefined;

function portName({ name, loc }: Field): { readonly name: string; readonly loc: Location } {
  if (name === undefined) throw new Fault("a function's inputs and outputs need names", loc);
  return { name, loc };
}

function bindInput(
  callee: Context,
  input: Field,
  given: Argument | undefined,
  closure: Closure,
  call: Location,
): void {
  const { name, loc } = portName(input);
  if (given && 'place' in given) return callee.scope.declare(name, { place: given.place, loc });
  const source = given ?? (input.value && { ...evaluateSource(callee, input.value), loc: input.value.loc });
  if (!source) throw new Fault(`'${closure.name ?? 'this function'}' needs a value for '${name}'`, call);
  const place = declareLocal(callee, { name, loc }, traitsOf(callee, input), 'let');
  callee.at(source.loc, () => writePlace(callee, place, source.value, source.overflow));
}

function bindOutput(callee: Context, output: Field): Local {
  const place = declareLocal(callee, portName(output), traitsOf(callee, output), 'var');
  if (output.value) writePlace(callee, place, callee.value(output.value));
  return place.holder;
}

/** The value of `ret`, or of the last statement on the paths that have none. */
function returned(callee: Context, last: Value): Value {
  const { value } = callee.result;
  if (!value || last === NEVER) return value ?? last;
  return last.kind === 'nothing'
    ? { ...last, reason: "some path through the function has no 'ret'" }
    : chooseBy((callee.isRunning.value as Integer).node, last, value);
}

function resultOf(callee: Context, outputs: readonly Local[], last: Value): Value {
  const isAssigned = outputs.some(({ cell }) => cell.value);
  if (isAssigned && callee.result.value)
    throw new Fault("this function both assigns its outputs and gives a value with 'ret'");
  if (!isAssigned) {
    const value = returned(callee, last);
    if (outputs.length === 0 || value === NEVER) return value;
    if (value.kind === 'nothing')
      throw new Fault(`output '${outputs[0].name}' is never assigned`, outputs[0].loc);
    const items = outputs.length === 1 ? [value] : value.kind === 'tuple' ? value.items : [];
    if (items.length !== outputs.length) throw new Fault(`this function must give ${outputs.length} values`);
    outputs.forEach((output, at) =>
      output.write(output.type ? convert(items[at], output.type, output.overflow) : items[at]),
    );
  }
  const values = outputs.map(({ cell, type, name, loc }) => {
    if (!cell.value && !type) throw new Fault(`output '${name}' is never assigned`, loc);
    return cell.value ?? zeroOf(type as NonNullable<typeof type>);
  });
  return values.length === 1
    ? values[0]
    : tuple(
        values,
        outputs.map(({ name }) => name),
      );
}

function signalOf(context: Context, value: Value | undefined): Node | undefined {
  if (value?.kind === 'string') return ref(context.netlist.signal(value.text));
  return value && booleanOf(value).node;
}

function settingOf(caller: Context, { syntax, name = 'fun', attributes }: Closure): Setting {
  const { setting, unit, domain, netlist } = caller;
  const isDebug = setting.isDebug || unit.isTainted || isOn(attributes, 'debug');
  const common = {
    ...setting,
    body: undefined,
    prefix: setting.prefix === undefined ? '' : `${setting.prefix}${name}.`,
    isDebug,
  };
  if (!syntax.isProc) return { ...common, routine: 'fun' };
  const [clock, reset] = ['clock', 'reset'].map((role) => signalOf(caller, attributes?.get(role)));
  return {
    ...common,
    routine: 'proc',
    domain: netlist.domain(clock ?? domain.clock, reset ?? domain.reset),
    closers: [],
  };
}

export function invoke(caller: Context, closure: Closure, argumentOf: Arguments, call: Location): Value {
  const { inputs, outputs, body, isProc, loc } = closure.syntax;
  const { unit, flow } = caller;
  const callee = new Context(caller.interpreter, closure.scope, settingOf(caller, closure));
  inputs.forEach((input, at) => bindInput(callee, input, argumentOf(callee, input, at), closure, call));
  const run = (): Value => {
    const locals = outputs.map((output) => bindOutput(callee, output));
    const last = callee.evaluate(body as NonNullable<typeof body>);
    const result = callee.at(loc, () => resultOf(callee, locals, last));
    callee.home.close();
    callee.isRunning.isClosed = callee.result.isClosed = true;
    if (isProc) for (const close of callee.closers) close();
    return result;
  };
  const result = isProc ? flow.always(run) : run();
  unit.isTainted ||= callee.isResultTainted || isOn(closure.attributes, 'debug');
  return result;
}

/** In the order of the inputs. */
function evaluateArguments(
  context: Context,
  { syntax: { inputs }, name: callee, type }: Closure,
  args: readonly Field[],
): Argument[] {
  const given: Argument[] = [];
  const names = inputs.map(({ name }) => name ?? '');
  args.forEach(({ name, value, loc }, at) => {
    const position = name === undefined ? at : names.indexOf(name);
    const what = `'${callee ?? 'this function'}'`;
    if (position >= inputs.length)
      throw new Fault(`${what} has only ${inputs.length} input${inputs.length === 1 ? '' : 's'}`, loc);
    if (position < 0) throw new Fault(`${what} has no input '${name}'${suggestion(name ?? '', names)}`, loc);
    if (given[position]) throw new Fault(`input '${names[position]}' is given twice`, loc);
    const expression = value as NonNullable<typeof value>;
    if (inputs[position].isRef) return void (given[position] = { place: resolve(context, expression), loc });
    const source = evaluateSource(context, expression);
    const promised = type?.inputs[position];
    const fitted = promised
      ? context.at(loc, () => convert(source.value, promised, source.overflow))
      : source.value;
    given[position] = { ...source, value: fitted, loc };
  });
  return given;
}

function callClosure(context: Context, closure: Closure, { args, loc }: Of<'call'>): Value {
  if (closure.syntax.isProc) checkClocked(context, 'a call of a proc');
  const given = evaluateArguments(context, closure, args);
  const note = `the call of ${closure.name ? `'${closure.name}'` : 'a function'}`;
  const result = context.progress.inside(note, loc, () =>
    invoke(context, closure, (_callee, _input, at) => given[at], loc),
  );
  const [promised, ...others] = closure.type?.outputs ?? [];
  return promised && others.length === 0 && result !== NEVER
    ? convert(expectValue(result), promised)
    : result;
}

function positional(args: readonly Field[]): NonNullable<Field['value']>[] {
  return args.map(({ name, value, loc }) => {
    if (name !== undefined || !value)
      throw new Fault('a built-in function takes its arguments by position', loc);
    return value;
  });
}

function evaluateBuiltIn(context: Context, name: string, { args, loc }: Of<'call'>): Value {
  const operands = positional(args);
  if (name === 'len' && operands.length === 1) return measure(context, resolve(context, operands[0]), 'size');
  if (name === 'import' && operands.length === 1)
    return context.interpreter.importFile(context.value(operands[0]), loc);
  return callBuiltIn(
    name,
    operands.map((operand) => context.value(operand)),
  );
}

export function evaluateCall(context: Context, call: Of<'call'>): Value {
  const { callee, args, loc } = call;
  if (
    callee.kind === 'name' &&
    BUILT_IN_FUNCTIONS.includes(callee.name) &&
    !context.scope.find(callee.name)
  ) {
    return evaluateBuiltIn(context, callee.name, call);
  }
  const target = context.value(callee);
  if (target.kind === 'function') return callClosure(context, target, call);
  if (target.kind !== 'type') throw mismatch('a function or a type', target);
  const isOne = args.length === 1 && args[0].name === undefined;
  return cast(context.value(isOne ? positional(args)[0] : { kind: 'tuple', fields: args, loc }), target);
}
