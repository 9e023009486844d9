// `sluice checkpoint show` and `sluice checkpoint diff`.

import { readCheckpoint } from '../../../runtime/checkpoint/file.js';
import type { Snapshot } from '../../../runtime/snapshot.js';
import { formatCount } from '../../run/figures.js';
import { differencesOf, type Difference } from '../../state/compare.js';
import { describeSnapshot } from '../../state/inspect/describe.js';
import { Selection } from '../../state/inspect/selection.js';
import { TransformHistory } from '../../state/transform-history.js';
import type { Step } from '../../state/transform.js';
import { stepText } from '../../state/transforms/text.js';
import { errorAt, readSource, suggestion } from '../../support/diagnostics.js';
import { EXIT } from '../exit-status.js';
import type { Terminal } from '../terminal.js';
import { DEFAULT_LIMIT, type CheckpointFlags } from './define.js';

const MAX_NAME_COLUMN = 48;
/** A program wants all the values, but the words of a large memory make more text than a string can hold. */
const JSON_LIMIT = 1_000_000;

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

/** Refuses a name that none of the checkpoints has. */
function selectionOf(path: string, snapshots: readonly Snapshot[], only: readonly string[]): Selection {
  const { top, cells } = snapshots[0].design;
  for (const given of only) {
    const selection = new Selection(top, [given]);
    const isIn = ({ design, loops, pokes }: Snapshot): boolean =>
      [...design.cells, ...design.absent].some(([name, cell]) => selection.wordsOf(name, cell).length > 0) ||
      [...loops.keys(), ...pokes.keys()].some((net) => selection.covers(net));
    if (!selection.isAll && !snapshots.some(isIn))
      throw errorAt(undefined, `'${path}' holds nothing named '${given}'${suggestion(given, cells.keys())}`);
  }
  return new Selection(top, only);
}

/** One name may have several values, as a register with two delayed writes does. */
function objectOf(rows: readonly (readonly [string, string])[]): Record<string, string> {
  const values = new Map<string, string>();
  for (const [name, value] of rows)
    values.set(name, values.has(name) ? `${values.get(name)}; ${value}` : value);
  return Object.fromEntries(values);
}

function show(
  path: string,
  { only = [], json, limit = json ? JSON_LIMIT : DEFAULT_LIMIT }: CheckpointFlags,
): string {
  const snapshot = readCheckpoint(path);
  const { sections, ...facts } = describeSnapshot(snapshot, selectionOf(path, [snapshot], only), limit);
  const parts = Object.entries(sections);
  if (json) {
    const maps = Object.fromEntries(parts.map(([title, rows]) => [title, objectOf(rows.slice(0, limit))]));
    const complete = parts.every(([, rows]) => rows.length <= limit);
    return `${JSON.stringify({ file: path, ...facts, ...maps, complete })}\n`;
  }
  const { top, version, cycle, time, finished, failures } = facts;
  const ending = `${finished ? ', finished' : ''}${failures.length > 0 ? `, ${formatCount(failures.length, 'failure')}` : ''}`;
  const head = printable(
    `${path}: ${top || 'several tops'} (version ${version}) at cycle ${formatCount(cycle)}, time ${formatCount(time)}${ending}`,
  );
  return `${head}\n${parts.map(([title, rows]) => `${title}:\n${table(rows, limit)}`).join('')}`;
}

function diff(
  [first, second]: readonly string[],
  options: CheckpointFlags,
): { text: string; isSame: boolean } {
  const { only = [], json, limit = DEFAULT_LIMIT } = options;
  const [a, b] = [readCheckpoint(first), readCheckpoint(second)];
  const path = options.transforms;
  const transforms =
    path === undefined ? TransformHistory.open() : TransformHistory.parse(readSource(path).text, path);
  const { chain } = transforms.resolve(a.design, b.design);
  const selection = selectionOf(second, [b, a], only);
  const differences: Difference[] = [];
  for (const difference of differencesOf(a, b, chain, selection))
    if (differences.push(difference) > limit) break;
  const isChosen = (step: Step): boolean =>
    ('name' in step ? [step.name] : [step.from, step.to]).some((name) => selection.covers(name));
  const steps = chain.flat().filter(isChosen).map(stepText);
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
  flags: CheckpointFlags,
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
