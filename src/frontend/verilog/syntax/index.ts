// Verilog and SystemVerilog text to syntax trees.

import { readSource, SluiceError } from '../../../support/diagnostics.js';
import { adopt, areAlike } from '../../../support/likeness.js';
import type { Location, SourceFile } from '../../../support/source.js';
import type { Expression, SourceUnit } from './ast.js';
import { isKeyword, type Version } from './keywords.js';
import { tokenize } from './lexer.js';
import { parseSourceUnit } from './parse/definitions.js';
import { Parser } from './parse/parser.js';
import type { ExpandedText } from './preprocess/expanded-text.js';
import { Preprocessor, type PreprocessorOptions } from './preprocess/preprocessor.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';

export type SyntaxOptions = PreprocessorOptions;

const LATEST: Version = '1800-2017';
/** A file that is not marked as SystemVerilog may use it, or else may use its keywords as names. */
const OLDER: readonly Version[] = ['1364-2005', '1364-2001-noconfig'];

function parserOf(source: ExpandedText, settings: Settings, version: Version, before = 0): Parser {
  return new Parser(tokenize(source, settings, version, before), source, settings, version === LATEST);
}

/** Where the statement or declaration ends in which a parser stands. */
function endOfStatement(p: Parser): number {
  while (!p.at(';') && !p.at('#end')) p.next();
  return p.offset();
}

/** Whether the statement in which a parser stands is SystemVerilog that an older version has misread. */
function startsWithNewKeyword(p: Parser): boolean {
  let back = 0;
  while (back < p.index && !/^(;|begin|end.*)$/.test(p.peek(-back - 1))) back++;
  p.skip(-back);
  const isNew = p.at('#name') && isKeyword(p.text(), LATEST) && !/^(<?=|\[|\.)$/.test(p.peek(1));
  p.skip(back);
  return isNew;
}

/** A file as an earlier compilation left it, with the settings before and after it. */
interface Parsed {
  readonly source: ExpandedText;
  readonly before: Settings;
  readonly after: Settings;
  readonly unit: SourceUnit;
  readonly tokens: number;
}

/** Each definition that has changed only in layout stays the object that it was. */
function adoptDefinitions(old: SourceUnit, fresh: SourceUnit): SourceUnit {
  const earlier = new Map(old.definitions.map((definition) => [definition.name, definition]));
  const definitions = fresh.definitions.map((definition) => {
    const kept = adopt(earlier.get(definition.name), definition);
    earlier.delete(definition.name);
    return kept;
  });
  return { ...fresh, definitions, items: adopt(old.items, fresh.items) };
}

/** Parses files one after another. Macros and directives carry over from each to the next. */
export class SourceParser {
  /** In all the files so far. */
  tokens = 0;
  private readonly preprocessor: Preprocessor;
  private settings = DEFAULT_SETTINGS;

  constructor(private readonly options: SyntaxOptions) {
    this.preprocessor = new Preprocessor(options);
  }

  /** `from` is the place that asked for the file. */
  parseFile(path: string, from?: Location): SourceUnit {
    const { reuse } = this.options;
    if (!reuse) return this.parse(readSource(path, from));
    const file = reuse.read(path, from);
    const source = this.preprocessor.expand(file);
    const slot = reuse.keep<{ parsed?: Parsed }>(`verilog ${path}`, () => ({}));
    const [old, before] = [slot.parsed, this.settings];
    if (old?.source.equals(source) && areAlike(old.before, before)) {
      this.settings = old.after;
      this.tokens += old.tokens;
      return old.unit;
    }
    const earlier = this.tokens;
    const fresh = this.parse(file, source);
    const unit = old ? adoptDefinitions(old.unit, fresh) : fresh;
    slot.parsed = { source, before, after: this.settings, unit, tokens: this.tokens - earlier };
    return unit;
  }

  parse(file: SourceFile, source = this.preprocessor.expand(file)): SourceUnit {
    let failure: SluiceError | undefined;
    let reached = -1;
    for (const version of /\.svh?$/i.test(file.path) ? [LATEST] : [LATEST, ...OLDER]) {
      const p = parserOf(source, this.settings, version, this.tokens);
      try {
        const unit = parseSourceUnit(p);
        this.settings = p.settings();
        this.tokens += p.index;
        for (const { loc, message } of p.warnings) this.options.warn(loc, message);
        return unit;
      } catch (error) {
        if (!(error instanceof SluiceError)) throw error;
        // The version that reads furthest is taken to be the one that the file is written in.
        if (p.offset() > reached && !(failure && startsWithNewKeyword(p)))
          [failure, reached] = [error, endOfStatement(p)];
      }
    }
    throw failure;
  }
}

/** Parses text that is one expression or type, such as a parameter's value from the command line. */
export function parseExpression(file: SourceFile): Expression {
  const p = parserOf(new Preprocessor({ warn: () => {} }).expand(file), DEFAULT_SETTINGS, LATEST);
  const expression = p.expression();
  if (!p.at('#end')) throw p.expected('the end of the value');
  return expression;
}
