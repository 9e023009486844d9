// Finds out from the preprocessed source what Verilator's model cannot tell: which checks a design has.

export interface Checks {
  /** Verilator drops assertions unless asked, and asking also adds checks that slow a design without any. */
  readonly hasAssertions: boolean;
  /**
   * `$error`, `$fatal` and `$stop` all reach the harness as one call. These are the `file:line` of the last two.
   * A path ends at its first space, as it does in some versions of Verilator.
   */
  readonly fatal: readonly string[];
}

/** `text` is the output of `verilator -E`. */
export function findChecks(text: string): Checks {
  const checks = { hasAssertions: false, fatal: [] as string[] };
  let file = '';
  let line = 0;
  for (const source of text.split('\n')) {
    const directive = /^`line (\d+) "(.*)" \d$/.exec(source);
    if (directive) {
      [line, file] = [Number(directive[1]), directive[2]];
      continue;
    }
    const code = source.replace(/"(?:[^"\\]|\\.)*"/g, '""');
    if (/(?<![\w$])(assert|assume)(?![\w$])/.test(code)) checks.hasAssertions = true;
    if (/\$(fatal|stop)\b/.test(code)) checks.fatal.push(`${file.split(' ')[0]}:${line}`);
    line++;
  }
  return checks;
}
