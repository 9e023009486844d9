// Shrinks a tree of code for as long as it still shows a fault.

import { Code, print, type Part } from './code.js';

function childrenOf(part: Part): Code[] {
  if (part instanceof Code) return [part];
  return Array.isArray(part) ? part.flatMap(childrenOf) : [];
}

async function simplify(node: Code, stillFails: () => Promise<boolean>): Promise<boolean> {
  const { content } = node;
  const size = print(content).length;
  for (const simpler of node.simpler) {
    if (print(simpler).length >= size) continue;
    node.content = simpler;
    if (await stillFails()) return true;
  }
  node.content = content;
  return false;
}

/** Changes `root` in place. Large pieces are tried before small ones, and users before what they use. */
export async function reduce(root: Code, stillFails: () => Promise<boolean>): Promise<void> {
  for (let before = Infinity; String(root).length < before;) {
    before = String(root).length;
    for (
      let level = [root];
      level.length > 0;
      level = [...new Set(level.flatMap(({ content }) => childrenOf(content)))]
    ) {
      for (const node of level.toReversed()) await simplify(node, stillFails);
    }
  }
}
