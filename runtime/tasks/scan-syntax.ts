// Splits the format of a `$fscanf` into steps.

export type ScanStep =
  | { readonly kind: 'space' }
  | { readonly kind: 'literal'; readonly character: string }
  /** `letter` is in lower case. A field that is not `stored` was written `%*`. */
  | { readonly kind: 'field'; readonly letter: string; readonly limit: number; readonly stored: boolean };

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
