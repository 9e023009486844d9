import type { Location } from '../../../support/source.js';

/** A fault in the user's program. With no place of its own, it is reported at the innermost expression or statement. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly loc?: Location,
  ) {
    super(message);
  }
}
