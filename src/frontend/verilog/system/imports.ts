// Calls of functions imported with `import "DPI-C"`.

import type { Location } from '../../../support/source.js';
import { convert } from '../expressions/convert.js';
import { computed, selfDetermined, type Operand } from '../expressions/operand.js';
import { textArgument } from '../expressions/strings.js';
import type { Closure, Scope } from '../scopes/scope.js';
import { matchArguments } from '../statements/arguments.js';
import type * as ast from '../syntax/ast.js';
import { declaredType, typeOf } from '../types/resolve.js';
import { isUnpackedArray } from '../types/types.js';
import { CallBuilder } from './calls.js';

const LETTERS = { input: 'i', output: 'o', inout: 'b', ref: 'b' } as const;

export function bindImportCall(
  scope: Scope,
  callee: Closure<'import', ast.DpiImport>,
  args: readonly ast.Argument[],
  loc: Location,
): Operand {
  const { declaration } = callee;
  const { ports } = declaration;
  const actuals = matchArguments(scope, args, declaration, ports, callee.scope, loc).map((actual, at) => {
    const isOpen = ports[at].unpacked.some((dimension) => dimension.kind === 'dynamic');
    const type = isOpen ? undefined : declaredType(callee.scope, ports[at].type, ports[at]);
    const operand = actual.scope.bind(actual.expression, type);
    return { operand, type: type ?? operand.type };
  });
  const result = typeOf(callee.scope, declaration.returnType);
  return selfDetermined(result, loc, (code) => {
    const builder = new CallBuilder(code, scope, loc);
    builder.args.push({ kind: 'text', text: ports.map((port) => LETTERS[port.direction]).join('') });
    actuals.forEach(({ operand, type }, at) => {
      const isInput = ports[at].direction === 'input';
      if (!isInput || isUnpackedArray(type)) builder.storage(operand, !isInput, type);
      else if (type.kind === 'string' && operand.literal !== undefined)
        builder.args.push(textArgument(code, operand));
      else builder.value(computed(type, loc, convert(code, operand, type)));
    });
    return builder.finish(declaration.foreignName, result.kind === 'void' ? undefined : result);
  });
}
