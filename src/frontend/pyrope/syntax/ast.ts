// The syntax tree of Pyrope. Chains of operators and of `elif` are lists, so the tree is never deep.

import type { Location } from '../../../support/source.js';

export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';
export type Infix = Arithmetic | '++';
export type Relation = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Comparison = Relation | 'in' | 'not in';
export type BitMode = 'zext' | 'sext' | '|' | '&' | '^' | '+';

interface Placed {
  readonly loc: Location;
}

/** An operator and its right operand. */
export interface Link<Op> extends Placed {
  readonly op: Op;
  readonly operand: Expression;
}

/** `name`, `name = value` or `name > value`. */
export interface Attribute extends Placed {
  readonly name: string;
  readonly test?: Link<Relation | '='>;
}

export interface Annotation {
  readonly type?: Expression;
  readonly attributes: readonly Attribute[];
}

/** A member of a tuple or enum, an argument, or an input or output of a function. */
export interface Field extends Annotation, Placed {
  readonly name?: string;
  readonly isRef?: boolean;
  readonly value?: Expression;
}

export interface Block extends Placed {
  readonly kind: 'block';
  readonly body: readonly Statement[];
}

/** Blocks joined by `#>`. */
export interface Pipeline extends Placed {
  readonly kind: 'pipeline';
  readonly stages: readonly Block[];
}

export interface Lambda extends Placed {
  readonly kind: 'lambda';
  readonly isProc: boolean;
  readonly inputs: readonly Field[];
  readonly outputs: readonly Field[];
  /** Absent in a type. */
  readonly body?: Block | Pipeline;
}

export interface Arm extends Placed {
  /** The arm is taken if any of them holds. */
  readonly tests: readonly Link<Comparison>[];
  readonly body: Block;
}

export type Expression =
  | Block
  | Pipeline
  | Lambda
  | (Placed &
      (
        | {
            readonly kind: 'number';
            readonly value: bigint;
            readonly width?: number;
            readonly signed?: boolean;
          }
        | { readonly kind: 'string'; readonly text: string }
        /** A register's name starts with `@`. */
        | { readonly kind: 'name'; readonly name: string }
        | { readonly kind: 'blank' }
        | { readonly kind: 'unary'; readonly op: '-' | '~' | 'not'; readonly operand: Expression }
        | { readonly kind: 'infix'; readonly first: Expression; readonly rest: readonly Link<Infix>[] }
        | { readonly kind: 'compare'; readonly first: Expression; readonly rest: readonly Link<Comparison>[] }
        | { readonly kind: 'logical'; readonly op: 'and' | 'or'; readonly operands: readonly Expression[] }
        | {
            readonly kind: 'range';
            readonly op: '..<' | '..=' | '..+';
            readonly from?: Expression;
            readonly to?: Expression;
          }
        | { readonly kind: 'tuple'; readonly fields: readonly Field[] }
        | { readonly kind: 'member'; readonly base: Expression; readonly name: string }
        | { readonly kind: 'index'; readonly base: Expression; readonly index: Expression }
        | {
            readonly kind: 'bits';
            readonly base: Expression;
            readonly mode: BitMode;
            readonly pieces: readonly Expression[];
          }
        | { readonly kind: 'delay'; readonly base: Expression; readonly cycles: Expression }
        | { readonly kind: 'probe'; readonly base: Expression; readonly op: '?' | '!' }
        | (Annotation & { readonly kind: 'annotated'; readonly base: Expression })
        | { readonly kind: 'call'; readonly callee: Expression; readonly args: readonly Field[] }
        | { readonly kind: 'bitsType'; readonly width: Expression }
        | { readonly kind: 'arrayType'; readonly element: Expression }
        | { readonly kind: 'enum'; readonly members: readonly Field[] }
        | {
            readonly kind: 'if';
            readonly isUnique: boolean;
            readonly branches: readonly { readonly condition: Expression; readonly body: Block }[];
            readonly otherwise?: Block;
          }
        | {
            readonly kind: 'match';
            readonly subject: Expression;
            readonly arms: readonly Arm[];
            readonly otherwise?: Block;
          }
        | {
            readonly kind: 'for';
            /** The item, and perhaps its index. */
            readonly names: readonly (Placed & { readonly name: string })[];
            readonly items: Expression;
            readonly body: Block;
          }
      ));

export type Of<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export interface Assignment extends Placed {
  readonly kind: 'assign';
  readonly qualifier?: 'let' | 'var' | 'ref' | 'reg';
  readonly targets: readonly Expression[];
  /** Of `+=` and its like. */
  readonly op?: Infix;
  /** The cycles of `=#`. */
  readonly delay?: Expression;
  readonly value?: Expression;
}

/** `key:value`, after `as`. */
export interface Option {
  readonly key: Expression;
  readonly value: Expression;
}

export type Flag =
  | 'input'
  | 'output'
  | 'plain'
  | 'parameter'
  | 'link'
  | 'register'
  | 'inline'
  | 'deferred'
  | 'wrap'
  | 'saturate';

/** `names as words`: a port, parameter, register, link or instance. */
export interface Declaration extends Placed {
  readonly kind: 'declare';
  readonly names: readonly Expression[];
  readonly flags: ReadonlySet<Flag>;
  /** The type, or an instance's block. */
  readonly subject?: Expression;
  readonly options: readonly Option[];
  readonly value?: Expression;
}

/** `name :: { ... }`. */
export interface Definition extends Placed {
  readonly kind: 'define';
  readonly name: string;
  /** The arguments of `verilog(...)`. */
  readonly verilog?: readonly Field[];
  readonly body: Block;
  /** The declarations of its ports and parameters, which tell how to connect it before it is compiled. */
  readonly header: ReadonlyMap<string, Declaration>;
  /** The names that follow `as` in it: among them, the blocks that it has instances of. */
  readonly subjects: ReadonlySet<string>;
}

export type CommandName =
  'puts' | 'print' | 'assert' | 'cassert' | 'fail' | 'finish' | 'consume' | 'read' | 'keep' | 'connect';

export interface Command extends Placed {
  readonly kind: 'command';
  readonly name: CommandName;
  readonly args: readonly Expression[];
}

export type Statement =
  | Assignment
  | Declaration
  | Definition
  | Command
  | (Placed &
      (
        | { readonly kind: 'value'; readonly value: Expression }
        | { readonly kind: 'while'; readonly condition: Expression; readonly body: Block }
        | { readonly kind: 'try'; readonly body: Block; readonly otherwise?: Block }
        | { readonly kind: 'return'; readonly value?: Expression }
      ));
