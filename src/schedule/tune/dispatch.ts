// The code of a tuned update: it enters the best mode that holds, and runs that mode's job.
//
// A limb says which mode an instance is in. Frozen state stays as it was on entry only while that mode's job runs and
// the host does nothing. So every other job changes the limb, and its tags are new for each call of the cycle loop.

import { Header } from '../../../runtime/model.js';
import { anyOf } from '../../passes/fluid/extension.js';
import { emitJob } from '../control/emit.js';
import type { KernelBuilder } from '../kernel/builder.js';
import { binary, callOf, compare, constant, limbAt, load, store, when } from '../kernel/expr.js';
import type { Call, Code, Expr, Place } from '../kernel/ir.js';
import type { Mode } from './modes.js';

/** Out of a mode of rest, entry to it is tried in one of this many cycles. */
const RETRY_PERIOD = 4;

/** For the start of a stage's general update, which a parent's general code calls directly. */
export const LEAVE_MODE = store(limbAt('instance', 0), constant(0));

/** With the flags of its blocks, which all start awake. */
export type GatedMode = Mode & { readonly flags: readonly Place[] };

interface Dispatch {
  readonly name: string;
  readonly hasBase: boolean;
  /** The limb with the mode's tag. */
  readonly place: Place;
  /** The first mode's tag. */
  readonly stamp: Expr;
}

function addEntry(
  kernel: KernelBuilder,
  name: string,
  { job: { words }, obstacles, flags }: GatedMode,
  { hasBase, place }: Dispatch,
  tag: Expr,
): void {
  const site = { place: limbAt('scratch', kernel.reserve(1)), resource: 'obstacle' };
  const registers = [{ site, held: undefined, value: anyOf(words, obstacles) }];
  kernel.addSplit(name, hasBase, [
    ...emitJob({ words, calls: [], registers, memoryWrites: [], gates: new Set() }, kernel),
    when(
      compare('eq', load(site.place), constant(0)),
      store(place, tag),
      ...flags.map((flag) => store(flag, constant(1))),
    ),
  ]);
}

/** Each mode is for some of the cycles of the one before. `bodyOf` gives its code, and `miss` is the general job's. */
export function addDispatch(
  kernel: KernelBuilder,
  dispatch: Dispatch,
  modes: readonly GatedMode[],
  bodyOf: (mode: GatedMode) => Code,
  miss: Call,
): void {
  const { name, hasBase, place, stamp } = dispatch;
  const isDue = compare(
    'eq',
    binary('and', load(limbAt('state', Header.remaining)), constant(RETRY_PERIOD - 1)),
    constant(0),
  );
  modes.reduce((otherwise: Call, mode, level): Call => {
    const tag = binary('add', stamp, constant(level));
    const own = level === modes.length - 1 ? name : `${name}_mode${level}`;
    addEntry(kernel, `${own}_enter`, mode, dispatch, tag);
    // A mode's job writes nothing if its guard fails, so the mode before it can take the cycle.
    const guard = mode.job.guard && { ...mode.job.guard, instead: otherwise };
    const body = bodyOf({ ...mode, job: { ...mode.job, guard } });
    const isOut = compare('ne', load(place), tag);
    kernel.addSplit(own, hasBase, [
      when(
        level === 0 ? isOut : { kind: 'logical', op: 'and', a: isOut, b: isDue },
        callOf(`${own}_enter`, hasBase),
      ),
      { kind: 'if', test: compare('eq', load(place), tag), yes: body, no: [otherwise] },
    ]);
    return callOf(own, hasBase);
  }, miss);
}
