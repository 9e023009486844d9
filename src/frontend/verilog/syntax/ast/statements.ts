// Procedural statements. `label: statement` is a block of that name around the statement,
// except that blocks and assertions take the label themselves.

import type { BlockDeclaration, Delay, VariableDeclaration } from './declarations.js';
import type {
  AssigningOperator,
  Call,
  Expression,
  Increment,
  Located,
  Name,
  SystemCall,
  ValueRange,
} from './expressions.js';
import type { ConcurrentAssertion } from './properties.js';

export interface EventTerm extends Located {
  readonly edge?: 'posedge' | 'negedge' | 'edge';
  readonly value: Expression;
  readonly iff?: Expression;
}

export interface DelayControl extends Delay {
  readonly kind: 'delay';
}

export interface EventControl extends Located {
  readonly kind: 'event';
  /** `*` for `@*` and `@(*)`. */
  readonly terms: readonly EventTerm[] | '*';
}

/** `repeat (count) @(...)`, only inside an assignment. */
export interface RepeatControl extends Located {
  readonly kind: 'repeatEvent';
  readonly count: Expression;
  readonly event: EventControl;
}

export interface Block extends Located {
  readonly kind: 'block';
  readonly name?: string;
  /** How a `fork` ends. A `begin` block has none. */
  readonly join?: 'join' | 'join_any' | 'join_none';
  readonly declarations: readonly BlockDeclaration[];
  readonly body: readonly Statement[];
}

export interface Assignment extends Located {
  readonly kind: 'assign';
  readonly blocking: boolean;
  readonly target: Expression;
  /** `+` for `+=`. */
  readonly op?: AssigningOperator;
  readonly control?: DelayControl | EventControl | RepeatControl;
  readonly value: Expression;
}

/** A call, also one written without parentheses or as `void'(...)`, or `++` or `--`. */
export interface ExpressionStatement extends Located {
  readonly kind: 'expression';
  readonly expression: Call | SystemCall | Increment;
  /** Written as `void'(...)`. */
  readonly discards?: boolean;
}

export type Qualifier = 'unique' | 'unique0' | 'priority';

/** A whole `if`, `else if` chain. */
export interface If extends Located {
  readonly kind: 'if';
  readonly qualifier?: Qualifier;
  readonly arms: readonly { readonly condition: Expression; readonly body: Statement }[];
  readonly otherwise?: Statement;
}

export interface CaseArm extends Located {
  /** Ranges occur only in `case inside`. */
  readonly labels: readonly (Expression | ValueRange)[];
  readonly body: Statement;
}

export interface Case extends Located {
  readonly kind: 'case';
  readonly qualifier?: Qualifier;
  readonly match: 'case' | 'casez' | 'casex' | 'inside';
  readonly subject: Expression;
  readonly arms: readonly CaseArm[];
  readonly otherwise?: Statement;
}

export interface RandCase extends Located {
  readonly kind: 'randcase';
  readonly arms: readonly { readonly weight: Expression; readonly body: Statement }[];
}

export interface For extends Located {
  readonly kind: 'for';
  /** Loop variables, each with its `init`. A loop has these or `init` statements, never both. */
  readonly declarations: readonly VariableDeclaration[];
  readonly init: readonly Statement[];
  readonly condition?: Expression;
  readonly step: readonly Statement[];
  readonly body: Statement;
}

export interface Foreach extends Located {
  readonly kind: 'foreach';
  readonly array: Expression;
  /** One for each dimension, from the left; a skipped one is a hole. */
  readonly variables: readonly (Name | undefined)[];
  readonly body: Statement;
}

export interface While extends Located {
  readonly kind: 'while' | 'doWhile';
  readonly condition: Expression;
  readonly body: Statement;
}

export interface Repeat extends Located {
  readonly kind: 'repeat';
  readonly count: Expression;
  readonly body: Statement;
}

export interface Forever extends Located {
  readonly kind: 'forever';
  readonly body: Statement;
}

/** `#d body` or `@(...) body`. */
export interface Timed extends Located {
  readonly kind: 'timed';
  readonly control: DelayControl | EventControl;
  readonly body: Statement;
}

export interface Wait extends Located {
  readonly kind: 'wait';
  readonly condition: Expression;
  readonly body: Statement;
}

/** `-> event`, or `->> control event`, which does not block. */
export interface Trigger extends Located {
  readonly kind: 'trigger';
  readonly blocking: boolean;
  readonly control?: DelayControl | EventControl | RepeatControl;
  readonly event: Expression;
}

export interface Disable extends Located {
  readonly kind: 'disable';
  readonly target: Expression;
}

export interface Return extends Located {
  readonly kind: 'return';
  readonly value?: Expression;
}

export interface Override extends Located {
  readonly kind: 'force' | 'proceduralAssign';
  readonly target: Expression;
  readonly value: Expression;
}

export interface EndOverride extends Located {
  readonly kind: 'release' | 'deassign';
  readonly target: Expression;
}

export interface ImmediateAssertion extends Located {
  readonly kind: 'assertion';
  readonly verb: 'assert' | 'assume' | 'cover';
  readonly label?: string;
  readonly deferred?: '#0' | 'final';
  readonly condition: Expression;
  readonly pass?: Statement;
  readonly fail?: Statement;
}

export interface BareStatement extends Located {
  readonly kind: 'empty' | 'break' | 'continue' | 'waitFork' | 'disableFork';
}

export type Statement =
  | Block
  | Assignment
  | ExpressionStatement
  | If
  | Case
  | RandCase
  | For
  | Foreach
  | While
  | Repeat
  | Forever
  | Timed
  | Wait
  | Trigger
  | Disable
  | Return
  | Override
  | EndOverride
  | ImmediateAssertion
  | ConcurrentAssertion
  | BareStatement;
