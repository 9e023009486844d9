// Procedural code whose expressions are still nodes, so that it can be rearranged before they are named.

import type { NodeId } from '../../lgraph/graph.js';
import type { CaseTable } from '../../lgraph/ops.js';
import type { Reading } from './expressions.js';

export interface Operand {
  readonly node: NodeId;
  readonly as?: Reading;
}

export type Piece = string | Operand;

export interface Line {
  readonly kind: 'line';
  /** Without the semicolon. */
  readonly pieces: readonly Piece[];
  /** Hidden from synthesis. */
  readonly simulated?: boolean;
}

export interface If {
  readonly kind: 'if';
  /** All must hold. */
  readonly tests: readonly Operand[];
  readonly yes: Body;
  readonly no: Body;
}

export interface Case {
  readonly kind: 'case';
  readonly selector: NodeId;
  readonly table: CaseTable;
  readonly arms: ReadonlyMap<number, Body>;
  /** For every arm that is not in `arms`. */
  readonly otherwise: Body;
}

export type Statement =
  | Line
  | If
  | Case
  /** `forever` without a test, and `for` with a `counter`. */
  | {
      readonly kind: 'loop';
      readonly test?: NodeId;
      readonly counter?: readonly [Line, Line];
      readonly body: Body;
    }
  | { readonly kind: 'block'; readonly label: string; readonly body: Body }
  | {
      readonly kind: 'fork';
      readonly label?: string;
      readonly branches: readonly Body[];
      readonly join: string;
    };

export type Body = readonly Statement[];

export function line(...pieces: Piece[]): Line {
  return { kind: 'line', pieces };
}

function bodiesOf(statement: Statement): readonly Body[] {
  switch (statement.kind) {
    case 'line':
      return [];
    case 'if':
      return [statement.yes, statement.no];
    case 'case':
      return [...statement.arms.values(), statement.otherwise];
    case 'loop':
      return [statement.body, statement.counter ?? []];
    case 'block':
      return [statement.body];
    case 'fork':
      return statement.branches;
  }
}

/** Those of the statement itself, not of the statements in it. */
export function operandsOf(statement: Statement): readonly Operand[] {
  if (statement.kind === 'line') return statement.pieces.filter((piece) => typeof piece !== 'string');
  if (statement.kind === 'if') return statement.tests;
  if (statement.kind === 'case') return [{ node: statement.selector }];
  return statement.kind === 'loop' && statement.test !== undefined ? [{ node: statement.test }] : [];
}

/** The statements of a body at every depth. */
export function statementsIn(body: Body): Statement[] {
  const all = [...body];
  for (const statement of all) for (const inner of bodiesOf(statement).flat()) all.push(inner);
  return all;
}
