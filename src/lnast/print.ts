// LNAST as text, which `parse.ts` reads back. Only source places are lost. `docs/lnast.md` has the syntax.

import { armText, boundsText, distinctNames, numberText } from '../lgraph/notation.js';
import type { ValueType } from '../lgraph/graph.js';
import { modulesOf } from './modules.js';
import { fluidLines } from './text/fluid.js';
import { ExpressionPrinter } from './text/print-expression.js';
import { quoteName } from './text/tokens.js';
import type * as T from './tree.js';

function typeText(type: ValueType): string {
  return type === 'unsigned' ? '' : `${type} `;
}

function declaration({ kind, name, width, type, bits, dimensions, init }: T.Variable): string {
  const shape = `${quoteName(name)}${dimensions.map(boundsText).join('')}: ${typeText(type)}${width}`;
  return `${kind} ${shape}${bits ? ` bits ${boundsText(bits)}` : ''}${init === undefined ? '' : ` init ${numberText(init)}`}`;
}

function names(variables: readonly (T.Variable | undefined)[]): string {
  return `(${variables.map((variable) => (variable ? quoteName(variable.name) : '_')).join(', ')})`;
}

class ModulePrinter {
  private readonly lines: string[] = [];
  private readonly labelName = distinctNames<T.Label>(quoteName);
  private depth = 0;

  constructor(
    private readonly moduleName: (module: T.Module) => string,
    private readonly timeUnit: number,
    private readonly textOf: (expression: T.Expression, define: (line: string) => void) => string,
  ) {}

  print(module: T.Module): string {
    this.line(`module ${this.moduleName(module)} ${names(module.inputs)} -> ${names(module.outputs)} {`);
    this.depth++;
    for (const variable of module.variables) this.line(declaration(variable));
    for (const item of module.items) {
      if (item.kind === 'block') this.braced([[item.runs, item.body]]);
      else {
        const inputs = item.inputs.map((input) => this.expression(input)).join(', ');
        this.line(
          `instance ${quoteName(item.name)}: ${this.moduleName(item.module)} (${inputs}) -> ${names(item.outputs)}`,
        );
      }
    }
    for (const line of module.fluid ? fluidLines(module.fluid) : []) this.line(line);
    return `${this.lines.join('')}}\n`;
  }

  private line(text: string): void {
    this.lines.push(`${'  '.repeat(this.depth)}${text}\n`);
  }

  private expression(expression: T.Expression): string {
    return this.textOf(expression, (line) => this.line(line));
  }

  /** Bodies one after the other, each with the text before its brace. */
  private braced(parts: readonly (readonly [string, T.Body])[]): void {
    parts.forEach(([head, body], index) => {
      this.line(`${index > 0 ? '} ' : ''}${head && `${head} `}{`);
      this.depth++;
      for (const statement of body) this.statement(statement);
      this.depth--;
    });
    this.line('}');
  }

  private statement(statement: T.Statement): void {
    switch (statement.kind) {
      case 'assign':
      case 'defer':
        return this.assignment(statement);
      case 'if':
        return this.conditional(statement);
      case 'case':
        this.line(`case ${this.expression(statement.selector)} {`);
        this.depth++;
        statement.arms.forEach((body, arm) => this.braced([[armText(statement.table, arm), body]]));
        this.depth--;
        return this.line('}');
      case 'while':
        return this.braced([[`while ${this.expression(statement.condition)}`, statement.body]]);
      case 'repeat':
        return this.braced([[`repeat ${this.expression(statement.count)}`, statement.body]]);
      case 'block':
        return this.braced([[`block ${this.labelName(statement.label)}`, statement.body]]);
      case 'exit':
      case 'disable':
        return this.line(`${statement.kind} ${this.labelName(statement.label)}`);
      case 'call':
        return this.call(statement.call);
      case 'delay':
        return this.line(`delay ${this.expression(statement.ticks)}`);
      case 'postpone':
        return this.line('postpone');
      case 'wait': {
        const triggers = statement.triggers.map(({ edge, signal }) => `${edge} ${this.expression(signal)}`);
        return this.line(`wait (${triggers.join(', ')})`);
      }
      case 'fork':
        if (statement.branches.length === 0) return this.line(`fork ${statement.join}`);
        return this.braced(
          statement.branches.map((body, index) => [index > 0 ? '' : `fork ${statement.join}`, body]),
        );
      case 'children':
        return this.line(`children ${statement.action}`);
    }
  }

  private assignment(statement: T.Statement & { kind: 'assign' | 'defer' }): void {
    const { variable, index, offset } = statement.target;
    let text = quoteName(variable.name);
    if (index) text += `[${this.expression(index)}]`;
    if (offset) text += ` @ ${this.expression(offset)}`;
    text += ` ${statement.kind === 'assign' ? '=' : '<='} ${this.expression(statement.value)}`;
    if (statement.kind === 'defer' && statement.delay) text += ` after ${this.expression(statement.delay)}`;
    this.line(text);
  }

  private conditional({ branches, otherwise }: T.Statement & { kind: 'if' }): void {
    if (branches.length === 0) return otherwise.forEach((statement) => this.statement(statement));
    const parts = branches.map(
      ({ condition, body }, index) =>
        [`${index > 0 ? 'else ' : ''}if ${this.expression(condition)}`, body] as const,
    );
    this.braced(otherwise.length > 0 ? [...parts, ['else', otherwise]] : parts);
  }

  private call({ name, args, result, scope, timeUnit }: T.Call): void {
    const texts = args.map((arg) => {
      switch (arg.kind) {
        case 'text':
          return JSON.stringify(arg.text);
        case 'empty':
          return '_';
        case 'value':
          return typeText(arg.type) + this.expression(arg.value);
        case 'variable':
          return `variable ${typeText(arg.type)}${quoteName(arg.place.name)}`;
        case 'memory':
          return `memory ${quoteName(arg.place.name)}${arg.dimensions.map(boundsText).join('')}`;
      }
    });
    let text = `call ${quoteName(name)} (${texts.join(', ')})`;
    if (result) text += ` -> ${typeText(result.type)}${quoteName(result.place.name)}`;
    if (scope) text += ` scope ${quoteName(scope)}`;
    this.line(timeUnit === this.timeUnit ? text : `${text} unit ${timeUnit}`);
  }
}

/** Each module once, the top last. */
export function printTree({ top, timescale }: T.Tree): string {
  const moduleName = distinctNames<T.Module>(quoteName);
  const modules = modulesOf(top).map((module) => {
    const expressions = new ExpressionPrinter();
    // A first pass, whose text is dropped, finds the subtrees that are shared.
    new ModulePrinter(moduleName, timescale.unit, (expression) => {
      expressions.count(expression);
      return '';
    }).print(module);
    return new ModulePrinter(moduleName, timescale.unit, (...args) => expressions.print(...args)).print(
      module,
    );
  });
  return [`timescale ${timescale.unit} ${timescale.precision}\n`, ...modules].join('\n');
}
