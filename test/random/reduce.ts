// Shrinks a tree of code for as long as it still shows a fault.

import { Code, print, type Part } from './code.js';

function childrenOf(part: Part): Code[] {
  if (part instanceof Code) return [part];
  return Array.isArray(part) ? part.flatMap(childrenOf) : [];
}

async function simplify(node: Code, stillFails: () => Promise<boolean>): Promise<void> {
  const { content } = node;
  const size = print(content).length;
  for (const simpler of node.simpler) {
    if (print(simpler).length >= size) continue;
    node.content = simpler;
    if (await stillFails()) return;
  }
  node.content = content;
}

function canShrink({ content, simpler }: Code): boolean {
  return simpler.length > 0 && print(simpler[0]).length < print(content).length;
}

/** Tries them all at once, and then each half. */
async function simplifyAll(nodes: readonly Code[], stillFails: () => Promise<boolean>): Promise<void> {
  if (nodes.length <= 2) {
    for (const node of nodes) await simplify(node, stillFails);
    return;
  }
  const contents = nodes.map(({ content }) => content);
  for (const node of nodes) node.content = node.simpler[0];
  if (await stillFails()) return;
  nodes.forEach((node, at) => (node.content = contents[at]));
  await simplifyAll(nodes.slice(0, nodes.length >> 1), stillFails);
  await simplifyAll(nodes.slice(nodes.length >> 1), stillFails);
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
      await simplifyAll(level.filter(canShrink).reverse(), stillFails);
    }
  }
}
