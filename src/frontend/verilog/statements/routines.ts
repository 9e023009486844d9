// Calls of tasks and functions. They are inlined, unless they can be evaluated on the spot.

import { Obstacle, type Routine as Compiled } from '../../../lnast/evaluate.js';
import type { Call, Expression, Variable } from '../../../lnast/tree.js';
import { errorAt, SluiceError } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import type { Location } from '../../../support/source.js';
import { evaluateCode } from '../expressions/constants.js';
import { convert } from '../expressions/convert.js';
import { checkEnumAssignment } from '../expressions/enums.js';
import { computed, emit, selfDetermined, type Operand } from '../expressions/operand.js';
import type { Place } from '../expressions/places.js';
import { knownText } from '../expressions/strings.js';
import { Exposure } from '../logic/exposure.js';
import { rehearse } from '../logic/rehearsal.js';
import { FALSE, isConstant, ref } from '../../../lnast/build.js';
import { Code, type Activation, type Mode } from '../scopes/code.js';
import { STEPS } from '../scopes/effort.js';
import type { Routine, Scope } from '../scopes/scope.js';
import { declareLocal, operandOf } from '../scopes/signals.js';
import type { Signal } from '../scopes/unit.js';
import type * as ast from '../syntax/ast.js';
import { declaredType, typeOf } from '../types/resolve.js';
import { holdsHandles, isUnpackedArray, sameShape, spell, vector, type Type } from '../types/types.js';
import { matchArguments } from './arguments.js';
import { assign, bindAssigned, locate, operandAt, pin } from './assign.js';
import { appendLabelled, declareVariables, disableable, executeAll } from './blocks.js';

/** What is known about a task or function in one scope. */
interface Facts {
  readonly types: readonly Type[];
  readonly result: Type;
  readonly compiled: Map<Mode, Compiled>;
  probe?: Probe;
}

interface Probe {
  /** The full names of the static variables whose values matter from one call to the next. */
  readonly persistent: ReadonlySet<string>;
  /** For each argument, whether the body assigns it. */
  readonly assigned: readonly boolean[];
}

function factsOf({ scope, declaration }: Routine): Facts {
  return scope.once(declaration, () => {
    const inner = scope.child(declaration.name, declaration);
    const types = declaration.ports.map((port) => declaredType(inner, port.type, port));
    return { types, result: typeOf(scope, declaration.returnType), compiled: new Map<Mode, Compiled>() };
  });
}

/** One copy of a routine, before its arguments are passed. */
interface Frame {
  readonly code: Code;
  readonly scope: Scope;
  readonly activation: Activation;
}

function open(
  caller: Code,
  routine: Routine,
  { persists, probed }: Pick<Activation, 'persists' | 'probed'>,
): Frame {
  const { declaration } = routine;
  const outer = caller.around.activation;
  const depth = (outer?.depth ?? 0) + 1;
  const activation = {
    persists,
    probed,
    routine,
    caller: outer,
    depth,
    copies: outer?.copies ?? { count: 0 },
    label: { name: declaration.name },
  };
  const scope = routine.scope.child(declaration.name, declaration, caller.unit);
  return {
    code: caller.nested({ activation, loop: undefined, result: undefined, inFork: false }),
    scope,
    activation,
  };
}

function declareFormal({ code, scope, activation }: Frame, index: number): Signal {
  const { name, loc, direction } = activation.routine.declaration.ports[index];
  return declareLocal(
    code,
    scope,
    { name, loc, type: factsOf(activation.routine).types[index] },
    undefined,
    direction !== 'output',
  );
}

/** Returns the variable that holds the result. */
function runBody({ code, scope, activation }: Frame): Signal | undefined {
  const { routine, label } = activation;
  const { name, loc, declarations, body } = routine.declaration;
  const type = factsOf(routine).result;
  const holder = scope.table.entries.has(name) ? '$result' : name;
  const result = type.kind === 'void' ? undefined : declareLocal(code, scope, { name: holder, loc, type });
  declareVariables(code, scope, declarations);
  disableable(code, scope, name, (outer) => {
    const inner = outer.nested({ result });
    executeAll(inner, scope, body);
    appendLabelled(outer, label, inner.body);
  });
  return result;
}

function probeOf(routine: Routine): Probe {
  const facts = factsOf(routine);
  if (facts.probe) return facts.probe;
  const { ports } = routine.declaration;
  const probed = new Map<Variable, string>();
  const frame = open(Code.start(routine.scope, 'dead'), routine, { persists: () => false, probed });
  const formals = ports.map((_, index) => declareFormal(frame, index).variable);
  const result = runBody(frame);
  const outputs = formals.filter((_, index) => ports[index].direction === 'output');
  const results = result ? [...outputs, result.variable] : outputs;
  const { exposed, outliving, written } = new Exposure(frame.code.body, results);
  for (const [index, formal] of formals.entries())
    if (ports[index].direction !== 'output') exposed.delete(formal);
  const suspects = [...probed.keys()].filter((variable) => exposed.has(variable) && written.has(variable));
  if (suspects.length > 0) {
    const { cleared, steps } = rehearse(frame.code.body, results, suspects);
    frame.code.effort.spend(steps * STEPS.evaluated);
    for (const variable of cleared) exposed.delete(variable);
  }
  const persistent = [...probed].filter(([variable]) => outliving.has(variable) || exposed.has(variable));
  return (facts.probe = {
    persistent: new Set(persistent.map(([, name]) => name)),
    assigned: formals.map((formal) => written.has(formal)),
  });
}

/** Reports the faults of a routine that nothing calls. What Sluice merely lacks does no harm there. */
export function checkRoutine(routine: Routine): void {
  if (routine.scope.knows(routine.declaration)) return;
  try {
    probeOf(routine);
  } catch (error) {
    if (!(error instanceof SluiceError && /not supported|only as/.test(error.message.split('\n')[0])))
      throw error;
  }
}

function persistence({ around, design }: Code, routine: Routine): Activation['persists'] {
  if (around.mode === 'constant' || around.mode === 'dead') return () => false;
  // How often logic is evaluated is not defined, so no design can count on what a function keeps there.
  if (around.combinational) return () => false;
  if (design.survey.passed.has(routine.declaration.name)) return () => true;
  return (name) => probeOf(routine).persistent.has(name);
}

function compile(routine: Routine, mode: Mode): Compiled {
  const { compiled } = factsOf(routine);
  let known = compiled.get(mode);
  if (!known) {
    const start = Code.start(routine.scope, mode);
    const frame = open(start, routine, { persists: persistence(start, routine) });
    const inputs = routine.declaration.ports.map((_, index) => declareFormal(frame, index).variable);
    const result = runBody(frame)?.variable;
    compiled.set(mode, (known = { inputs, body: frame.code.body, result }));
  }
  return known;
}

/** A call for the evaluator to make. Unlike inlining, that lets a function call itself. */
function callCompiled(
  code: Code,
  routine: Routine,
  values: readonly Expression[],
  loc: Location,
): Expression {
  const place = code.temporary('result', vector(factsOf(routine).result.width));
  const args = values.map((value) => ({ kind: 'value', value, type: 'unsigned' }) as const);
  const call: Call = {
    name: routine.declaration.name,
    args,
    result: { place, type: 'unsigned' },
    scope: '',
    timeUnit: 0,
    loc,
  };
  code.design.callees.set(call, () => compile(routine, code.around.mode));
  code.push({ kind: 'call', call, loc });
  return ref(place);
}

function checkDepth(code: Code, routine: Routine, hasConstant: boolean, loc: Location): void {
  const { activation } = code.around;
  const { kind, name } = routine.declaration;
  let same = activation;
  while (same && same.routine !== routine) same = same.caller;
  if (same && (!hasConstant || (activation?.depth ?? 0) >= LIMITS.recursion)) {
    throw errorAt(
      loc,
      `recursion at run time is not supported: ${kind} '${name}' calls itself, and no constant argument ends that within ${LIMITS.recursion} calls`,
    );
  }
  if (
    activation &&
    (activation.depth >= LIMITS.recursion || ++activation.copies.count > LIMITS.inlinedCalls)
  ) {
    throw errorAt(
      loc,
      `calls are nested more than ${LIMITS.recursion} deep here, or lead to more than ${LIMITS.inlinedCalls} others`,
    );
  }
}

/** Where the body of a call is left out, it counts as reading and writing what it is passed by reference. */
function referTo(code: Code, actual: Operand): Place {
  const place = pin(code, locate(code, actual));
  if (code.around.mode === 'dead')
    for (const { signal } of place.kind === 'words' ? [place] : place.parts) code.touch(signal.variable);
  return place;
}

/** `values` has the value of each input that is no array. */
function inline(
  code: Code,
  routine: Routine,
  actuals: readonly Operand[],
  values: readonly (Expression | undefined)[],
  loc: Location,
): Expression {
  const { ports } = routine.declaration;
  const { types, result: resultType } = factsOf(routine);
  const isDead = code.around.mode === 'dead';
  const isKnown = (value: Expression | undefined, index: number): value is Expression =>
    value !== undefined &&
    (isConstant(value) || (types[index].kind === 'string' && knownText(code, value) !== undefined));
  if (!isDead) checkDepth(code, routine, values.some(isKnown), loc);
  const frame = open(code, routine, { persists: persistence(code, routine) });
  const manner = { loc, quiet: true };
  const formals = ports.map(({ name, direction }, index) => {
    const [actual, value, type] = [actuals[index], values[index], types[index]];
    let operand: Operand;
    if (direction === 'ref') operand = operandAt(referTo(frame.code, actual), { type, loc });
    else if (
      !isDead &&
      isKnown(value, index) &&
      !frame.activation.persists(frame.scope.prefix + name) &&
      !probeOf(routine).assigned[index]
    ) {
      operand = computed(type, loc, value);
    } else {
      operand = operandOf(declareFormal(frame, index), loc);
      if (direction !== 'output')
        assign(frame.code, operand, value ? computed(type, loc, value) : actual, manner);
      return operand;
    }
    frame.scope.define(name, { kind: 'value', operand });
    return operand;
  });
  const result = isDead
    ? declareLocal(frame.code, frame.scope, {
        name: '$result',
        loc,
        type: resultType.kind === 'void' ? vector(1) : resultType,
      })
    : runBody(frame);
  code.append(frame.code.body);
  ports.forEach(({ direction }, index) => {
    if (direction === 'output' || direction === 'inout') assign(code, actuals[index], formals[index], manner);
  });
  if (!result) return FALSE;
  const value = emit(code, operandOf(result, loc));
  return result.variable.kind === 'temporary' ? value : code.hold(value);
}

function invoke(code: Code, routine: Routine, actuals: readonly Operand[], loc: Location): Expression {
  const { ports, kind } = routine.declaration;
  const { types, result } = factsOf(routine);
  const values = ports.map(({ direction }, index) =>
    direction === 'input' && !isUnpackedArray(types[index])
      ? convert(code, actuals[index], types[index])
      : undefined,
  );
  const isPlain = kind === 'function' && result.kind !== 'void' && !isUnpackedArray(result);
  if (isPlain && values.every((value) => value !== undefined)) {
    if (code.evaluated) return callCompiled(code, routine, values, loc);
    if (code.live && values.every(isConstant) && ![...types, result].some(holdsHandles)) {
      const trial = Code.start(code, 'trial');
      const value = evaluateCode(trial, callCompiled(trial, routine, values, loc));
      if (!(value instanceof Obstacle)) return value;
    }
  }
  return inline(code, routine, actuals, values, loc);
}

export function bindRoutineCall(
  scope: Scope,
  routine: Routine,
  args: readonly ast.Argument[],
  loc: Location,
): Operand {
  const { declaration } = routine;
  const { types, result } = factsOf(routine);
  const actuals = matchArguments(scope, args, declaration, declaration.ports, routine.scope, loc).map(
    (actual, index) => {
      const { direction } = declaration.ports[index];
      const operand = actual.scope.bind(actual.expression, direction === 'input' ? types[index] : undefined);
      if (direction === 'input') checkEnumAssignment(operand, types[index]);
      if (direction === 'ref' && !sameShape(operand.type, types[index])) {
        throw errorAt(operand.loc, `a ref argument must have the type ${spell(types[index])}`);
      }
      return operand;
    },
  );
  return selfDetermined(result, loc, (code) => invoke(code, routine, actuals, loc));
}

export function executeReturn(code: Code, scope: Scope, { value, loc }: ast.Return): void {
  const { activation, result, inFork } = code.around;
  if (!activation || inFork)
    throw errorAt(loc, `'return' cannot be used ${inFork ? 'inside a fork' : 'outside a task or function'}`);
  if (Boolean(value) !== Boolean(result))
    throw errorAt(
      loc,
      result ? "this 'return' needs a value" : 'a task or void function cannot return a value',
    );
  if (value && result)
    assign(code, operandOf(result, loc), bindAssigned(scope, operandOf(result, loc), value), { loc });
  code.push({ kind: 'exit', label: activation.label, loc });
}
