// `sluice lec`.

import { Command } from 'commander';
import { checkEquivalence } from '../../api/equivalence.js';
import type { EquivalenceSide } from '../../formal/lec/types.js';
import { secondsSince } from '../../run/figures.js';
import { errorAt } from '../../support/diagnostics.js';
import { parseArguments } from '../arguments.js';
import { EXIT } from '../exit-status.js';
import { addSourceOptions, type Flags } from '../flags.js';
import { asOperand } from '../paths.js';
import { scenarioOf } from '../scenario.js';
import type { Terminal } from '../terminal.js';
import type { LecFlags } from './define.js';
import { reportJson, reportText } from './report.js';

const STATUS = { equivalent: EXIT.passed, different: EXIT.failed, undecided: EXIT.undecided } as const;

/** The files and source options that operands stand for. A list's paths are relative to it. */
function expand(operands: readonly string[], terminal: Terminal): { files: readonly string[]; flags: Flags } {
  const command = addSourceOptions(new Command()).argument('[files...]');
  const words = operands.flatMap((operand) =>
    /\.f$/i.test(operand) ? ['-F', operand] : [asOperand(operand)],
  );
  const { operands: files, flags } = parseArguments(command, words, terminal.warn);
  if (flags.clock !== undefined)
    throw errorAt(undefined, 'both designs have one clock, so name it outside their lists');
  return { files, flags };
}

function sideOf(side: 'A' | 'B', operand: string, shared: LecFlags, terminal: Terminal): EquivalenceSide {
  const { files, flags: listed } = expand([operand, ...(shared[`file${side}`] ?? [])], terminal);
  const libraries = [
    ...(listed.v ?? []),
    ...(files.some((file) => /\.json$/i.test(file)) ? [] : (shared.v ?? [])),
  ];
  const flags: Flags = {
    ...shared,
    ...listed,
    top: shared[`top${side}`] ?? listed.top ?? listed.topModule ?? shared.top,
    I: [...(listed.I ?? []), ...(shared.I ?? [])],
    y: [...(listed.y ?? []), ...(shared.y ?? [])],
    v: libraries.length > 0 ? libraries : undefined,
    D: [...(shared.D ?? []), ...(listed.D ?? []), ...(shared[`define${side}`] ?? [])],
    G: [...(shared.G ?? []), ...(listed.G ?? []), ...(shared[`param${side}`] ?? [])],
  };
  const scenario = scenarioOf(files, flags, terminal);
  const { top, includeDirs, libraryDirs, defines, parameters, onWarning, repipe, collapse, jitter } =
    scenario.options;
  return {
    files: scenario.files,
    top,
    includeDirs,
    libraryDirs,
    defines,
    parameters,
    onWarning,
    repipe,
    collapse,
    jitter,
  };
}

export async function lecCommand(
  [a, b]: readonly string[],
  flags: LecFlags,
  terminal: Terminal,
): Promise<number> {
  const start = performance.now();
  const sides = [sideOf('A', a, flags, terminal), sideOf('B', b, flags, terminal)];
  const { clock, resetCycles, ignore, collapse, transforms, solver, timeout, depth, vcd } = flags;
  let step = '';
  const checking = checkEquivalence(sides[0], sides[1], {
    ...{ clock, resetCycles, ignore, collapse, transforms, solver, timeout, depth, vcd },
    inputs: Object.fromEntries(flags.set ?? []),
    reset: Object.fromEntries(flags.reset ?? []),
    signal: terminal.observer.signal,
    onProgress(text) {
      // Until the first step nothing yields, and Ctrl-C must end the process by itself.
      terminal.observer.onStart?.();
      step = text;
    },
  });
  const result = await terminal.follow(checking, () => step);

  for (const note of result.notes) terminal.tell(`note: ${note}`);
  terminal.print(flags.json ? reportJson(result, secondsSince(start)) : reportText(result));
  if (result.verdict === 'different' && !flags.json)
    terminal.tell(
      vcd === undefined
        ? 'note: --vcd FILE writes the waveforms of both'
        : `note: the waveforms are in '${vcd}'`,
    );
  return result.verdict === 'undecided' && result.reason === 'interrupted'
    ? EXIT.interrupted
    : STATUS[result.verdict];
}
