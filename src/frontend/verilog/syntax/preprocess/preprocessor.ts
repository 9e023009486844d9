// Expands macros, includes and conditions. It maps text to text, as Icarus and Verilator do, so a macro can
// supply part of a token: `WIDTH'd0, 8'h`VALUE.

import { errorAt, suggestion, type Warn } from '../../../../support/diagnostics.js';
import { LIMITS } from '../../../../support/limits.js';
import type { Reuse } from '../../../../support/reuse.js';
import { positionOf, type Location, type SourceFile } from '../../../../support/source.js';
import { SETTING_DIRECTIVES } from '../settings.js';
import { Conditions } from './conditions.js';
import { ExpandedText } from './expanded-text.js';
import { Includes } from './includes.js';
import { Input } from './input.js';
import {
  joinExpansion,
  readArguments,
  readBodyPieces,
  readDefinition,
  substitute,
  type Macro,
} from './macro.js';

export interface PreprocessorOptions {
  readonly includeDirs?: readonly string[];
  readonly defines?: Readonly<Record<string, string>>;
  readonly warn: Warn;
  /** Given to compile a design again and again, each time only what has changed. */
  readonly reuse?: Reuse;
}

/** Below the limit, macros and includes may add this many characters to a file, and `GROWTH` times the size of the source. */
const EXPANSION_ALLOWANCE = 2 ** 23;
const GROWTH = 50;
/** What each use costs beyond its text, so that the allowance also bounds time. */
const USE_COST = 50;

/** Directives without arguments that change nothing in a simulation. */
const IGNORED = new Set(
  `celldefine endcelldefine delay_mode_distributed delay_mode_path delay_mode_unit delay_mode_zero accelerate
  noaccelerate autoexpand_vectornets expand_vectornets noexpand_vectornets remove_gatenames noremove_gatenames
  remove_netnames noremove_netnames suppress_faults nosuppress_faults enable_portfaults disable_portfaults
  protect endprotect`.split(/\s+/),
);
/** The same, with arguments to the end of the line. */
const IGNORED_LINES = new Set(['default_decay_time', 'default_trireg_strength', 'uselib']);
/** Names that no macro may take. */
const RESERVED = new Set([
  ...SETTING_DIRECTIVES,
  ...'define undef undefineall ifdef ifndef elsif else endif include line pragma'.split(' '),
  ...'celldefine endcelldefine __FILE__ __LINE__'.split(' '),
]);

/** A backtick, or something in which a backtick means nothing. */
const IN_FILE = /`|\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]+|\\[^])*"?|\\\S*/g;
/** In an expansion, an escaped name may be pasted together. */
const IN_EXPANSION = /`|\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]+|\\[^])*"?|\\[^\s`]*/g;
const IN_QUOTES = /`/g;

function nextBacktick({ text, position, isFile, quoting }: Input): number {
  const pattern = quoting ? IN_QUOTES : isFile ? IN_FILE : IN_EXPANSION;
  pattern.lastIndex = position;
  for (let match; (match = pattern.exec(text));) if (match[0] === '`') return match.index;
  return text.length;
}

/** Macros carry over from each file to the next. */
export class Preprocessor {
  private readonly predefined = new Map<string, Macro>();
  private readonly includes: Includes;
  private macros: Map<string, Macro>;
  private inputs: Input[] = [];
  private conditions = new Conditions();
  private output = new ExpandedText();
  private sourceSize = 0;
  private expandedSize = 0;

  constructor(private readonly options: PreprocessorOptions) {
    for (const [name, text] of Object.entries({ SLUICE: '1', ...options.defines })) {
      this.predefined.set(name, { body: [text] });
    }
    this.macros = new Map(this.predefined);
    this.includes = new Includes(options.includeDirs ?? [], options.reuse);
  }

  expand(file: SourceFile): ExpandedText {
    this.inputs = [];
    this.conditions = new Conditions();
    this.sourceSize += file.text.length;
    this.expandedSize = 0;
    const output = this.expandAlone(Input.ofFile(file, 0));
    this.conditions.expectClosed();
    output.append('', { file, offset: file.text.trimEnd().length }, false);
    return output;
  }

  /** Reads one input to its end, into an output of its own. */
  private expandAlone(first: Input): ExpandedText {
    const { inputs, output } = this;
    const result = new ExpandedText();
    [this.inputs, this.output] = [[first], result];
    for (let input; (input = this.inputs.at(-1));) {
      const { text, position } = input;
      const end = nextBacktick(input);
      if (end > position && this.conditions.active) {
        result.append(text.slice(position, end), input.locate(), input.isFile);
      }
      input.position = end;
      if (input.atEnd) this.leave(input);
      else this.backtick(input);
    }
    [this.inputs, this.output] = [inputs, output];
    return result;
  }

  private leave(input: Input): void {
    this.inputs.pop();
    // An included file may end in a comment.
    if (input.isFile) this.emit('\n', input.locate());
  }

  private emit(text: string, loc: Location): void {
    if (this.conditions.active) this.output.append(text, loc, false);
  }

  private backtick(input: Input): void {
    const loc = input.locate();
    input.position++;
    if (!input.isFile) {
      if (input.accept('`')) return;
      if (input.accept('\\`"')) return this.emit('\\"', loc);
      if (input.accept('"')) {
        input.quoting = !input.quoting;
        return this.emit('"', loc);
      }
    }
    const name = this.readName(input);
    if (this.condition(name, input, loc)) return;
    if (!this.conditions.active) {
      if (name === 'define') readBodyPieces(input);
    } else if (name === undefined) throw errorAt(loc, "expected a directive or a macro's name after '`'");
    else this.directive(name, input, loc);
  }

  /** `` `A``B `` is the macro `AB` if there is one, and else the text of `A` followed by `B`. */
  private readName(input: Input): string | undefined {
    const start = input.position;
    const name = input.acceptName();
    if (name === undefined || this.macros.has(name)) return name;
    const [first] = input.text.slice(start, input.position).split('`');
    if (!this.macros.has(first) && !RESERVED.has(first)) return name;
    input.position = start + first.length;
    return first;
  }

  private condition(name: string | undefined, input: Input, loc: Location): boolean {
    const isDefined = (): boolean => {
      input.skipSpace();
      return this.macros.has(input.expectName(`a macro's name after \`${name}`));
    };
    if (name === 'ifdef' || name === 'ifndef') this.conditions.begin(isDefined() === (name === 'ifdef'), loc);
    else if (name === 'elsif' || name === 'else')
      this.conditions.branch(name, name === 'else' || isDefined(), loc);
    else if (name === 'endif') this.conditions.end(loc);
    else return false;
    return true;
  }

  private directive(name: string, input: Input, loc: Location): void {
    switch (name) {
      case 'define':
        return this.define(input, loc);
      case 'undef':
        this.macros.delete(input.expectName("a macro's name after `undef"));
        return;
      case 'undefineall':
        this.macros = new Map(this.predefined);
        return;
      case 'include':
        return this.include(input, loc);
      case 'line':
        return renumber(input);
      case 'pragma':
        return skipPragma(input, loc);
      case '__FILE__':
        return this.emit(`"${loc.file.path.replace(/["\\]/g, '\\$&')}"`, loc);
      case '__LINE__':
        return this.emit(String(positionOf(loc).line), loc);
    }
    const macro = this.macros.get(name);
    if (macro) this.use(name, macro, input, loc);
    else if (SETTING_DIRECTIVES.has(name)) this.emit(`\`${name}`, loc);
    else if (IGNORED_LINES.has(name)) readBodyPieces(input);
    else if (name === 'protected') throw errorAt(loc, 'encrypted source is not supported');
    else if (!IGNORED.has(name)) {
      throw errorAt(
        loc,
        `macro \`${name} is not defined${suggestion(name, [...this.macros.keys(), ...RESERVED])}`,
      );
    }
  }

  private define(input: Input, loc: Location): void {
    const name = input.expectName("a macro's name after `define");
    if (RESERVED.has(name)) throw errorAt(loc, `\`${name} is a directive, and cannot be defined as a macro`);
    const macro = readDefinition(input);
    const before = this.macros.get(name);
    // Replacing a value from the command line is legal, but seldom what the user who gave it expects.
    if (before && before === this.predefined.get(name)) {
      const [old, text] = [before, macro].map(({ body }) => body.join('').trim());
      if (old !== text && text !== '')
        this.options.warn(loc, `this replaces the given value of \`${name}, '${old}'`);
    }
    this.macros.set(name, macro);
  }

  private use(name: string, macro: Macro, input: Input, loc: Location): void {
    const args = macro.formals ? readArguments(this.openArguments(name, loc), loc) : [];
    const pieces = substitute(name, macro, args, loc);
    const size = pieces.reduce((sum, piece) => sum + piece.length, 0);
    this.admit(`macro \`${name}`, size, input, loc);
    const expansion = input.expansion(joinExpansion(pieces), loc);
    expansion.quoting = input.quoting;
    this.inputs.push(expansion);
  }

  /** Reads the `(` of a use, which may stand after the end of the expansion that gave the macro's name. */
  private openArguments(name: string, loc: Location): Input {
    for (;;) {
      const input = this.inputs[this.inputs.length - 1];
      input.skipSpace();
      if (input.accept('(')) return input;
      if (!input.atEnd || this.inputs.length === 1) throw errorAt(loc, `macro \`${name} needs its arguments`);
      this.leave(input);
    }
  }

  private include(input: Input, loc: Location): void {
    input.skipBlanks();
    const written = input.match(/"[^"\n]*"|<[^>\n]*>|`".*?`"|`[\w$]+(?:\(.*\))?/y)?.[0] ?? '';
    this.admit('this `include', 0, input, loc);
    const text = written.startsWith('`') ? this.expandAlone(input.expansion(written, loc)).text : written;
    const name = /^(?:"(.+)"|<(.+)>)$/.exec(text.trim());
    if (!name) throw errorAt(loc, "expected a file's name in quotes after `include");
    const file = this.includes.read(name[1] ?? name[2], input.path, loc);
    this.admit(`'${file.path}'`, file.text.length, input, loc);
    this.inputs.push(Input.ofFile(file, input.depth + 1));
  }

  /** Holds text that is about to be inserted into `input` to the limits of depth and size. */
  private admit(what: string, size: number, input: Input, loc: Location): void {
    if (input.depth >= LIMITS.recursion) {
      throw errorAt(
        loc,
        `macros and includes nest more than ${LIMITS.recursion} deep: is ${what} recursive?`,
      );
    }
    this.expandedSize += size + USE_COST;
    const allowed = Math.min(
      LIMITS.expansion,
      EXPANSION_ALLOWANCE + GROWTH * (this.sourceSize + this.includes.characters),
    );
    if (this.expandedSize > allowed) {
      throw errorAt(
        loc,
        `macros and includes expand to more than ${Math.floor(allowed / 2 ** 20)} MB of text, the limit for sources of this size`,
      );
    }
  }
}

function renumber(input: Input): void {
  const match = input.match(/[ \t]+(\d+)[ \t]+"(.*?)"[ \t]+[012][ \t]*(?:\/\/.*)?(?:\n|$)/y);
  const line = Number(match?.[1]);
  if (!match || !Number.isSafeInteger(line)) {
    throw input.error("expected a line number, a file's name in quotes and 0, 1 or 2 after `line");
  }
  input.renumber(match[2], Math.max(line, 1));
}

function skipPragma(input: Input, loc: Location): void {
  const name = input.expectName('a name after `pragma');
  if (readBodyPieces(input).includes('begin_protected') && name === 'protect') {
    throw errorAt(loc, 'encrypted source is not supported');
  }
}
