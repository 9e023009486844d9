// Splits preprocessed text into tokens. Comments and attributes leave none.

import { errorAt, type SluiceError } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import { isKeyword, type Version } from './keywords.js';
import type { ExpandedText } from './preprocess/expanded-text.js';
import { readSetting, type SettingChange, type Settings } from './settings.js';

/**
 * Tokens, as columns. The kind of a keyword or an operator is its text. The other kinds are `#name`,
 * `#system`, `#integer`, `#based`, `#fill`, `#real`, `#time`, `#string`, `#symbol` (in a table) and `#end`.
 */
export interface Tokens {
  readonly kinds: string[];
  readonly texts: string[];
  readonly offsets: number[];
  /** Each with the number of the token that follows it. */
  readonly changes: (SettingChange & { readonly token: number })[];
}

const WORD = /[\w$]+/y;
const ESCAPED_NAME = /\\\S+/y;
const DECIMAL = /\d[\d_]*(\.\d[\d_]*)?(?:([eE][+-]?\d[\d_]*)|([munpf]?s)(?![\w$]))?/y;
const BASED = /'[sS]?(?:[dD]\s*(?:\?_*|\w*)|[bBoOhH]\s*[\w?]*)/y;
const FILL = /'[01xXzZ](?![\w$])/y;
const STRING = /"(?:[^"\\\n]+|\\[^])*("?)/y;
const ATTRIBUTE_PIECE = /\*\)|"(?:[^"\\\n]|\\[^])*"|\/\/.*|\/\*[^]*?\*\/|\\\S*/g;
const STAR_IN_PARENTHESES = /\(\*\s*\)/y;
const OPERATOR =
  /<<<?=?|>>>?=?|[=!]=[=?]?|<->|->>?|\|[-=]>|#[-=]#|\+\+|--|\*\*|&&|\|\||~[&|^]|\^~|[-+:]:|\.\*|##|'\{|[-+*/%&|^<>]=|[-+*/%&|^<>=!~?:;,.#@'()[\]{}]/y;

const code = (character: string): number => character.charCodeAt(0);
const [SPACE, TAB, RETURN, ZERO, NINE, LOWER_A, LOWER_Z, UNDERSCORE] = [...' \t\r09az_'].map(code);
const LOWER_CASE_BIT = 0x20;

class Lexer {
  private readonly tokens: Tokens = { kinds: [], texts: [], offsets: [], changes: [] };
  private readonly text: string;
  private position = 0;
  /** In a primitive's table each character is a token. */
  private inTable = false;

  constructor(
    private readonly source: ExpandedText,
    private settings: Settings,
    private readonly defaultVersion: Version,
    private readonly room: number,
  ) {
    this.text = source.text;
  }

  run(): Tokens {
    const { text } = this;
    for (let at = 0; at < text.length;) {
      const next = text.charCodeAt(at);
      if (next === SPACE || (next >= TAB && next <= RETURN)) {
        at++;
        continue;
      }
      this.position = at;
      const lower = next | LOWER_CASE_BIT;
      if (this.inTable) this.symbol();
      else if ((lower >= LOWER_A && lower <= LOWER_Z) || next === UNDERSCORE) this.word();
      else if (next >= ZERO && next <= NINE) this.decimal();
      else this.punctuation();
      at = this.position;
    }
    this.position = text.length;
    this.push('#end', '');
    return this.tokens;
  }

  private get version(): Version {
    return this.settings.keywords?.version ?? this.defaultVersion;
  }

  private push(kind: string, text: string): void {
    if (this.tokens.kinds.length > this.room)
      throw this.error(`the design has more than the limit of ${LIMITS.tokens} tokens`);
    this.tokens.kinds.push(kind);
    this.tokens.texts.push(text);
    this.tokens.offsets.push(this.position);
    this.position += text.length;
  }

  /** What a sticky pattern matches here, or the empty string. */
  private see(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    return pattern.test(this.text) ? this.text.slice(this.position, pattern.lastIndex) : '';
  }

  private take(kind: string, pattern: RegExp): boolean {
    const text = this.see(pattern);
    if (text) this.push(kind, text);
    return text !== '';
  }

  private error(message: string): SluiceError {
    return errorAt(this.source.locate(this.position), message);
  }

  private word(): void {
    const word = this.see(WORD);
    this.push(isKeyword(word, this.version) ? word : '#name', word);
    this.inTable = word === 'table';
  }

  private symbol(): void {
    if (this.text.startsWith('endtable', this.position)) this.word();
    else if (!this.comment()) {
      const character = this.text[this.position];
      this.push('():;'.includes(character) ? character : '#symbol', character);
    }
  }

  private decimal(): void {
    DECIMAL.lastIndex = this.position;
    const [text, fraction, exponent, unit] = DECIMAL.exec(this.text) as RegExpExecArray;
    this.push(unit ? '#time' : fraction || exponent ? '#real' : '#integer', text);
  }

  private punctuation(): void {
    switch (this.text[this.position]) {
      case '/':
        if (this.comment()) return;
        break;
      case '(':
        if (this.attribute()) return;
        break;
      case "'":
        if (this.take('#based', BASED) || this.take('#fill', FILL)) return;
        break;
      case '\\':
        if (this.take('#name', ESCAPED_NAME)) return;
        break;
      case '$': {
        const word = this.see(WORD);
        return this.push(word === '$' ? word : '#system', word);
      }
      case '"':
        return this.string();
      case '`':
        return this.directive();
    }
    this.operator();
  }

  private operator(): void {
    let operator = this.see(OPERATOR);
    if (!operator) {
      const point = this.text.codePointAt(this.position) ?? 0;
      const hex = point.toString(16).toUpperCase().padStart(4, '0');
      throw this.error(`unexpected character ${point === code('\\') ? "'\\'" : `U+${hex}`}`);
    }
    // Before SystemVerilog, `a--b` was a subtraction.
    if ((operator === '++' || operator === '--') && this.version.startsWith('1364')) operator = operator[0];
    this.push(operator === '^~' ? '~^' : operator, operator);
  }

  private comment(): boolean {
    const { text, position } = this;
    if (text.startsWith('//', position)) {
      const end = text.indexOf('\n', position);
      this.position = end < 0 ? text.length : end;
    } else if (text.startsWith('/*', position)) {
      const end = text.indexOf('*/', position + 2);
      if (end < 0) throw this.error("this comment has no closing '*/'");
      this.position = end + 2;
    }
    return this.position > position;
  }

  private attribute(): boolean {
    const { text, position } = this;
    if (text[position + 1] !== '*' || this.tokens.kinds.at(-1) === '@' || this.see(STAR_IN_PARENTHESES))
      return false;
    ATTRIBUTE_PIECE.lastIndex = position + 2;
    for (let match; (match = ATTRIBUTE_PIECE.exec(text));) {
      if (match[0] !== '*)') continue;
      this.position = ATTRIBUTE_PIECE.lastIndex;
      return true;
    }
    throw this.error("this attribute has no closing '*)'");
  }

  private string(): void {
    STRING.lastIndex = this.position;
    const [text, quote] = STRING.exec(this.text) as RegExpExecArray;
    if (!quote) throw this.error('this string does not end on its line');
    this.push('#string', text);
  }

  private directive(): void {
    const change = readSetting(this.text, this.position, this.settings, this.source.locate(this.position));
    this.tokens.changes.push({ ...change, token: this.tokens.kinds.length });
    this.settings = change.settings;
    this.position = change.end;
  }
}

/** `version` gives the keywords wherever no `` `begin_keywords `` does. `before` tokens came from other files. */
export function tokenize(source: ExpandedText, settings: Settings, version: Version, before: number): Tokens {
  return new Lexer(source, settings, version, LIMITS.tokens - before).run();
}
