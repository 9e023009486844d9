// Modules, packages and primitives, and the items in them.

import type { Location } from '../../../../support/source.js';
import type {
  BlockDeclaration,
  Delay,
  Direction,
  DpiExport,
  DpiImport,
  Lifetime,
  NetDeclaration,
  NetType,
  PackageImport,
  ParameterDeclaration,
  Strength,
  Subroutine,
  TypeParameterDeclaration,
} from './declarations.js';
import type { Argument, Expression, Located, Name, SystemCall } from './expressions.js';
import type { Clocking, ConcurrentAssertion, DefaultDisable, PropertyDeclaration } from './properties.js';
import type { Statement } from './statements.js';
import type { DataType, Declarator, Dimension } from './types.js';

/**
 * `input wire [3:0] a, b`, in a header or in the body. In a header the direction is already inherited.
 * It is missing only on a header's port of a named type with no direction before it (`bus_if bus` or
 * `word_t w`); `inheritedDirection` then applies if the name is not an interface.
 */
export interface PortDeclaration extends Located {
  readonly kind: 'port';
  readonly direction?: Direction;
  readonly inheritedDirection?: Direction;
  readonly netType?: NetType;
  readonly isVar: boolean;
  readonly type: DataType;
  readonly declarators: readonly Declarator[];
}

/** `bus_if.modport name`, or with no `interface` name, `interface name` or `interface.modport name`. */
export interface InterfacePortDeclaration extends Located {
  readonly kind: 'interfacePort';
  readonly interface?: string;
  readonly modport?: string;
  readonly declarators: readonly Declarator[];
}

/**
 * A port as seen from outside, in either style. `a` has the name `a` and the value `a`; `.a(x[1])` has both;
 * `{x, y}` and `x[1]` have no name; `.a()` has no value; a hole has neither.
 */
export interface Port extends Located {
  readonly name?: string;
  readonly value?: Expression;
}

export interface ContinuousAssign extends Located {
  readonly kind: 'continuousAssign';
  readonly strength?: Strength;
  readonly delay?: Delay;
  readonly target: Expression;
  readonly value: Expression;
}

/** A deferred assertion among a module's items is wrapped in an `always_comb`. */
export interface Process extends Located {
  readonly kind: 'process';
  readonly keyword: 'initial' | 'final' | 'always' | 'always_comb' | 'always_ff' | 'always_latch';
  readonly body: Statement;
}

/** `.name` alone is `implicit`, and has the value `name`. */
export interface Connection extends Argument {
  readonly implicit?: boolean;
}

/** One instance of a module, interface, program or user-defined primitive. Located at the module's name. */
export interface Instance extends Located {
  readonly kind: 'instance';
  readonly module: string;
  /** For a primitive, its delays. */
  readonly parameters: readonly Argument[];
  readonly strength?: Strength;
  /** Only a primitive may go without. */
  readonly name?: string;
  readonly dimensions: readonly Dimension[];
  /** All named or all positional. `()` is none. */
  readonly connections: readonly Connection[];
  /** The place of `.*`. */
  readonly wildcard?: Location;
}

export type GateType =
  | ('and' | 'nand' | 'or' | 'nor' | 'xor' | 'xnor' | 'buf' | 'not')
  | ('bufif0' | 'bufif1' | 'notif0' | 'notif1' | 'pullup' | 'pulldown')
  | ('nmos' | 'pmos' | 'rnmos' | 'rpmos' | 'cmos' | 'rcmos')
  | ('tran' | 'rtran' | 'tranif0' | 'tranif1' | 'rtranif0' | 'rtranif1');

/** The number of terminals suits the type. */
export interface Gate extends Located {
  readonly kind: 'gate';
  readonly type: GateType;
  readonly strength?: Strength;
  readonly delay?: Delay;
  readonly name?: string;
  readonly dimensions: readonly Dimension[];
  readonly terminals: readonly Expression[];
}

export interface Defparam extends Located {
  readonly kind: 'defparam';
  readonly target: Expression;
  readonly value: Expression;
}

export interface Genvar extends Name {
  readonly kind: 'genvar';
}

/** `generate` and `endgenerate` leave no node. A block may also stand alone as an item. */
export interface GenerateBlock extends Located {
  readonly kind: 'generateBlock';
  readonly name?: string;
  /** Written without `begin` and `end`. If its one item is an `if` or a `case`, it is no scope of its own. */
  readonly bare: boolean;
  readonly items: readonly Item[];
}

export interface GenerateIf extends Located {
  readonly kind: 'generateIf';
  readonly arms: readonly { readonly condition: Expression; readonly body: GenerateBlock }[];
  readonly otherwise?: GenerateBlock;
}

export interface GenerateCase extends Located {
  readonly kind: 'generateCase';
  readonly subject: Expression;
  readonly arms: readonly { readonly labels: readonly Expression[]; readonly body: GenerateBlock }[];
  readonly otherwise?: GenerateBlock;
}

export interface GenerateFor extends Located {
  readonly kind: 'generateFor';
  readonly variable: Name;
  /** `for (genvar i = ...`. */
  readonly declares: boolean;
  readonly init: Expression;
  readonly condition: Expression;
  /** The variable's next value: `i++` is stored as `i + 1`. */
  readonly next: Expression;
  readonly body: GenerateBlock;
}

/** `$error`, `$fatal`, `$warning` or `$info` as an item. */
export interface ElaborationTask extends Located {
  readonly kind: 'elaborationTask';
  readonly call: SystemCall;
}

export interface ModportPort extends Name {
  /** `import` and `export` name subroutines. */
  readonly direction: Direction | 'import' | 'export';
  /** From `.name(value)`. */
  readonly value?: Expression;
}

export interface Modport extends Name {
  readonly kind: 'modport';
  readonly ports: readonly ModportPort[];
}

/** `bind target instances` or `bind target : only instances`. The target is a module's name or a path. */
export interface Bind extends Located {
  readonly kind: 'bind';
  readonly target: Expression;
  readonly only: readonly Expression[];
  readonly instances: readonly Instance[];
}

export interface Alias extends Located {
  readonly kind: 'alias';
  readonly nets: readonly Expression[];
}

/** What is left of a `specify` block. Its specparams come before it, as items of their own. */
export interface Specify extends Located {
  readonly kind: 'specify';
  /** Whether it had path delays or timing checks. */
  readonly hasTiming: boolean;
  /** The delayed nets of `$setuphold` and `$recrem`, which follow their signals when timing is ignored. */
  readonly delayed: readonly ContinuousAssign[];
}

export type Item =
  | BlockDeclaration
  | NetDeclaration
  | PortDeclaration
  | InterfacePortDeclaration
  | Subroutine
  | DpiImport
  | DpiExport
  | ContinuousAssign
  | Process
  | Instance
  | Gate
  | Defparam
  | Genvar
  | GenerateBlock
  | GenerateIf
  | GenerateCase
  | GenerateFor
  | ElaborationTask
  | Modport
  | Bind
  | Alias
  | Specify
  | ConcurrentAssertion
  | PropertyDeclaration
  | Clocking
  | DefaultDisable;

/** Powers of ten of a second: `1ns/10ps` is -9 and -11. */
export interface Timescale {
  readonly unit: number;
  readonly precision: number;
}

/** What modules and packages have in common. */
export interface Container extends Name {
  readonly lifetime?: Lifetime;
  /** From `timeunit` and `timeprecision`, or else the `` `timescale `` in force. */
  readonly timescale?: Timescale;
  readonly items: readonly Item[];
}

export interface Module extends Container {
  readonly kind: 'module' | 'interface' | 'program';
  readonly defaultNetType: NetType | 'none';
  /** From `` `unconnected_drive ``. */
  readonly unconnectedDrive?: 'pull0' | 'pull1';
  /** The imports in the header. */
  readonly imports: readonly PackageImport[];
  /** The `#(...)` list, if there is one. */
  readonly parameters?: readonly (ParameterDeclaration | TypeParameterDeclaration)[];
  readonly ports: readonly Port[];
  /** Whether the header declares the ports. Those declarations are then the first `items`. */
  readonly ansi: boolean;
  /** The names of all modules that it instantiates or binds, in any generate branch. */
  readonly instantiates: ReadonlySet<string>;
}

export interface Package extends Container {
  readonly kind: 'package';
}

export interface PrimitiveRow extends Located {
  /** For each input, in lower case: a level (`0 1 x ? b`), an edge (`r f p n *`), or two levels (`01`). */
  readonly inputs: readonly string[];
  /** A level, in a sequential primitive. */
  readonly state?: string;
  readonly output: '0' | '1' | 'x' | '-';
}

/** A user-defined primitive. */
export interface Primitive extends Name {
  readonly kind: 'primitive';
  readonly timescale?: Timescale;
  readonly output: Name;
  readonly inputs: readonly Name[];
  readonly sequential: boolean;
  readonly init?: Expression;
  readonly rows: readonly PrimitiveRow[];
}

export type Definition = Module | Package | Primitive;

/** One file, with what it includes. */
export interface SourceUnit {
  readonly definitions: readonly Definition[];
  /** What stands outside any definition: the file's share of `$unit`, and `bind`s. */
  readonly items: readonly Item[];
  /** In force at the first of `items`. */
  readonly timescale?: Timescale;
}
