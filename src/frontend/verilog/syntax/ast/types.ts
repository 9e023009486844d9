// Data types and dimensions.

import type { Expression, Located, Name } from './expressions.js';

export type Signing = 'signed' | 'unsigned';

export interface Range extends Located {
  readonly kind: 'range';
  readonly left: Expression;
  readonly right: Expression;
}

/** An unpacked dimension. */
export type Dimension =
  | Range
  /** `[size]`. If `size` turns out to name a type, the array is associative. */
  | (Located & { readonly kind: 'size'; readonly size: Expression })
  | (Located & { readonly kind: 'dynamic' })
  | (Located & { readonly kind: 'queue'; readonly bound?: Expression })
  /** No key is `[*]`. */
  | (Located & { readonly kind: 'associative'; readonly key?: DataType });

/** No type was written: at most a signing and ranges. */
export interface ImplicitType extends Located {
  readonly kind: 'implicit';
  readonly signing?: Signing;
  readonly packed: readonly Range[];
}

export interface VectorType extends Located {
  readonly kind: 'vector';
  readonly keyword: 'logic' | 'reg' | 'bit';
  readonly signing?: Signing;
  readonly packed: readonly Range[];
}

export interface AtomType extends Located {
  readonly kind: 'atom';
  readonly keyword: 'byte' | 'shortint' | 'int' | 'longint' | 'integer' | 'time';
  readonly signing?: Signing;
}

export interface SimpleType extends Located {
  readonly kind: 'simple';
  readonly keyword: 'real' | 'realtime' | 'shortreal' | 'string' | 'event' | 'chandle' | 'void';
}

/** `name` or `scope::name`: a typedef or a type parameter. As a port's type it may be an interface. */
export interface NamedType extends Name {
  readonly kind: 'named';
  readonly scope?: string;
  readonly packed: readonly Range[];
}

export interface EnumMember extends Name {
  /** `name[first]` declares `first` names from 0; `name[first:last]` declares those numbers. */
  readonly range?: { readonly first: Expression; readonly last?: Expression };
  readonly value?: Expression;
}

export interface EnumType extends Located {
  readonly kind: 'enum';
  readonly base?: DataType;
  readonly members: readonly EnumMember[];
  readonly packed: readonly Range[];
}

/** One name of a declaration: `name [unpacked] = init`. */
export interface Declarator extends Name {
  readonly unpacked: readonly Dimension[];
  readonly init?: Expression;
}

export interface StructMember extends Located {
  readonly type: DataType;
  readonly declarators: readonly Declarator[];
}

export interface StructType extends Located {
  readonly kind: 'struct' | 'union';
  readonly isPacked: boolean;
  readonly signing?: Signing;
  readonly members: readonly StructMember[];
  readonly packed: readonly Range[];
}

/** `type(operand)`. Also `bus.name` in `typedef bus.name local_t`, where the operand names a type. */
export interface TypeReference extends Located {
  readonly kind: 'typeOf';
  readonly operand: Expression;
}

/** Names that share one written type share one object, so an inline enum can be declared just once. */
export type DataType =
  ImplicitType | VectorType | AtomType | SimpleType | NamedType | EnumType | StructType | TypeReference;
