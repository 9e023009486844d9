// Reads and lowers LNAST for tests.

import { fileURLToPath } from 'node:url';
import { verify } from '../../src/lgraph/verify.js';
import { lower } from '../../src/lnast/lower.js';
import { parseTree } from '../../src/lnast/parse.js';
import type { Tree } from '../../src/lnast/tree.js';
import { readSource } from '../../src/support/diagnostics.js';

export const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url));
export const treeFile = (name: string) => readSource(pathOf(`trees/${name}.lnast`));
export const treeOf = (text: string) => parseTree({ path: 'test.lnast', text });

export function lowered(tree: Tree) {
  const warnings: string[] = [];
  const design = lower(tree, (_, message) => warnings.push(message));
  verify(design);
  return { design, graph: design.top, warnings };
}

/** A text for each number below `count`, joined. */
export const times = (count: number, text: (index: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, index) => text(index)).join(separator);
