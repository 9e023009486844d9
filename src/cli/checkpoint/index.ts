// `sluice checkpoint show` and `sluice checkpoint diff`.

import { existsSync } from 'node:fs';
import { readCheckpoint } from '../../../runtime/checkpoint/file.js';
import { formatCount } from '../../run/figures.js';
import { differencesOf, type Difference } from '../../state/compare.js';
import { correspond } from '../../state/restore/correspondence.js';
import { describeSnapshot, nameFilter } from '../../state/inspect/describe.js';
import { TransformHistory } from '../../state/transform-history.js';
import { stepText } from '../../state/transforms/text.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import { DEFAULT_LIMIT, type CheckpointFlags } from '../checkpoint-options.js';
import { EXIT } from '../exit-status.js';
import type { Flags } from '../flags.js';
import type { Terminal } from '../terminal.js';

type Options = Flags & CheckpointFlags;

const MAX_NAME_COLUMN = 48;

/** A file's text must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function table(rows: readonly (readonly [string, string])[], limit: number): string {
  const shown = rows.slice(0, limit);
  const width = shown.reduce(
    (most, [name]) => (name.length > MAX_NAME_COLUMN ? most : Math.max(most, name.length)),
    0,
  );
  const lines = shown.map(([name, value]) => `  ${printable(`${name.padEnd(width)}  ${value}`)}\n`);
  return lines.join('') + (rows.length > limit ? '  and more; see --only and --limit\n' : '');
}

function show(path: string, { only = [], json, limit = json ? Infinity : DEFAULT_LIMIT }: Options): string {
  const snapshot = readCheckpoint(path);
  const { sections, ...facts } = describeSnapshot(snapshot, only, limit);
  if (only.length > 0 && Object.keys(sections).length === 0)
    throw errorAt(
      undefined,
      `'${path}' holds nothing named '${only[0]}'${suggestion(only[0], snapshot.design.cells.keys())}`,
    );
  const parts = Object.entries(sections);
  if (json) {
    const maps = parts.map(([title, rows]) => [title, Object.fromEntries(rows.slice(0, limit))]);
    return `${JSON.stringify({ file: path, ...facts, ...Object.fromEntries(maps) })}\n`;
  }
  const { top, version, cycle, time, finished, failures } = facts;
  const ending = `${finished ? ', finished' : ''}${failures.length > 0 ? `, ${formatCount(failures.length, 'failure')}` : ''}`;
  const head = printable(
    `${path}: ${top || 'several tops'} (version ${version}) at cycle ${formatCount(cycle)}, time ${formatCount(time)}${ending}`,
  );
  return `${head}\n${parts.map(([title, rows]) => `${title}:\n${table(rows, limit)}`).join('')}`;
}

function diff([first, second]: readonly string[], options: Options): { text: string; isSame: boolean } {
  const { only = [], json, limit = DEFAULT_LIMIT } = options;
  const [a, b] = [readCheckpoint(first), readCheckpoint(second)];
  if (options.transforms !== undefined && !existsSync(options.transforms))
    throw errorAt(undefined, `cannot read '${options.transforms}': no such file or folder`);
  const { chain } = TransformHistory.open(options.transforms).resolve(a.design, b.design);
  const isChosen = nameFilter(b.design.top, only);
  const unknown = only.find(
    (given) =>
      ![...b.design.cells.keys()].some(
        (name) => nameFilter(b.design.top, [given])(name) || given.includes(`${name}[`),
      ),
  );
  if (unknown !== undefined)
    throw errorAt(
      undefined,
      `'${second}' holds nothing named '${unknown}'${suggestion(unknown, b.design.cells.keys())}`,
    );
  const differences: Difference[] = [];
  for (const difference of differencesOf(a, b, correspond(a.design, b.design, chain))) {
    if (isChosen(difference.name) && differences.push(difference) > limit) break;
  }
  const steps = only.length > 0 ? [] : chain.flat().map(stepText);
  const isSame = differences.length + steps.length === 0;
  if (json)
    return {
      isSame,
      text: `${JSON.stringify({ same: isSame, transforms: steps, differences: differences.slice(0, limit), complete: differences.length <= limit })}\n`,
    };
  const edit =
    steps.length > 0
      ? `the design has changed:\n${steps.map((step) => `  ${printable(step)}\n`).join('')}`
      : '';
  const rows = differences.map(({ name, before, after }) => [name, `${before} -> ${after}`] as const);
  return {
    isSame,
    text: isSame
      ? 'the state is the same\n'
      : edit + (rows.length > 0 ? `differences:\n${table(rows, limit)}` : ''),
  };
}

export async function checkpointCommand(
  [action, ...files]: readonly string[],
  flags: Options,
  terminal: Terminal,
): Promise<number> {
  if (action === 'show') {
    if (flags.transforms !== undefined) throw errorAt(undefined, '--transforms is for diff');
    for (const path of files) terminal.print(show(path, flags));
    return EXIT.passed;
  }
  if (files.length !== 2) throw errorAt(undefined, `diff takes two checkpoints, not ${files.length}`);
  const { text, isSame } = diff(files, flags);
  terminal.print(text);
  return isSame ? EXIT.passed : EXIT.failed;
}
