// Declarations of data, types and subroutines.

import type { Expression, Located, Name } from './expressions.js';
import type { Statement } from './statements.js';
import type { DataType, Declarator, Dimension } from './types.js';

export type Direction = 'input' | 'output' | 'inout' | 'ref';
export type Lifetime = 'static' | 'automatic';

export type NetType =
  | 'wire'
  | 'uwire'
  | 'tri'
  | 'tri0'
  | 'tri1'
  | 'triand'
  | 'trior'
  | 'trireg'
  | 'wand'
  | 'wor'
  | 'supply0'
  | 'supply1';

export type StrengthLevel = 'supply' | 'strong' | 'pull' | 'weak' | 'highz';

/** `(strong0, weak1)`. Only a pull gate may give just one side. */
export interface Strength extends Located {
  readonly zero?: StrengthLevel;
  readonly one?: StrengthLevel;
}

/** `#d` or `#(rise, fall, off)`: one to three values. */
export interface Delay extends Located {
  readonly values: readonly Expression[];
}

export interface VariableDeclaration extends Located {
  readonly kind: 'variable';
  readonly isConst: boolean;
  readonly lifetime?: Lifetime;
  readonly type: DataType;
  readonly declarators: readonly Declarator[];
}

export interface NetDeclaration extends Located {
  readonly kind: 'net';
  readonly netType: NetType;
  readonly strength?: Strength;
  readonly delay?: Delay;
  readonly type: DataType;
  readonly declarators: readonly Declarator[];
}

/** In a header's list, one declaration holds the names up to the next keyword or type. */
export interface ParameterDeclaration extends Located {
  readonly kind: 'parameter';
  /** As written. A `parameter` in the body of a module with a parameter list is local too. */
  readonly keyword: 'parameter' | 'localparam' | 'specparam';
  readonly type: DataType;
  readonly declarators: readonly Declarator[];
}

export interface TypeParameterDeclaration extends Located {
  readonly kind: 'typeParameter';
  readonly keyword: 'parameter' | 'localparam';
  readonly declarators: readonly (Name & { readonly init?: DataType })[];
}

/** Forward typedefs are dropped. */
export interface Typedef extends Name {
  readonly kind: 'typedef';
  readonly type: DataType;
  readonly unpacked: readonly Dimension[];
}

/** One item of an `import` or `export`. `*` stands for any name, and in `export *::*` for any package. */
export interface PackageImport extends Name {
  readonly kind: 'import' | 'export';
  readonly package: string;
}

/** `let name(formals) = value`. */
export interface LetDeclaration extends Name {
  readonly kind: 'let';
  readonly formals: readonly Formal[];
  readonly value: Expression;
}

/** A formal argument of a `let`, property or sequence. An untyped one has an implicit type. */
export interface Formal extends Declarator {
  readonly type: DataType;
}

/** What may open a block or a subroutine. */
export type BlockDeclaration =
  | VariableDeclaration
  | ParameterDeclaration
  | TypeParameterDeclaration
  | Typedef
  | PackageImport
  | LetDeclaration;

/** `init` is the default. Direction and type are already inherited from the port before. */
export interface SubroutinePort extends Declarator {
  readonly direction: Direction;
  readonly type: DataType;
}

export interface Prototype extends Name {
  /** `void` for a task. */
  readonly returnType: DataType;
  /** From either style. `input a; integer a;` is one port here, and no declaration. */
  readonly ports: readonly SubroutinePort[];
}

export interface Subroutine extends Prototype {
  readonly kind: 'function' | 'task';
  readonly lifetime?: Lifetime;
  /** The types of old-style ports may use the parameters among these. */
  readonly declarations: readonly BlockDeclaration[];
  readonly body: readonly Statement[];
}

export interface DpiImport extends Prototype {
  readonly kind: 'dpiImport';
  readonly isTask: boolean;
  /** The name on the other side; `name`, unless another was given. */
  readonly foreignName: string;
}

export interface DpiExport extends Name {
  readonly kind: 'dpiExport';
  readonly foreignName: string;
}
