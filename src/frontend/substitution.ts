// Reading a design with one module in the place of another, which so gets the other's parameters and port types.

import { errorAt, suggestion, type SluiceError } from '../support/diagnostics.js';

export interface Substitution {
  readonly module: string;
  readonly by: string;
  /** Where `by` is defined, if not in the design's own files. It may then have the same name. */
  readonly file?: string;
}

export function noSubstitute(
  by: string,
  file: string | undefined,
  candidates: readonly { readonly name: string }[],
): SluiceError {
  const hint = suggestion(
    by,
    candidates.map(({ name }) => name),
  );
  return errorAt(
    undefined,
    `${file === undefined ? 'the design' : `'${file}'`} has no module '${by}'${hint}`,
  );
}
