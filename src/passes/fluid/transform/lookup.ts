// Finds the stages and links of a pipe that the words of a recipe name.

import type { Fluid, Graph, Link } from '../../../lgraph/graph.js';
import { membersOf, portAt } from '../../../lgraph/links.js';
import { joinPath } from '../../../lgraph/traverse.js';
import { errorAt, suggestion } from '../../../support/diagnostics.js';
import { listIn } from '../../../support/lists.js';
import type { Word } from './recipe-file.js';
import { isRelay, linkBefore } from './recycle.js';

/** Gives the one of these hierarchical names that a word is, or is the end of. */
function resolver(names: ReadonlySet<string>, what: string, pipe: Graph): (word: Word) => string {
  const byEnding = new Map<string, string[]>();
  for (const name of names) {
    for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
      const ending = name.slice(dot + 1);
      listIn(byEnding, ending).push(name);
    }
  }
  return ({ text, loc }) => {
    const [first, second] = names.has(text) ? [text] : (byEnding.get(text) ?? []);
    if (second !== undefined)
      throw errorAt(
        loc,
        `'${text}' may be '${first}' or '${second}'; say which, or put an 'in PIPE' line above`,
      );
    if (first !== undefined) return first;
    throw errorAt(
      loc,
      `'${pipe.name}' has no ${what} '${text}'${suggestion(text, [...names, ...byEnding.keys()])}`,
    );
  };
}

/** Gives the path of the stage that a word names, at any depth. */
export function stageFinder(pipe: Graph): (word: Word) => string {
  const members = membersOf(pipe, pipe.fluid as Fluid).slice(1);
  const kinds = new Map(members.map(({ path, fluid }) => [path, fluid.kind]));
  const resolve = resolver(new Set(kinds.keys()), 'stage', pipe);
  return (word) => {
    const path = resolve(word);
    if (kinds.get(path) === 'stage') return path;
    throw errorAt(
      word.loc,
      `'${path}' is a pipe; name its stages, or collapse() it under an 'in ${path}' line`,
    );
  };
}

/**
 * The links that a word names: by the port at either end, or by their own name. Of a row of added registers it is the
 * link from the last. The pipe holds no other pipes.
 */
export function linksNamed(pipe: Graph, word: Word): Set<Link> {
  const nameAt = (link: Link, side: 'from' | 'to'): string =>
    joinPath(
      pipe.instances[link[side].instance ?? -1]?.name ?? '',
      portAt(pipe, link, side)?.port.name ?? '',
    );
  const named = (pipe.fluid as Fluid).links
    .filter(({ to }) => !isRelay(pipe, to.instance))
    .map((link) => {
      let first = link;
      for (let earlier; (earlier = linkBefore(pipe, first));) first = earlier;
      return { link, names: [nameAt(link, 'to'), nameAt(first, 'from'), link.name] };
    });
  const withName = (fits: (name: string) => boolean): Set<Link> =>
    new Set(named.filter(({ names }) => names.some(fits)).map(({ link }) => link));
  const exact = withName((name) => name === word.text);
  if (exact.size > 0) return exact;
  // The two ends of a link often have one name, which is then no ambiguity.
  const ending = withName((name) => name.endsWith(`.${word.text}`));
  if (ending.size === 1) return ending;
  const whole = resolver(new Set(named.flatMap(({ names }) => names)), 'link', pipe)(word);
  return withName((name) => name === whole);
}
