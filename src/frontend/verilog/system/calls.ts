// Calls of the runtime's tasks and functions, checked against their signatures.

import { checkFormats, type Parameter, type Signature } from '../../../../runtime/tasks/signatures.js';
import { Obstacle } from '../../../lnast/evaluate.js';
import type { Call, Expression } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { evaluateCode, integerOf } from '../expressions/constants.js';
import { emit, type Operand } from '../expressions/operand.js';
import { textArgument, type CallArgument } from '../expressions/strings.js';
import { FALSE, ref, valueOf } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import { declareLocal, operandOf } from '../scopes/signals.js';
import { assign, locate, operandAt, pin, settle } from '../statements/assign.js';
import type * as ast from '../syntax/ast.js';
import {
  holdsCollections,
  isUnpackedArray,
  spell,
  valueTypeOf,
  wordCount,
  type Type,
} from '../types/types.js';
import { prepareFormats } from './formats.js';

/** Gathers the arguments of one call. What the callee cannot reach directly is copied in and out. */
export class CallBuilder {
  readonly args: CallArgument[] = [];
  private readonly copies: [target: Operand, copy: Operand][] = [];

  constructor(
    private readonly code: Code,
    private readonly scope: Scope,
    private readonly loc: Location,
  ) {}

  value(operand: Operand): void {
    if (operand.type.kind === 'void') throw errorAt(operand.loc, 'this call gives no value');
    if (isUnpackedArray(operand.type) || holdsCollections(operand.type))
      throw errorAt(operand.loc, 'an unpacked array cannot be passed here');
    this.args.push({ kind: 'value', value: emit(this.code, operand), type: valueTypeOf(operand.type) });
  }

  /** A variable or an array, as the callee sees it in `type`. */
  storage(operand: Operand, isWritten: boolean, type = operand.type): void {
    const { code, loc } = this;
    if (holdsCollections(type))
      throw errorAt(operand.loc, `passing a value of type ${spell(type)} here is not supported`);
    const place = isWritten && !operand.store ? locate(code, operand) : operand.locate?.(code);
    const part = place?.kind === 'bits' && place.parts.length === 1 ? place.parts[0] : undefined;
    let signal = place?.kind === 'words' ? place.signal : part?.signal;
    const isWhole =
      place?.kind === 'words'
        ? wordCount(place.type) === wordCount(place.signal.type)
        : !isUnpackedArray(type) &&
          !part?.index &&
          part &&
          valueOf(part.offset) === 0n &&
          part.width === part.signal.variable.width;
    const isDirect =
      isWhole &&
      signal?.type === type &&
      !signal.netType &&
      !signal.readOnly &&
      signal.overrides.length === 0;
    if (!signal || !isDirect) {
      const source = place
        ? operandAt(pin(code, place), operand)
        : operand.store
          ? settle(code, operand)
          : operand;
      signal = declareLocal(code, this.scope.extend(), { name: '$argument', loc, type }, 'automatic', true);
      assign(code, operandOf(signal, loc), source, { loc, quiet: true });
      if (isWritten) this.copies.push([source, operandOf(signal, loc)]);
    }
    const { variable } = signal;
    const { dimensions } = variable;
    this.args.push(
      dimensions.length > 0
        ? { kind: 'memory', place: variable, dimensions }
        : { kind: 'variable', place: variable, type: valueTypeOf(type) },
    );
  }

  /** Makes the call, and gives its result if it has a type. */
  finish(name: string, type?: Type): Expression {
    const { code, scope, args, loc } = this;
    const result = type && { place: code.temporary(name, type, loc), type: valueTypeOf(type) };
    const call: Call = { name, args, result, scope: scope.path, timeUnit: scope.home.timescale.unit, loc };
    code.push({ kind: 'call', call, loc });
    for (const [target, copy] of this.copies) assign(code, target, copy, { loc, quiet: true });
    return result ? ref(result.place) : FALSE;
  }
}

function pathText(scope: Scope, path: ast.Expression): string {
  if (path.kind === 'identifier') return path.name;
  if (path.kind === 'member') return `${pathText(scope, path.base)}.${path.name}`;
  if (path.kind === 'index') {
    const trial = Code.start(scope, 'trial');
    // Only a signal can have an index that varies, and then all of it is meant.
    const varies = evaluateCode(trial, emit(trial, scope.bind(path.index))) instanceof Obstacle;
    return pathText(scope, path.base) + (varies ? '' : `[${integerOf(scope, path.index)}]`);
  }
  throw errorAt(path.loc, 'expected the name of an instance, a block or a signal');
}

function pass(
  builder: CallBuilder,
  code: Code,
  scope: Scope,
  name: string,
  parameter: Parameter,
  source: ast.Expression,
): void {
  if (parameter === 'scope') return void builder.args.push({ kind: 'text', text: pathText(scope, source) });
  const operand = scope.bind(source);
  const isArray = isUnpackedArray(operand.type);
  switch (parameter) {
    case 'text':
      return void builder.args.push(textArgument(code, operand));
    case 'printed':
      if (operand.literal !== undefined)
        return void builder.args.push({ kind: 'text', text: operand.literal });
      return isArray ? builder.storage(operand, false) : builder.value(operand);
    case 'number':
      return builder.value(operand);
    default:
      if (parameter !== 'storage' && isArray !== (parameter === 'memory')) {
        throw errorAt(
          operand.loc,
          `${name} needs ${isArray ? 'a variable that is no array' : 'an unpacked array'} here`,
        );
      }
      // The seed of `$urandom` may be any expression.
      return builder.storage(
        operand,
        name === '$urandom' ? operand.locate !== undefined : !name.startsWith('$writemem'),
      );
  }
}

export function checkCount({ name, args, loc }: ast.SystemCall, least: number, most = least): void {
  if (args.length >= least && args.length <= most) return;
  const range = least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  throw errorAt(
    loc,
    `${name} takes ${range} argument${range === '1' ? '' : 's'}, but is given ${args.length}`,
  );
}

/** `result` is the type of the value that the caller wants. */
export function callRuntime(
  code: Code,
  scope: Scope,
  call: ast.SystemCall,
  signature: Signature,
  result?: Type,
): Expression {
  const { name, loc } = call;
  const { parameters, required, rest } = signature;
  checkCount(call, required, rest ? Infinity : parameters.length);
  const builder = new CallBuilder(code, scope, loc);
  prepareFormats(scope, call, signature).forEach((source, at) => {
    if (source && 'emit' in source) builder.value(source);
    else if (source) pass(builder, code, scope, name, parameters[at] ?? rest, source);
    else if (at >= required) builder.args.push({ kind: 'empty' });
    else throw errorAt(loc, `argument ${at + 1} of ${name} cannot be left out`);
  });
  const fault = checkFormats(name, builder.args);
  if (fault) throw errorAt(loc, fault);
  return builder.finish(name, result);
}
