// The rule that an enum takes only its own values, unless they are cast.

import { errorAt } from '../../../support/diagnostics.js';
import type { SourceFile } from '../../../support/source.js';
import { equivalent, unpack, type Type } from '../types/types.js';
import type { Operand } from './operand.js';

/** Verilator's waiver of the same rule. */
const WAIVER = /verilator\s+lint_off\s+ENUMVALUE/;

const waivers = new WeakMap<SourceFile, boolean>();

function isWaived(file: SourceFile): boolean {
  let waived = waivers.get(file);
  if (waived === undefined) waivers.set(file, (waived = WAIVER.test(file.text)));
  return waived;
}

export function checkEnumAssignment({ type, unknown, isStream, loc }: Operand, target: Type): void {
  const to = unpack(target).word;
  // An X is how designers say that they do not care.
  if (
    to.kind !== 'enum' ||
    equivalent(unpack(type).word, to) ||
    unknown ||
    isStream ||
    isWaived(loc.file.renumbers?.file ?? loc.file)
  )
    return;
  throw errorAt(
    loc,
    "an enum takes only its own members; cast this value with the enum's type, as in state_t'(value)",
  );
}
