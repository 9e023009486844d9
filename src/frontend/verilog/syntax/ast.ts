// The syntax tree of Verilog and SystemVerilog: the text as written, with no name looked up.
// Attributes are dropped. An escaped name is stored without its backslash.

export type * from './ast/declarations.js';
export type * from './ast/expressions.js';
export type * from './ast/items.js';
export type * from './ast/properties.js';
export type * from './ast/statements.js';
export type * from './ast/types.js';
