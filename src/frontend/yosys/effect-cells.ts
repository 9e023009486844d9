// Cells that print or check.

import type { NodeId, StorageId, TaskCall, Trigger } from '../../lgraph/graph.js';
import { encodeUtf8 } from '../../../runtime/tasks/conversions.js';
import type { Cell, CellTable, Draft } from './cell.js';
import { locationOf } from './places.js';
import { edgeOf } from './state-cells.js';

type Argument = TaskCall['args'][number];

const startFlags = new WeakMap<Draft, StorageId>();

/** A bit that rises at time 0, which gives an edge to what holds from the start. */
function started(draft: Draft): NodeId {
  const { logic, processes } = draft;
  let storage = startFlags.get(draft);
  if (storage === undefined) {
    storage = draft.addStorage({ name: '$started', kind: 'register', width: 1, depth: 1, init: 0n });
    startFlags.set(draft, storage);
    const code = [{ kind: 'write', storage, value: logic.constant(1, 1) } as const];
    processes.push({ start: 'initial', code, order: [processes.length] });
  }
  return logic.add({ op: 'read', width: 1, args: [], storage });
}

const FIELD = /\{\{|\}\}|\{(\d+):([<>=])([0 ])(\d*)([bodhHcUtr])([-+#_]*)([us]?)\}|[{}%]/g;

/** The `$write` format for a field of Yosys's own format. */
function conversion(justify: string, padding: string, width: string, base: string, options: string): string {
  const flags = (justify === '<' ? '-' : '') + (options.includes('+') ? '+' : '');
  const letter = 'cU'.includes(base) ? 's' : base === 'r' ? 't' : base;
  // Without a width a field is as narrow as can be. A left-justified one keeps no leading zeros with a 0.
  const zero = !width || padding === '0' || justify === '<' ? '0' : '';
  return `%${flags}${zero}${width}${letter}`;
}

function printed(cell: Cell): Argument[] {
  const { logic } = cell;
  const args: Argument[] = [];
  let next = 0;
  // Yosys adds a space to a string that could be taken for a number.
  const format = cell.parameter('FORMAT').replace(/^([01xz]* *) $/, '$1');
  const text = format.replace(FIELD, (match, size: string | undefined, ...parts: string[]) => {
    if (match === '%') return '%%';
    if (match === '{{' || match === '}}') return match[0];
    const [justify, padding, width, base, options, sign] = parts;
    if (size === undefined || /[#_]/.test(options))
      throw cell.error(`the format '${format}' is not supported`);
    const value = 'tr'.includes(base)
      ? logic.add({ op: 'time', width: 64, args: [] })
      : cell.slice('ARGS', next, Number(size));
    next += Number(size);
    args.push({ kind: 'value', value, type: sign === 's' ? 'signed' : 'unsigned' });
    return conversion(justify, padding, width, base, options);
  });
  return [{ kind: 'text', text: encodeUtf8(text) }, ...args];
}

/** A cell's clock edges; or time 0 if it has an empty list of them; or else any change of what it reads. */
function triggersOf(cell: Cell, enable: NodeId, watched: readonly NodeId[]): Trigger[] {
  const { logic, draft } = cell;
  if (!cell.has('TRG') || !cell.flag('TRG_ENABLE')) {
    return [{ edge: 'change', signal: logic.concat([started(draft), enable, ...watched]) }];
  }
  if (cell.width('TRG') === 0) return [{ edge: 'rise', signal: started(draft) }];
  return cell
    .bits('TRG')
    .map((_, index) =>
      edgeOf({ signal: cell.part('TRG', index, 1), high: cell.flag('TRG_POLARITY', index) }),
    );
}

function addEffect(cell: Cell, name: string, args: readonly Argument[], enable: NodeId): void {
  const watched = args.flatMap((arg) =>
    arg.kind === 'value' && cell.logic.nodes[arg.value].op !== 'time' ? [arg.value] : [],
  );
  const call = { name, args, scope: '', timeUnit: 0, loc: locationOf(cell.source) };
  const order = [cell.source.parameters.has('PRIORITY') ? -cell.number('PRIORITY') : 0];
  cell.draft.effects.push({ triggers: triggersOf(cell, enable, watched), enable, call, order });
}

function check(cell: Cell, flavor: string): void {
  if (flavor === 'cover') return;
  if (flavor !== 'assert' && flavor !== 'assume')
    throw cell.error(`a '${flavor}' property cannot be simulated`);
  const { logic } = cell;
  const failed = logic.binary('and', cell.input('EN', 1), logic.not(cell.input('A', 1)));
  const summary = {
    kind: 'text',
    text: `${flavor === 'assert' ? 'assertion' : 'assumption'} failed `,
  } as const;
  addEffect(cell, '$error', [summary, ...(cell.has('ARGS') ? printed(cell) : [])], failed);
}

export const EFFECT_CELLS: CellTable = {
  $print: (cell) => addEffect(cell, '$write', printed(cell), cell.input('EN', 1)),
  $check: (cell) => check(cell, cell.parameter('FLAVOR')),
  $assert: (cell) => check(cell, 'assert'),
  $assume: (cell) => check(cell, 'assume'),
};
