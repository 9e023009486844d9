// Splits the format of a `$fscanf` into steps.

export interface ScanField {
  readonly kind: 'field';
  /** In lower case. */
  readonly letter: string;
  /** The field's width. */
  readonly limit: number;
  /** False for `%*`. */
  readonly stored: boolean;
}

export type ScanStep =
  ScanField | { readonly kind: 'space' } | { readonly kind: 'literal'; readonly character: string };

const STEP = /([ \t-\r]+)|%(\*?)(\d*)([^]?)|[^]/g;

/** `targets` is the number of variables that the call passes. */
export function parseScan(format: string, targets: number): { steps: ScanStep[]; fault?: string } {
  const steps: ScanStep[] = [];
  let unused = targets;
  for (const [text, space, star, limit, written] of format.matchAll(STEP)) {
    if (space) steps.push({ kind: 'space' });
    else if (!text.startsWith('%') || written === '%') steps.push({ kind: 'literal', character: text[0] });
    else {
      const letter = written.toLowerCase().replace('x', 'h');
      if (!/^[bodhcstefgmuz]$/.test(letter)) return { steps, fault: `'${text}' is not a format for reading` };
      if (!star && unused-- === 0) return { steps, fault: `no variable is left for '${text}'` };
      steps.push({ kind: 'field', letter, limit: Number(limit) || Infinity, stored: !star });
    }
  }
  return { steps };
}
