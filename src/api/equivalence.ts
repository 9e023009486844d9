// Proves two designs equivalent, or finds inputs that tell them apart.

import type { Rename } from '../formal/lec/miter.js';
import { EQUIVALENCE_OPTIONS, SIDE_OPTIONS } from '../formal/lec/options.js';
import type { Equivalence, EquivalenceOptions, EquivalenceSide } from '../formal/lec/types.js';
import type { Design } from '../lgraph/graph.js';
import { transformDesign } from '../passes/fluid/transform/index.js';
import { checkOptions } from '../support/options.js';
import { isBuilt, type Source } from './load.js';
import { readDesign } from './read.js';
import { checkCount } from './values.js';

const DEFAULT_TIMEOUT_MS = 300_000;
const DEFAULT_DEPTH = 100;

type Side = Source | EquivalenceSide;

async function designOf(side: Side, shared: EquivalenceOptions): Promise<Design> {
  if (isBuilt(side)) return transformDesign(side, shared);
  const own: EquivalenceSide =
    typeof side === 'object' && side !== null && 'files' in side ? side : { files: side };
  checkOptions('a side of checkEquivalence', own, SIDE_OPTIONS);
  return readDesign(own.files, {
    top: own.top ?? shared.top,
    includeDirs: [...(own.includeDirs ?? []), ...(shared.includeDirs ?? [])],
    libraryDirs: [...(own.libraryDirs ?? []), ...(shared.libraryDirs ?? [])],
    defines: { ...shared.defines, ...own.defines },
    parameters: { ...shared.parameters, ...own.parameters },
    repipe: own.repipe ?? shared.repipe,
    jitter: own.jitter ?? shared.jitter,
    collapse: shared.collapse || own.collapse,
    onWarning: own.onWarning ?? shared.onWarning,
  });
}

async function renaming(designs: readonly Design[], path: string | undefined): Promise<Rename> {
  if (path === undefined) return (name) => name;
  return (await import('../formal/lec/renaming.js')).renamingBetween(designs, path);
}

/** Each side is files, files with options of their own, or a design that was built in code. */
export async function checkEquivalence(
  a: Side,
  b: Side,
  options: EquivalenceOptions = {},
): Promise<Equivalence> {
  checkOptions('checkEquivalence', options, EQUIVALENCE_OPTIONS);
  const {
    timeout = DEFAULT_TIMEOUT_MS,
    depth = DEFAULT_DEPTH,
    resetCycles = 0,
    onProgress = (): void => {},
  } = options;
  checkCount('the timeout', timeout);
  checkCount('the depth', depth);
  checkCount('the number of reset cycles', resetCycles);
  const deadline = performance.now() + timeout;
  const designs = [await designOf(a, options), await designOf(b, options)] as const;
  const rename = await renaming(designs, options.transforms);
  const { checkDesigns } = await import('../formal/lec/index.js');
  return checkDesigns(designs, options, { deadline, depth, onProgress, rename });
}
