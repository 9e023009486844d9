// The preprocessor's output, which remembers where each piece came from.

import { lastAtMost } from '../../../../support/search.js';
import type { Location } from '../../../../support/source.js';

interface Piece {
  readonly start: number;
  readonly origin: Location;
  /** Copied from a file. Text from a macro is all located at the macro's use. */
  readonly verbatim: boolean;
}

export class ExpandedText {
  text = '';
  private readonly pieces: Piece[] = [];

  append(text: string, origin: Location, verbatim: boolean): void {
    if (verbatim || this.pieces.at(-1)?.origin !== origin) {
      this.pieces.push({ start: this.text.length, origin, verbatim });
    }
    this.text += text;
  }

  /** Whether it is the same text from the same places. */
  equals({ text, pieces }: ExpandedText): boolean {
    const isSame = ({ start, origin }: Piece, at: number): boolean =>
      start === pieces[at].start &&
      origin.file === pieces[at].origin.file &&
      origin.offset === pieces[at].origin.offset;
    return text === this.text && pieces.length === this.pieces.length && this.pieces.every(isSame);
  }

  locate(offset: number): Location {
    const { pieces } = this;
    const { start, origin, verbatim } = pieces[lastAtMost(pieces.length, (at) => pieces[at].start, offset)];
    return verbatim ? { file: origin.file, offset: origin.offset + offset - start } : origin;
  }
}
