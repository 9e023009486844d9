// What all parts of the elaborator share while they work on one design.

import type { Callee } from '../../../lnast/evaluate.js';
import type { Call } from '../../../lnast/tree.js';
import type { Warn } from '../../../support/diagnostics.js';
import type { Reuse } from '../../../support/reuse.js';
import type { Location } from '../../../support/source.js';
import type { Operand } from '../expressions/operand.js';
import type { Library } from '../hierarchy/library.js';
import type { Survey } from '../hierarchy/survey.js';
import type * as ast from '../syntax/ast.js';
import type { ConstantTasks } from '../system/constant-tasks.js';
import type { Type } from '../types/types.js';
import type { Code } from './code.js';
import type { Scope, Table } from './scope.js';

export interface Elaboration {
  readonly library: Library;
  readonly survey: Survey;
  /** Gives each warning once, however often its place is elaborated. */
  readonly warn: Warn;
  /** One tick, as a power of ten of a second. */
  readonly precision: number;
  /** `$root`, which holds the top modules. */
  readonly root: Scope;
  /** Holds the modules of earlier compilations, if there were any. */
  readonly reuse: Reuse | undefined;
  readonly constantTasks: ConstantTasks;
  /** The functions that calls in constant code stand for, each compiled when first called. */
  readonly callees: WeakMap<Call, () => Callee>;
  /** The concurrent assertions that are not checked, each with the reason. */
  readonly unchecked: Map<Location, string>;
  /** Elaborates modules once for each `variant`, which spells the values of their parameters. */
  once<Result>(modules: readonly ast.Module[], variant: string, elaborate: () => Result): Result;
  /** A package, or `$unit`. */
  packageScope(name: string, loc: Location): Scope;

  // Declarations, expressions and statements hold one another. These are the ways back to the top of each.
  tableOf(owner: ast.Module | ast.GenerateBlock | ast.Block | ast.Subroutine): Table;
  bind(scope: Scope, expression: ast.Expression, expected?: Type): Operand;
  execute(code: Code, scope: Scope, statement: ast.Statement): void;
  elaborateItems(scope: Scope): void;
}
