// The rule that an enum takes only its own values, unless they are cast.

import { errorAt } from '../../../support/diagnostics.js';
import { equivalent, unpack, type Type } from '../types/types.js';
import type { Operand } from './operand.js';

/** Verilator's waiver of the same rule. */
const WAIVER = /verilator\s+lint_off\s+ENUMVALUE/;

export function checkEnumAssignment({ type, unknown, isStream, loc }: Operand, target: Type): void {
  const [from, to] = [unpack(type).word, unpack(target).word];
  // An X is how designers say that they do not care.
  if (to.kind !== 'enum' || equivalent(from, to) || unknown || isStream || WAIVER.test(loc.file.text)) return;
  throw errorAt(
    loc,
    "an enum takes only its own members; cast this value with the enum's type, as in state_t'(value)",
  );
}
