// Puts a session in the state of a snapshot, perhaps with another build of its design. It does so wholly or not at all.

import type { SavedDesign, Snapshot } from '../../runtime/snapshot.js';
import type { Build } from '../api/build.js';
import type { Recipe } from '../api/recipe.js';
import type { Session } from '../api/session.js';
import { hasSignal, labelOf, storageNameOf, targetOf } from '../api/targets.js';
import { FLUID_DEVICE } from '../api/watch.js';
import { truncate } from '../support/bits.js';
import { errorAt } from '../support/diagnostics.js';
import { adapt } from './restore/adapt.js';
import { capture } from './capture.js';
import { inventoryOf } from './inventory.js';
import { TransformHistory } from './transform-history.js';
import type { Note } from './restore/notes.js';
import { renamed, type Chain } from './transform.js';

export interface RestoreOptions {
  /** It takes the place of the session's. */
  readonly recipe?: Recipe;
  /** A guessed transform is added to it, but it is not saved. */
  readonly transforms?: TransformHistory;
  /** With `false`, what has no namesake is deleted or created. */
  readonly guess?: boolean;
  /** Called when the registers are written, before the design sees them. */
  readonly adjust?: (build: Build) => void;
}

export interface Restored {
  /** For the user: each guess, and all that did not carry over as it was. */
  readonly notes: readonly string[];
  readonly chain: Chain;
}

/** With fewer registers, one edit may well rename them all. */
const MIN_FOREIGN = 4;

/** An edit may rename the top module if most registers keep their names, or else rename all but one of those. */
function refuseForeign(
  { design: old, started }: Snapshot,
  now: SavedDesign,
  transforms: TransformHistory,
): void {
  if (old.top === now.top && old.version === now.version) return;
  if (
    old.hash === now.hash ||
    (old.version !== now.version && transforms.stepsBetween(old.version, now.version))
  )
    return;
  const names = [...old.cells.keys()].filter((name) => old.cells.get(name)?.role === 'declared');
  const kept = names.filter((name) => now.cells.has(name) || now.absent.has(name)).length;
  if (old.top !== now.top && 2 * kept <= names.length)
    throw errorAt(
      undefined,
      `the checkpoint is of another design: its top module is '${old.top}', not '${now.top}'`,
    );
  if (kept > 0 || names.length < MIN_FOREIGN || !started) return;
  const leafOf = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
  const leaves = new Set([...now.cells.keys(), ...now.absent.keys()].map(leafOf));
  if (names.some((name) => leaves.has(leafOf(name)))) return;
  throw errorAt(
    undefined,
    `the checkpoint is of another design: none of its ${names.length} registers and memories is in this one; if that is wrong, put 'version ${now.version} from ${old.version}' and the renames in a transform history`,
  );
}

function noteRenames(chain: Chain, note: Note): void {
  for (const step of chain.flat()) {
    if (step.kind !== 'rename' && step.kind !== 'move') continue;
    const what = step.kind === 'move' ? 'the state in ' : '';
    note(`${what}'${step.from}' is now ${what && 'in '}'${step.to}'${step.guessed ? ' (a guess)' : ''}`);
  }
}

function moveHolds({ pokes }: Snapshot, { closed }: Recipe, chain: Chain, note: Note): Map<string, bigint> {
  const holds = new Map<string, bigint>();
  for (const [old, bits] of pokes) {
    const net = renamed(chain, old);
    const target = net !== undefined && hasSignal(closed, net) ? targetOf(closed, net) : undefined;
    if (target && storageNameOf(target) === undefined)
      holds.set(labelOf(target), truncate(bits, target.signal.width));
    else note(`'${old}' is no longer a net, so the poke that held it has ended`);
  }
  return holds;
}

function apply(
  session: Session,
  recipe: Recipe,
  build: Build,
  given: Snapshot,
  chain: Chain,
  note: Note,
  adjust?: RestoreOptions['adjust'],
): void {
  const snapshot = adapt(session, recipe, build, given, chain, note);
  adjust?.(build);
  session.tasks.prepare(snapshot, note)();
  session.install(recipe, build, snapshot, moveHolds(snapshot, recipe, chain, note));
  session.failures.splice(0, Infinity, ...snapshot.failures);
  session.keepers.restore(snapshot.testbench, note);
  session.watch.setBusy(snapshot.busyDevices);
}

/** A device that waits for a signal which is gone would fail only at the next run. */
function checkDevices(session: Session): void {
  for (const { key, test } of session.watch.attached()) {
    const lost =
      key === FLUID_DEVICE
        ? undefined
        : test.targets.find(({ name }) => !hasSignal(session.recipe.closed, session.nameNow(name)));
    if (lost) throw errorAt(undefined, `a device waits for '${lost.name}', which the design no longer has`);
  }
}

function takePlusargs(session: Session, { plusargs }: Snapshot, note: Note): void {
  const text = (args: readonly string[]): string => args.map((arg) => `+${arg}`).join(' ');
  const given = session.options.plusargs ?? [];
  if (given.length === 0) session.plusargs = plusargs;
  else if (text(session.plusargs) !== text(plusargs))
    note(
      `the checkpoint was made with ${text(plusargs) || 'no plusargs'}; the design may have read those already`,
    );
}

/** The session is not running. */
export function restore(session: Session, snapshot: Snapshot, options: RestoreOptions = {}): Restored {
  const { recipe = session.recipe, transforms = TransformHistory.open(), guess, adjust } = options;
  const notes = new Set<string>();
  const note: Note = (message) => void notes.add(message);
  const holdable = moveHolds(snapshot, recipe, [], () => undefined).keys();
  const build = recipe === session.recipe ? session.build : session.buildOf(recipe, holdable);
  const { design } = inventoryOf(recipe, build);
  refuseForeign(snapshot, design, transforms);
  const { chain, record } = transforms.resolve(snapshot.design, design, guess);
  noteRenames(chain, note);

  const { recipe: oldRecipe, build: oldBuild, renames, plusargs, journal } = session;
  const before = session.isStuck ? undefined : capture(session, snapshot);
  session.journal = undefined;
  try {
    if (recipe !== oldRecipe) {
      const steps =
        before?.design === snapshot.design
          ? chain
          : (transforms.stepsBetween(inventoryOf(oldRecipe, oldBuild).design.version, design.version) ??
            chain);
      const moves = steps.map((all) => all.filter(({ kind }) => kind === 'rename' || kind === 'move'));
      session.renames = [...renames, ...moves.filter(({ length }) => length > 0)];
    }
    takePlusargs(session, snapshot, note);
    apply(session, recipe, build, snapshot, chain, note, adjust);
    checkDevices(session);
    session.react();
  } catch (error) {
    [session.renames, session.plusargs] = [renames, plusargs];
    if (before) apply(session, oldRecipe, oldBuild, before, [], () => undefined);
    throw error;
  } finally {
    session.journal = journal;
  }
  record();
  return { notes: [...notes], chain };
}
