// Blocks: their variables, their labels, forks, and `disable`.

import type { Body, Label, Statement } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { statementsIn } from '../logic/accesses.js';
import { Exposure } from '../logic/exposure.js';
import type { Code } from '../scopes/code.js';
import { resolveTarget, scopeOf, wrongKind } from '../scopes/lookup.js';
import type { Scope } from '../scopes/scope.js';
import { declareLocal } from '../scopes/signals.js';
import type * as ast from '../syntax/ast.js';
import { declaredType } from '../types/resolve.js';

/** Drops the exits after which the block would end anyway. */
function withoutLastExit(body: Body, label: Label): Body {
  const last = body.at(-1);
  const replace = (...statements: Statement[]): Body => [...body.slice(0, -1), ...statements];
  if (last?.kind === 'exit' && last.label === label) return replace();
  if (last?.kind === 'case')
    return replace({ ...last, arms: last.arms.map((arm) => withoutLastExit(arm, label)) });
  if (last?.kind !== 'if') return body;
  const branches = last.branches.map((branch) => ({ ...branch, body: withoutLastExit(branch.body, label) }));
  return replace({ ...last, branches, otherwise: withoutLastExit(last.otherwise, label) });
}

/** Adds statements that `exit` may leave, in a block only if one does. */
export function appendLabelled(code: Code, label: Label, statements: Body): void {
  const body = withoutLastExit(statements, label);
  if (statementsIn(body).some((statement) => statement.kind === 'exit' && statement.label === label)) {
    code.push({ kind: 'block', label, body });
  } else code.append(body);
}

export function declareVariables(
  code: Code,
  scope: Scope,
  declarations: readonly ast.BlockDeclaration[],
  otherwise?: ast.Lifetime,
): void {
  for (const declaration of declarations) {
    if (declaration.kind !== 'variable') continue;
    for (const declarator of declaration.declarators) {
      const type = declaredType(scope, declaration.type, declarator);
      declareLocal(
        code,
        scope,
        { ...declarator, type, isConst: declaration.isConst },
        declaration.lifetime ?? otherwise,
      );
    }
  }
}

export function executeAll(code: Code, scope: Scope, statements: readonly ast.Statement[]): void {
  for (const statement of statements) code.design.execute(code.closed ? code.dead() : code, scope, statement);
}

/** Runs `fill` inside the label of a named block or task, if anything disables one of that name. */
export function disableable(
  code: Code,
  scope: Scope,
  name: string | undefined,
  fill: (code: Code) => void,
): void {
  if (name === undefined || !code.design.survey.disabled.has(name)) return fill(code);
  const label = code.unit.label(scope.prefix);
  const inner = code.nested({ enclosing: [...code.around.enclosing, label] });
  fill(inner);
  code.push({ kind: 'block', label, body: inner.body });
}

const JOINS = { join: 'all', join_any: 'any', join_none: 'none' } as const;

/** The code of a thread that a fork starts. */
export function branchOf(code: Code): Code {
  code.around.process.forks = true;
  return code.nested({ enclosing: [], loop: undefined, inFork: true });
}

/**
 * The statements of a branch that its parent does not wait for. The parent may come round and declare its
 * temporaries anew, so the branch claims those that it reads. The runtime then refuses to start it twice at once.
 */
export function detached(branch: Code): Body {
  if (!branch.live) return branch.body;
  const { exposed, written } = new Exposure(branch.body);
  const claimed = [...exposed].find(
    (variable) =>
      variable.kind === 'temporary' && !written.has(variable) && !branch.unit.declaredOnce.has(variable),
  );
  if (claimed) branch.touch(claimed);
  return branch.body;
}

export function executeBlock(code: Code, outer: Scope, block: ast.Block): void {
  const { name, declarations, body, join, loc } = block;
  const scopeName =
    name ?? (declarations.length > 0 ? (outer.anonymousName(block) ?? `$block${loc.offset}`) : undefined);
  const scope = scopeName === undefined ? outer : outer.child(scopeName, block);
  disableable(code, scope, name, (inner) => {
    declareVariables(inner, scope, declarations);
    if (!join) return executeAll(inner, scope, body);
    if (
      join !== 'join_none' &&
      code.around.activation?.routine.declaration.kind === 'function' &&
      !code.around.inFork
    ) {
      throw errorAt(loc, `a function cannot wait, so its fork needs 'join_none', not '${join}'`);
    }
    const branches = body.map((statement) => {
      const branch = branchOf(inner);
      code.design.execute(branch, scope, statement);
      return join === 'join' ? branch.body : detached(branch);
    });
    if (branches.length > 0) inner.push({ kind: 'fork', branches, join: JOINS[join], loc });
  });
}

export function executeDisable(code: Code, scope: Scope, { target, loc }: ast.Disable): void {
  const entity = resolveTarget(scope, target, ['scope', 'routine'], 'block or task');
  const named = entity && scopeOf(entity);
  if (!named) throw wrongKind(target.loc, entity, 'a named block or a task');
  if (named.scope.home !== named.scope.parent?.home)
    throw errorAt(target.loc, 'an instance cannot be disabled');
  const label = code.unit.label(named.scope.prefix);
  const { enclosing, process } = code.around;
  // Leaving a block also ends the threads that were forked in it, which a plain exit does not do.
  const isLocal = enclosing.includes(label) && !process.forks;
  code.push({ kind: isLocal ? 'exit' : 'disable', label, loc });
}
