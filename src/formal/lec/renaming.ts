// What a transform history says about the names that one design's state has in another.

import { recipeFor } from '../../api/recipe.js';
import type { Design } from '../../lgraph/graph.js';
import { shapeOf } from '../../state/shape.js';
import { TransformHistory } from '../../state/transform-history.js';
import { renamed } from '../../state/transform.js';
import { errorAt, readSource } from '../../support/diagnostics.js';
import type { Rename } from './miter.js';

export function renamingBetween(designs: readonly Design[], path: string): Rename {
  const [from, to] = designs.map((design) => shapeOf(recipeFor(design, {}).closed).version);
  const chain = TransformHistory.parse(readSource(path).text, path).stepsBetween(from, to);
  if (!chain)
    throw errorAt(
      undefined,
      `'${path}' has no way from version ${from}, which is A, to version ${to}, which is B`,
    );
  return (name) => renamed(chain, name);
}
