// Verilog and SystemVerilog text to syntax trees.

import type { Warn } from '../../../support/diagnostics.js';
import type { Location, SourceFile } from '../../../support/source.js';
import type { Expression, SourceUnit } from './ast.js';

export interface SyntaxOptions {
  readonly includeDirs?: readonly string[];
  readonly defines?: Readonly<Record<string, string>>;
  readonly warn: Warn;
}

/** Parses files one after another. Macros and directives carry over from each to the next. */
export declare class SourceParser {
  constructor(options: SyntaxOptions);
  /** `from` is the place that asked for the file. */
  parseFile(path: string, from?: Location): SourceUnit;
  parse(file: SourceFile): SourceUnit;
}

/** Parses text that is one expression or type, such as a parameter's value from the command line. */
export declare function parseExpression(file: SourceFile): Expression;
