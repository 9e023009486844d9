// The modules of a tree.

import type { Module } from './tree.js';

/** Each module of a hierarchy once, and after those that it instantiates. */
export function modulesOf(top: Module): Module[] {
  const modules = new Set<Module>();
  // The depth of instances is limited, so this may recurse.
  const visit = (module: Module): void => {
    if (modules.has(module)) return;
    for (const item of module.items) if (item.kind === 'instance') visit(item.module);
    modules.add(module);
  };
  visit(top);
  return [...modules];
}
