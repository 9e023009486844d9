// Compiles one update again for its profile: finds its modes and blocks, and emits each by the odds.

import { emitJob } from '../control/emit.js';
import type { KernelBuilder } from '../kernel/builder.js';
import { binary, callOf, constant, limbAt, load, store } from '../kernel/expr.js';
import type { Call, Code, Expr, Place } from '../kernel/ir.js';
import { PRIVATE_LIMBS } from '../plan/layout.js';
import type { Job } from '../words/word.js';
import { addBlocks } from './blocks.js';
import { Demand } from './demand.js';
import { addDispatch, type GatedMode } from './dispatch.js';
import { findModes, type Mode } from './modes.js';
import { oddsOf } from './odds.js';
import type { Profile } from './profile.js';
import { countOf } from './rows.js';
import type { Setting } from './specialize.js';

export const TUNED = '_tuned';

/** An update whose calls go to tuned code, and its samples. */
export interface SampledUpdate {
  /** That of its general code. */
  readonly name: string;
  readonly hasBase: boolean;
  readonly job: Job;
  readonly profile: Profile;
  /** Absent if it is to have no modes. */
  readonly setting: Setting | undefined;
  /** It calls no stage's update. */
  readonly isLeaf: boolean;
}

/** What tells whether an update's modes still fit the run. */
export interface Fit {
  /** The scratch limb that counts its calls that fit no mode, and the share of them that should. */
  readonly misses: number;
  readonly expected: number;
  /** The operations in a call of the general code. */
  readonly cost: number;
}

/** The root's private limbs are among the scratch limbs. The first is for the mode, and the others for blocks. */
const ROOT_PRIVATE_LIMBS = 64;

/**
 * In the operations that a mispredicted branch is charged. It costs about 80, but the processor foresees nearly all
 * that a profile calls chance, except where instances take turns in one function.
 */
const SURPRISE = { root: 2, stage: 15 };

function privateLimbs(kernel: KernelBuilder, hasBase: boolean): Place[] {
  if (hasBase) return Array.from({ length: PRIVATE_LIMBS }, (_, limb) => limbAt('instance', limb));
  const first = kernel.table(new Int32Array(ROOT_PRIVATE_LIMBS));
  return Array.from({ length: ROOT_PRIVATE_LIMBS }, (_, limb) => limbAt('scratch', first + limb));
}

function emitByOdds(
  kernel: KernelBuilder,
  hasBase: boolean,
  { job, profile, rows }: Pick<Mode, 'job' | 'profile' | 'rows'>,
): Code {
  const surprise = hasBase ? SURPRISE.stage : SURPRISE.root;
  return emitJob(
    job,
    kernel,
    kernel.target.optimizations.has('odds') ? oddsOf(profile, rows, surprise) : undefined,
  );
}

/** A datapath with nothing to skip and nothing to choose does best with the code that V8 has already optimized. */
function gainsNothing({ job, isLeaf }: SampledUpdate, modes: readonly GatedMode[], cost: number): boolean {
  const { nodes } = job.words;
  const choices = nodes.filter(({ op }) => op === 'mux' || op === 'select').length;
  const savesNothing = modes.every((mode) => mode.cost > 0.95 * cost && mode.flags.length === 0);
  return isLeaf && savesNothing && choices < nodes.length / 100;
}

/** Gives the call for a cycle that fits no mode. A stage's general code leaves the mode by itself. */
function addMiss(kernel: KernelBuilder, { name, hasBase }: SampledUpdate, mode: Place, misses: Place): Call {
  kernel.addSplit(`${name}_miss`, hasBase, [
    ...(hasBase ? [] : [store(mode, constant(0))]),
    store(misses, binary('add', load(misses), constant(1))),
    callOf(name, hasBase),
  ]);
  return callOf(`${name}_miss`, hasBase);
}

/** Makes an update's tuned code a call of its general code. */
export function addUntuned(
  kernel: KernelBuilder,
  { name, hasBase }: Pick<SampledUpdate, 'name' | 'hasBase'>,
): undefined {
  kernel.addSplit(name + TUNED, hasBase, [callOf(name, hasBase)]);
}

/** `stamp` is the first mode's tag. Gives nothing if the code has no modes. */
export function addTuned(kernel: KernelBuilder, update: SampledUpdate, stamp: Expr): Fit | undefined {
  const { hasBase, job, profile, setting } = update;
  const name = update.name + TUNED;
  if (!setting)
    return void kernel.addSplit(
      name,
      hasBase,
      emitByOdds(kernel, hasBase, { job, profile, rows: profile.all }),
    );

  const [place, ...flags] = privateLimbs(kernel, hasBase);
  const demand = new Demand(job, profile, profile.all);
  const cost = demand.cost();
  const modes = findModes(job, profile, demand, setting).map((mode): GatedMode => ({
    ...mode,
    ...(setting.mayFreeze
      ? addBlocks(mode.job, mode.profile, mode.rows, setting.foreign, flags)
      : { flags: [] }),
  }));
  if (gainsNothing(update, modes, cost)) return addUntuned(kernel, update);

  const misses = limbAt('scratch', kernel.reserve(1));
  const miss = addMiss(kernel, update, place, misses);
  addDispatch(
    kernel,
    { name, hasBase, place, stamp },
    modes,
    (mode) => emitByOdds(kernel, hasBase, mode),
    miss,
  );
  return { misses: misses.offset, expected: 1 - countOf(modes[0].rows) / profile.count, cost };
}
