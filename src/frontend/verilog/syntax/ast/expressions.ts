// Expressions. The parser cannot tell a type's name from a value's, so `T`, `pkg::T` and `T[3:0]` are
// parsed as values wherever either may stand.

import type { Location } from '../../../../support/source.js';
import type { DataType } from './types.js';

export interface Located {
  readonly loc: Location;
}

export interface Name extends Located {
  readonly name: string;
}

/** An integer literal. The masks are disjoint, `width` bits wide, and already extended or cut to it. */
export interface NumberLiteral extends Located {
  readonly kind: 'number';
  /** As written, or else 32, or more if the digits need it (with a sign bit for a plain decimal). */
  readonly width: number;
  readonly sized: boolean;
  readonly signed: boolean;
  /** Whether it has a base, as `'d5` has and `5` has not. */
  readonly based: boolean;
  /** The bits that are 1. */
  readonly value: bigint;
  readonly xMask: bigint;
  /** Written `z` or `?`. */
  readonly zMask: bigint;
}

/** `'0`, `'1`, `'x` or `'z`. */
export interface FillLiteral extends Located {
  readonly kind: 'fill';
  readonly bit: '0' | '1' | 'x' | 'z';
}

export interface RealLiteral extends Located {
  readonly kind: 'real';
  readonly value: number;
}

/** `value * 10 ** exponent` seconds: `2.5ns` has the exponent -9. */
export interface TimeLiteral extends Located {
  readonly kind: 'time';
  readonly value: number;
  readonly exponent: number;
}

export interface StringLiteral extends Located {
  readonly kind: 'string';
  /** Escapes resolved; one character for each byte of UTF-8. */
  readonly value: string;
}

/** `name` or `scope::name`. `$root` is a name, and `$unit` a scope. */
export interface Identifier extends Name {
  readonly kind: 'identifier';
  readonly scope?: string;
}

/** `base.name`: a field, a step of a hierarchical name, or a method. Located at `name`. */
export interface Member extends Name {
  readonly kind: 'member';
  readonly base: Expression;
}

export interface Index extends Located {
  readonly kind: 'index';
  readonly base: Expression;
  readonly index: Expression;
}

export interface Slice extends Located {
  readonly kind: 'slice';
  readonly base: Expression;
  readonly mode: ':' | '+:' | '-:';
  readonly left: Expression;
  readonly right: Expression;
}

/** `^~` is stored as `~^`, here and in `BinaryOperator`. */
export type UnaryOperator = '+' | '-' | '!' | '~' | '&' | '~&' | '|' | '~|' | '^' | '~^';

export interface Unary extends Located {
  readonly kind: 'unary';
  readonly op: UnaryOperator;
  readonly operand: Expression;
}

/** The operators that have an assigning form, such as `+=`. */
export type AssigningOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '<<<' | '>>>';
export type ComparingOperator = '<' | '<=' | '>' | '>=' | '==' | '!=' | '===' | '!==' | '==?' | '!=?';
export type BinaryOperator = AssigningOperator | ComparingOperator | '**' | '~^' | '&&' | '||' | '->' | '<->';

/** Located at the operator. The chain through `left` has no bound on its length: walk it in a loop. */
export interface Binary extends Located {
  readonly kind: 'binary';
  readonly op: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** `a ? x : b ? y : z` has two arms. */
export interface Conditional extends Located {
  readonly kind: 'conditional';
  readonly arms: readonly { readonly condition: Expression; readonly value: Expression }[];
  readonly otherwise: Expression;
}

/** No parts is the empty queue, `{}`. */
export interface Concatenation extends Located {
  readonly kind: 'concat';
  readonly parts: readonly Expression[];
}

export interface Replication extends Located {
  readonly kind: 'replicate';
  readonly count: Expression;
  readonly parts: readonly Expression[];
}

/** `{<< size {parts}}`. The size may be a type. */
export interface Stream extends Located {
  readonly kind: 'stream';
  readonly direction: '<<' | '>>';
  readonly size?: Expression;
  readonly parts: readonly Expression[];
}

export interface PatternItem {
  /** A field's name, an index or a type. Either every item of a pattern has a key or none has. */
  readonly key?: Expression | 'default';
  readonly value: Expression;
}

/** `'{items}`, `type'{items}` or `'{count{items}}`. */
export interface Pattern extends Located {
  readonly kind: 'pattern';
  readonly type?: Expression;
  readonly count?: Expression;
  readonly items: readonly PatternItem[];
}

/** `target'(operand)`. An expression as target is a type or a width. */
export interface Cast extends Located {
  readonly kind: 'cast';
  readonly target: Expression | 'signed' | 'unsigned' | 'const';
  readonly operand: Expression;
}

/** `[low:high]` in a set of values. */
export interface ValueRange extends Located {
  readonly kind: 'range';
  readonly low: Expression;
  readonly high: Expression;
}

export interface Inside extends Located {
  readonly kind: 'inside';
  readonly operand: Expression;
  readonly set: readonly (Expression | ValueRange)[];
}

/** `value` or `.name(value)`, for a call or for an instance's parameter. A skipped one has no value. */
export interface Argument extends Located {
  readonly name?: string;
  readonly value?: Expression;
}

/** A call of a function, task, method or `let`. In an expression, one without parentheses is just a name. */
export interface Call extends Located {
  readonly kind: 'call';
  readonly callee: Identifier | Member;
  readonly args: readonly Argument[];
  /** For a method of an array. */
  readonly with?: Expression;
}

export interface SystemCall extends Located {
  readonly kind: 'systemCall';
  /** With its `$`. */
  readonly name: string;
  /** `$f(a,,b)` has a hole; `$f` and `$f()` have no arguments. */
  readonly args: readonly (Expression | undefined)[];
}

/** `(target = value)` or `(target op= value)`. */
export interface AssignExpression extends Located {
  readonly kind: 'assignExpression';
  readonly target: Expression;
  readonly op?: AssigningOperator;
  readonly value: Expression;
}

/** `++` or `--`. */
export interface Increment extends Located {
  readonly kind: 'increment';
  readonly op: '+' | '-';
  readonly prefix: boolean;
  readonly target: Expression;
}

/** A type that starts with a keyword, where a value could stand: `$bits(int)`, `.T(logic [3:0])`, `type(x)`. */
export interface TypeExpression extends Located {
  readonly kind: 'type';
  readonly type: DataType;
}

/** `$` or `null`. */
export interface Marker extends Located {
  readonly kind: 'unbounded' | 'null';
}

/** `new[size]` or `new[size](from)`, for a dynamic array. */
export interface NewArray extends Located {
  readonly kind: 'newArray';
  readonly size: Expression;
  readonly from?: Expression;
}

/** Parentheses leave no node, and of `min:typ:max` only `typ` is kept. */
export type Expression =
  | NumberLiteral
  | FillLiteral
  | RealLiteral
  | TimeLiteral
  | StringLiteral
  | Identifier
  | Member
  | Index
  | Slice
  | Unary
  | Binary
  | Conditional
  | Concatenation
  | Replication
  | Stream
  | Pattern
  | Cast
  | Inside
  | Call
  | SystemCall
  | AssignExpression
  | Increment
  | TypeExpression
  | Marker
  | NewArray;
