// Finds a core's retirement port: the signals of the RISC-V Formal Interface, or others that stand for them.

import { signalsOf, targetOf, type Target } from '../../api/targets.js';
import type { Graph, NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { findSignal } from '../../lgraph/names.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import { checkKind } from '../../support/options.js';
import type { Xlen } from '../model/isa.js';

// prettier-ignore
const FIELDS = [
  'valid', 'pc_rdata', 'rd_addr', 'rd_wdata', 'mem_addr', 'mem_wmask', 'mem_wdata', 'insn', 'trap', 'intr', 'order',
  'pc_wdata', 'rs1_addr', 'rs1_rdata', 'rs2_addr', 'rs2_rdata',
] as const;

/** The name of an RVFI signal, without `rvfi_`. */
export type PortField = (typeof FIELDS)[number];

const REQUIRED: readonly PortField[] = ['valid', 'pc_rdata', 'rd_addr', 'rd_wdata'];
/** A port has all of a group or none. */
const GROUPS: readonly (readonly PortField[])[] = [
  ['mem_addr', 'mem_wmask', 'mem_wdata'],
  ['rs1_addr', 'rs1_rdata'],
  ['rs2_addr', 'rs2_rdata'],
];
const LISTED_PORTS = 4;

export interface PortOptions {
  /** The instance that has the RVFI signals, or one above it. Needed only if there are several cores. */
  readonly scope?: string;
  /**
   * A signal for each field that has no RVFI name, such as `'core.wb[36:32] & core.wb_en & !core.stall'`: the value
   * of the first term while the others hold, and otherwise 0. An empty text leaves the field out.
   */
  readonly signals?: Readonly<Partial<Record<PortField, string>>>;
}

interface Term {
  readonly target: Target;
  readonly offset: number;
  readonly width: number;
  readonly isNegated: boolean;
}

/** One field, in all lanes. */
export interface Source {
  readonly width: number;
  readonly targets: readonly Target[];
  /** From the values of the targets. */
  valueOf(values: readonly NodeId[], logic: Logic): NodeId;
}

export interface Port {
  /** What its `valid` is called. */
  readonly name: string;
  readonly xlen: Xlen;
  /** How many instructions can retire in a cycle. Each field holds that many values, the oldest lowest. */
  readonly lanes: number;
  readonly valid: Source;
  readonly sources: ReadonlyMap<PortField, Source>;
}

function termOf(top: Graph, text: string): Term {
  const [, not, name, high, low] = /^(!?)\s*(.*?)(?:\[(\d+):(\d+)\])?$/s.exec(text.trim()) ?? [];
  const target = targetOf(top, name);
  const { width } = target.signal;
  if (high === undefined) return { target, offset: 0, width, isNegated: not !== '' };
  if (Number(low) > Number(high) || Number(high) >= width)
    throw errorAt(undefined, `'${text.trim()}' is outside the bits of '${name}', which are [${width - 1}:0]`);
  return { target, offset: Number(low), width: Number(high) - Number(low) + 1, isNegated: not !== '' };
}

function sourceOf(top: Graph, text: string): Source {
  const terms = text.split('&').map((term) => termOf(top, term));
  const width = terms[0].isNegated ? 1 : terms[0].width;
  return {
    width,
    targets: terms.map(({ target }) => target),
    valueOf: (values, logic) =>
      terms
        .map(({ offset, width, isNegated }, index) => {
          const bits = logic.slice(values[index], offset, width);
          return isNegated ? logic.equals(bits, 0) : bits;
        })
        .reduce((value, gate) => logic.mux(logic.equals(gate, 0), logic.constant(width, 0), value)),
  };
}

/** What the names of the outermost RVFI signals start with. A wrapper often repeats those of the core in it. */
function findPrefix(top: Graph, scope: string | undefined): string {
  const isInScope = (name: string): boolean =>
    scope === undefined || [name, `${top.name}.${name}`].some((full) => full.startsWith(`${scope}.`));
  const all: string[] = [];
  for (const { name } of signalsOf(top))
    if (/(^|\.)rvfi[_.]valid$/.test(name) && isInScope(name)) all.push(name.slice(0, -'valid'.length));
  if (all.length === 0) {
    throw errorAt(
      undefined,
      `${scope === undefined ? 'the design' : `'${scope}'`} has no signal rvfi_valid. Many cores have it only with ` +
        `-D RISCV_FORMAL. For other signals, map ${REQUIRED.join(', ')} (--lockstep-map, or the option 'signals')`,
    );
  }
  const whole = all.filter((prefix) => REQUIRED.every((field) => findSignal(top, prefix + field)));
  const depthOf = (prefix: string): number => prefix.slice(0, -1).split('.').length;
  const sorted = (whole.length > 0 ? whole : all).sort((a, b) => depthOf(a) - depthOf(b));
  const rivals = sorted.filter((prefix) => depthOf(prefix) === depthOf(sorted[0]));
  if (rivals.length === 1) return rivals[0];
  const scopes = rivals.slice(0, LISTED_PORTS).map((prefix) => prefix.slice(0, -'.rvfi_'.length));
  if (rivals.length > LISTED_PORTS) scopes.push('...');
  throw errorAt(
    undefined,
    `several instances have a retirement port: ${scopes.join(', ')}; name one (--lockstep-scope, or the option 'scope')`,
  );
}

function textsOf(top: Graph, { scope, signals = {} }: PortOptions): Map<PortField, string> {
  for (const [field, text = ''] of Object.entries<string | undefined>(signals)) {
    checkKind(`the signal for '${field}'`, text, 'string');
    if (FIELDS.includes(field as PortField)) continue;
    const hint = suggestion(field.replace(/^rvfi_/, ''), FIELDS) || `; it has ${FIELDS.join(', ')}`;
    throw errorAt(undefined, `a retirement port has no field '${field}'${hint}`);
  }
  const prefix = signals.valid && scope === undefined ? undefined : findPrefix(top, scope);
  const texts = new Map<PortField, string>();
  for (const field of FIELDS) {
    const text = signals[field] ?? (prefix && findSignal(top, prefix + field) && prefix + field);
    if (text) texts.set(field, text);
  }
  for (const group of [REQUIRED, ...GROUPS]) {
    const missing = group.filter((field) => !texts.has(field));
    if (missing.length === 0 || (group !== REQUIRED && missing.length === group.length)) continue;
    const reason = group === REQUIRED ? 'it needs' : 'these go together:';
    throw errorAt(
      undefined,
      `the retirement port lacks ${missing.join(', ')} (${reason} ${group.join(', ')})`,
    );
  }
  return texts;
}

export function findPort(top: Graph, options: PortOptions): Port {
  const texts = textsOf(top, options);
  const sources = new Map([...texts].map(([field, text]) => [field, sourceOf(top, text)]));
  const valid = sources.get('valid') as Source;
  const lanes = valid.width;
  const widthOf = (field: PortField): number => (sources.get(field)?.width ?? 0) / lanes;
  const demand = (field: PortField, holds: boolean, what: string): void => {
    if (holds || !sources.has(field)) return;
    const each = lanes > 1 ? ` for each of the ${lanes} bits of valid` : '';
    const has = `${field} ('${texts.get(field)}') has a width of ${widthOf(field) * lanes}`;
    throw errorAt(undefined, `the retirement port's ${has}, but needs ${what}${each}`);
  };
  for (const field of FIELDS) demand(field, Number.isInteger(widthOf(field)), 'equally many bits');
  const xlen = widthOf('rd_wdata');
  demand('rd_wdata', xlen === 32 || xlen === 64, '32 or 64 bits');
  for (const field of ['rd_addr', 'rs1_addr', 'rs2_addr'] as const)
    demand(field, widthOf(field) <= 5, 'at most 5 bits');
  demand('insn', widthOf('insn') >= 32, '32 bits');
  demand('mem_wdata', widthOf('mem_wdata') === 8 * widthOf('mem_wmask'), '8 bits for each bit of mem_wmask');
  return { name: texts.get('valid') as string, xlen: xlen as Xlen, lanes, valid, sources };
}
