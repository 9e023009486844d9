// Elaborates the items of a module, a generate block or a package, in order.

import { errorAt } from '../../../support/diagnostics.js';
import { computeConstant } from '../expressions/constants.js';
import { emit } from '../expressions/operand.js';
import { bitsOf } from '../../../lnast/build.js';
import { elementsOf, type Scope } from '../scopes/scope.js';
import { operandOf } from '../scopes/signals.js';
import { bindAssigned } from '../statements/assign.js';
import { elaborateProcess } from '../statements/processes.js';
import { checkRoutine } from '../statements/routines.js';
import type * as ast from '../syntax/ast.js';
import { elaborateAssertion } from '../system/assertions.js';
import { drive, tie } from './drivers.js';
import { elaborateGate, joinAll } from './gates.js';
import { expandGenerate } from './generate.js';
import { elaborateInstance } from './instances.js';

function assignContinuously(scope: Scope, assignment: ast.ContinuousAssign): void {
  const target = scope.bind(assignment.target);
  drive(scope, target, bindAssigned(scope, target, assignment.value), assignment);
}

function declareData(
  scope: Scope,
  item: ast.NetDeclaration | ast.VariableDeclaration | ast.PortDeclaration,
): void {
  for (const { name, init, loc } of item.declarators) {
    const signal = scope.own(name);
    if (signal?.kind !== 'signal' || !signal.netType || item.kind === 'variable') continue;
    const net = operandOf(signal, loc);
    if (item.netType === 'trireg') throw errorAt(item.loc, "'trireg' nets are not supported");
    if (signal.netType === 'tri1') tie(scope, net, 1, 'pull');
    if (item.netType === 'supply0' || item.netType === 'supply1')
      tie(scope, net, item.netType === 'supply1' ? 1 : 0, 'supply');
    if (init && signal.direction !== 'input')
      drive(scope, net, scope.bind(init, signal.type), { ...item, loc });
  }
}

/** `$error` or its kin among a module's items. */
function report(scope: Scope, { name, args: all, loc }: ast.SystemCall): void {
  const place = [scope.home.module?.name, scope.path].filter(Boolean).join('.');
  const args = all
    .slice(Number(name === '$fatal' && all[0]?.kind === 'number'))
    .map((arg) =>
      arg?.kind === 'string'
        ? { ...arg, value: arg.value.replaceAll('%m', () => place.replaceAll('%', '%%')) }
        : arg,
    );
  const handle =
    args.length > 0
      ? computeConstant(scope, loc, (code) =>
          emit(code, scope.bind({ kind: 'systemCall', name: '$sformatf', args, loc })),
        )
      : undefined;
  const message = handle
    ? scope.design.constantTasks.textOf(bitsOf(handle))
    : `${name} was reached during elaboration`;
  if (name === '$error' || name === '$fatal') throw errorAt(loc, message);
  scope.design.warn(loc, message);
}

function elaborateItem(scope: Scope, item: ast.Item): void {
  switch (item.kind) {
    case 'net':
    case 'variable':
    case 'port':
      return declareData(scope, item);
    case 'parameter':
    case 'typeParameter':
    case 'interfacePort':
      return item.declarators.forEach(({ name }) => scope.own(name));
    case 'typedef':
      return void scope.own(item.name);
    case 'import':
      return void (item.name === '*'
        ? scope.design.packageScope(item.package, item.loc)
        : scope.own(item.name));
    case 'function':
    case 'task':
      return (
        scope.home.module &&
        scope.unit.later(() => checkRoutine({ kind: 'routine', declaration: item, scope }))
      );
    case 'continuousAssign':
      return assignContinuously(scope, item);
    case 'process':
      return elaborateProcess(scope, item);
    case 'instance':
      return elaborateInstance(scope, item);
    case 'gate':
      return isTran(item) ? undefined : elaborateGate(scope, item);
    case 'generateBlock':
    case 'generateIf':
    case 'generateCase':
    case 'generateFor': {
      const expansion = expandGenerate(scope, item);
      return expansion && elementsOf(expansion.entity).forEach((block) => elaborateItems(block.scope));
    }
    case 'elaborationTask':
      return report(scope, item.call);
    case 'concurrentAssertion':
      return elaborateAssertion(scope, item);
    case 'specify':
      if (item.hasTiming && scope.design.root.unit.count('specify') === 0) {
        scope.design.warn(
          item.loc,
          'path delays and timing checks are ignored, here and in any other specify block',
        );
      }
      return item.delayed.forEach((assignment) => assignContinuously(scope, assignment));
    case 'dpiExport':
      if (scope.design.root.unit.count('dpiExport') > 0) return;
      return scope.design.warn(
        item.loc,
        `'${item.name}' is exported, but imported functions cannot call back into the design, here or elsewhere`,
      );
    case 'bind':
      if (item.target.kind !== 'identifier' || !scope.design.library.definition(item.target.name)) {
        throw errorAt(item.target.loc, "'bind' needs the name of a module here");
      }
      return;
    default:
  }
}

const isTran = (item: ast.Gate): boolean => item.type === 'tran' || item.type === 'rtran';

export function elaborateItems(scope: Scope): void {
  const { items } = scope.table;
  scope.unit.effort.spend(items.length);
  // Nets are joined before any of them is driven.
  for (const item of items) {
    if (item.kind === 'alias') joinAll(scope, item.nets, item.loc);
    else if (item.kind === 'gate' && isTran(item)) joinAll(scope, item.terminals, item.loc);
  }
  for (const item of items) elaborateItem(scope, item);
}
