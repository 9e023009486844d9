// Flops and latches. Each kind is a plain one with some of: an enable, a reset, a load, and set and clear bits.

import type { NodeId, Trigger } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import type { Cell, CellTable, Flop, Translate } from './cell.js';
import type { NetlistCell } from './netlist.js';

/** A one-bit signal, and whether it acts when it is high or rises. */
export interface Control {
  readonly signal: NodeId;
  readonly high: boolean;
}

export function edgeOf({ signal, high }: Control): Trigger {
  return { edge: high ? 'rise' : 'fall', signal };
}

function isActive(logic: Logic, { signal, high }: Control): NodeId {
  return high ? signal : logic.not(signal);
}

/** While `active`, the flop takes `value` instead; with `gated`, only if it is enabled. */
export function withSyncLoad(logic: Logic, flop: Flop, active: NodeId, value: NodeId, gated = false): Flop {
  const enable = gated ? flop.enable : logic.binary('or', active, flop.enable);
  return { ...flop, enable, value: logic.mux(active, value, flop.value) };
}

export function withAsyncLoad(logic: Logic, flop: Flop, control: Control, value: NodeId): Flop {
  const active = isActive(logic, control);
  if (logic.value(active) === 0n) return flop;
  const triggers = [...flop.triggers, { ...edgeOf(control), reset: true }];
  return { ...withSyncLoad(logic, flop, active, value), triggers };
}

function controlOf(cell: Cell, port: string, width = 1): Control {
  return { signal: cell.input(port, width), high: cell.flag(`${port}_POLARITY`) };
}

/** Each bit has its own set and clear, whose edges must not clock the others. Clear wins. */
function withSetAndClear(cell: Cell, whole: Flop): Flop[] {
  const { logic } = cell;
  return whole.bits.map((bit, index) => {
    let flop: Flop = { ...whole, bits: [bit], value: logic.slice(whole.value, index, 1) };
    for (const port of ['SET', 'CLR']) {
      cell.bits(port, whole.bits.length);
      const control = { signal: cell.part(port, index, 1), high: cell.flag(`${port}_POLARITY`) };
      flop = withAsyncLoad(logic, flop, control, logic.constant(1, Number(port === 'SET')));
    }
    return flop;
  });
}

function flop(cell: Cell, width: number, has: (port: string) => boolean): void {
  const { logic, draft } = cell;
  const active = (port: string): NodeId => isActive(logic, controlOf(cell, port));
  let state: Flop = {
    bits: cell.bits('Q'),
    triggers: [edgeOf(controlOf(cell, 'CLK'))],
    enable: has('EN') ? active('EN') : logic.constant(1, 1),
    value: cell.input('D', width),
  };
  if (has('SRST')) {
    const gated = cell.source.type === '$sdffce';
    state = withSyncLoad(logic, state, active('SRST'), cell.constant('SRST_VALUE', width), gated);
  }
  if (has('ARST'))
    state = withAsyncLoad(logic, state, controlOf(cell, 'ARST'), cell.constant('ARST_VALUE', width));
  if (has('ALOAD')) state = withAsyncLoad(logic, state, controlOf(cell, 'ALOAD'), cell.input('AD', width));
  for (const part of has('SET') ? withSetAndClear(cell, state) : [state]) draft.flops.push(part);
}

function latch(cell: Cell, width: number, has: (port: string) => boolean): void {
  const { logic, draft } = cell;
  const active = (port: string, bits = 1): NodeId => isActive(logic, controlOf(cell, port, bits));
  let driver = logic.add({ op: 'read', width, args: [], storage: draft.storage.length });
  if (has('EN')) driver = logic.mux(active('EN'), cell.input('D', width), driver);
  if (has('ARST')) driver = logic.mux(active('ARST'), cell.constant('ARST_VALUE', width), driver);
  if (has('SET')) {
    driver = logic.binary(
      'and',
      logic.binary('or', driver, active('SET', width)),
      logic.not(active('CLR', width)),
    );
  }
  const init = draft.initialValue(cell.bits('Q'));
  draft.addStorage({ name: `${cell.source.name}$latch`, kind: 'latch', width, depth: 1, driver, init });
  cell.output('Q', driver);
}

function kind(build: typeof flop, ...controls: string[]): Translate {
  return (cell) => {
    if (cell.width('Q') > 0) build(cell, cell.width('Q'), (port) => controls.includes(port));
  };
}

export const STATE_CELLS: CellTable = {
  $dff: kind(flop),
  $dffe: kind(flop, 'EN'),
  $adff: kind(flop, 'ARST'),
  $adffe: kind(flop, 'ARST', 'EN'),
  $sdff: kind(flop, 'SRST'),
  $sdffe: kind(flop, 'SRST', 'EN'),
  $sdffce: kind(flop, 'SRST', 'EN'),
  $aldff: kind(flop, 'ALOAD'),
  $aldffe: kind(flop, 'ALOAD', 'EN'),
  $dffsr: kind(flop, 'SET'),
  $dffsre: kind(flop, 'SET', 'EN'),
  $dlatch: kind(latch, 'EN'),
  $adlatch: kind(latch, 'EN', 'ARST'),
  $dlatchsr: kind(latch, 'EN', 'SET'),
  $sr: kind(latch, 'SET'),
};

/**
 * For a gate's family and the number of letters after it, as in `$_DFFE_PN0P_`: the word-level cell, then what
 * each letter gives. That is the polarity of `gate port:word port`, or a parameter.
 */
const GATE_FAMILIES: ReadonlyMap<string, string> = new Map([
  ['DFF 1', '$dff C:CLK'],
  ['DFF 3', '$adff C:CLK R:ARST ARST_VALUE'],
  ['DFFE 2', '$dffe C:CLK E:EN'],
  ['DFFE 4', '$adffe C:CLK R:ARST ARST_VALUE E:EN'],
  ['SDFF 3', '$sdff C:CLK R:SRST SRST_VALUE'],
  ['SDFFE 4', '$sdffe C:CLK R:SRST SRST_VALUE E:EN'],
  ['SDFFCE 4', '$sdffce C:CLK R:SRST SRST_VALUE E:EN'],
  ['ALDFF 2', '$aldff C:CLK L:ALOAD'],
  ['ALDFFE 3', '$aldffe C:CLK L:ALOAD E:EN'],
  ['DFFSR 3', '$dffsr C:CLK S:SET R:CLR'],
  ['DFFSRE 4', '$dffsre C:CLK S:SET R:CLR E:EN'],
  ['DLATCH 1', '$dlatch E:EN'],
  ['DLATCH 3', '$adlatch E:EN R:ARST ARST_VALUE'],
  ['DLATCHSR 3', '$dlatchsr E:EN S:SET R:CLR'],
  ['SR 2', '$sr S:SET R:CLR'],
]);

/** A gate-level flop or latch as a word-level one. Any other cell stays as it is. */
export function toWordLevel(cell: NetlistCell): NetlistCell {
  const [, family, letters = ''] = /^\$_([A-Z]+)_([NP01]+)_$/.exec(cell.type) ?? [];
  const [type, ...fields] = GATE_FAMILIES.get(`${family} ${letters.length}`)?.split(' ') ?? [];
  if (!type) return cell;
  const parameters = new Map<string, string>();
  const connections = new Map(cell.connections);
  fields.forEach((field, index) => {
    const [gatePort, wordPort] = field.split(':');
    parameters.set(wordPort ? `${wordPort}_POLARITY` : field, 'P1'.includes(letters[index]) ? '1' : '0');
    const bits = cell.connections.get(gatePort);
    if (bits) connections.set(wordPort, bits);
  });
  return { ...cell, type, parameters, connections };
}
