// Short ways for tests to parse text and to look at the result.

import type { Expression, Module, SourceUnit } from '../../src/frontend/verilog/syntax/ast.js';
import { SourceParser, type SyntaxOptions } from '../../src/frontend/verilog/syntax/index.js';

export function parse(text: string, path = 'a.sv', options: Partial<SyntaxOptions> = {}): SourceUnit {
  return new SourceParser({ warn: () => {}, ...options }).parse({ path, text });
}

export function parseModule(text: string, path?: string): Module {
  return parse(text, path).definitions[0] as Module;
}

/** The first line of the error. */
export function errorOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if ((error as Error).name !== 'SluiceError') throw error;
    return (error as Error).message.split('\n')[0];
  }
  return 'no error';
}

/** An expression with every operation in parentheses. */
export function grouped(e: Expression): string {
  switch (e.kind) {
    case 'identifier':
      return e.name;
    case 'number':
      return String(e.value);
    case 'unary':
      return `(${e.op}${grouped(e.operand)})`;
    case 'binary':
      return `(${grouped(e.left)} ${e.op} ${grouped(e.right)})`;
    case 'conditional':
      return `(${e.arms.map((arm) => `${grouped(arm.condition)} ? ${grouped(arm.value)} : `).join('')}${grouped(e.otherwise)})`;
    case 'inside':
      return `(${grouped(e.operand)} inside ${e.set.length})`;
    default:
      return e.kind;
  }
}
