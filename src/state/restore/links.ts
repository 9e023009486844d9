// Tokens in flight, from one version of a design to another.

import { valueIn } from '../../../runtime/pages.js';
import type { SavedDesign, SavedLink, Snapshot } from '../../../runtime/snapshot.js';
import type { Build } from '../../api/build.js';
import { carryTokens } from '../../api/fluid/carry.js';
import { tokensFrom } from '../../api/fluid/registers.js';
import type { Recipe } from '../../api/recipe.js';
import type { Graph } from '../../lgraph/graph.js';
import type { Route, Terminal } from '../../lgraph/links.js';
import { graphsOf } from '../../lgraph/traverse.js';
import { EXPECTED } from '../../passes/fluid/merge/names.js';
import { formatCount } from '../../run/figures.js';
import type { Note } from './notes.js';
import { renamed, type Chain } from '../transform.js';

/** Whether the design has merged stages whose logic is right only in some states. */
export function isMerged(top: Graph): boolean {
  return graphsOf(top).some(({ signals }) => signals.some(({ name }) => name.endsWith(EXPECTED)));
}

/** The oldest first. */
export function tokensOn(snapshot: Snapshot, link: SavedLink): bigint[] {
  const terminal = (name: string): Terminal => ({ path: '', port: { name } }) as Terminal;
  const route = { writer: terminal(link.writer), reader: terminal(link.reader) } as Route;
  return tokensFrom((name) => valueIn(snapshot, name), route);
}

/** For each old link, the one that joins the same two ports now, if there is one. */
export function matchLinks(
  old: SavedDesign,
  now: SavedDesign,
  chain: Chain,
): Map<SavedLink, SavedLink | undefined> {
  const byReader = new Map(now.links.map((link) => [link.reader, link]));
  const find = (writer: string | undefined, reader: string | undefined): SavedLink | undefined => {
    const link = byReader.get(reader ?? '');
    return link?.writer === writer ? link : undefined;
  };
  return new Map(
    old.links.map((link) => [
      link,
      find(renamed(chain, link.writer), renamed(chain, link.reader)) ?? find(link.writer, link.reader),
    ]),
  );
}

/** Once the cells are copied. A link that is new, or that has a new writer, starts empty. */
export function carryLinks(
  snapshot: Snapshot,
  recipe: Recipe,
  build: Build,
  now: SavedDesign,
  chain: Chain,
  note: Note,
): void {
  const oldPorts = new Map<string, string>();
  for (const [old, link] of matchLinks(snapshot.design, now, chain)) {
    if (link) oldPorts.set(link.writer, old.writer).set(link.reader, old.reader);
    const lost = link ? 0 : tokensOn(snapshot, old).length;
    if (lost > 0)
      note(
        `the link from '${old.writer}' to '${old.reader}' is gone, with ${formatCount(lost, 'token')} in it`,
      );
  }
  if (now.links.length === 0) return;
  carryTokens(recipe, build, (name) => {
    const port = name.slice(0, name.lastIndexOf('$'));
    const old = oldPorts.get(port);
    return old === undefined ? undefined : valueIn(snapshot, old + name.slice(port.length));
  });
}
