// One text that the preprocessor is reading: a file, or the expansion of a macro.

import { errorAt, type SluiceError } from '../../../../support/diagnostics.js';
import { positionOf, type Location, type SourceFile } from '../../../../support/source.js';

/** Spaces, block comments and continued line ends: what may separate the parts of a directive. */
const BLANKS = /(?:[ \t\f]+|\\\n|\/\*[^]*?\*\/)*/y;
const SPACE = /(?:\s+|\\\n|\/\/.*|\/\*[^]*?\*\/)*/y;
const NAME = /[A-Za-z_][\w$]*(?:``[\w$]*)*|\\\S+/y;

export class Input {
  position = 0;
  /** Between the two `` `" `` of a string that a macro builds. */
  quoting = false;
  /** Where the text's first character is, or for an expansion, where the outermost macro was used. */
  private origin: Location;

  private constructor(
    readonly text: string,
    /** The file that is being read, whatever `` `line `` says. */
    readonly path: string,
    origin: Location,
    readonly isFile: boolean,
    /** How many includes and macros enclose it. */
    readonly depth: number,
  ) {
    this.origin = origin;
  }

  static ofFile(file: SourceFile, depth: number): Input {
    return new Input(file.text, file.path, { file, offset: 0 }, true, depth);
  }

  /** The text that a macro used here, at `use`, expands to. */
  expansion(text: string, use: Location): Input {
    return new Input(text, this.path, use, false, this.depth + 1);
  }

  locate(position = this.position): Location {
    const { origin } = this;
    return this.isFile ? { file: origin.file, offset: origin.offset + position } : origin;
  }

  error(message: string): SluiceError {
    return errorAt(this.locate(), message);
  }

  /** From here on, locations say that this is the start of that line in that file. */
  renumber(path: string, line: number): void {
    if (!this.isFile) return;
    const file = this.origin.file.renumbers?.file ?? this.origin.file;
    const by = line - positionOf({ file, offset: this.position }).line;
    this.origin = { file: { path, text: file.text, renumbers: { file, by } }, offset: 0 };
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** Consumes a match of a sticky pattern. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match ?? undefined;
  }

  accept(text: string): boolean {
    const found = this.text.startsWith(text, this.position);
    if (found) this.position += text.length;
    return found;
  }

  skipBlanks(): void {
    this.match(BLANKS);
  }

  /** Also skips line ends and line comments. */
  skipSpace(): void {
    this.match(SPACE);
  }

  /** A name, perhaps pasted together from parts. */
  acceptName(): string | undefined {
    const name = this.match(NAME)?.[0];
    if (name?.[0] !== '\\') return name?.replaceAll('``', '');
    this.accept(' ');
    return name.slice(1);
  }

  expectName(what: string): string {
    this.skipBlanks();
    const name = this.acceptName();
    if (name === undefined) throw this.error(`expected ${what}`);
    return name;
  }
}
