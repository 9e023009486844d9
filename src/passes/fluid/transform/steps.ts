// Carries out the steps of a recipe on one pipe.

import type { Fluid, Graph, Link } from '../../../lgraph/graph.js';
import { endKey, groupsOf, linksByEnd, membersOf, portAt } from '../../../lgraph/links.js';
import { joinPath } from '../../../lgraph/traverse.js';
import { errorAt, suggestion } from '../../../support/diagnostics.js';
import { collapse } from './collapse.js';
import { openPipes } from './open.js';
import type { Step, Word } from './recipe-file.js';
import { insertRegisters, isRelay, removeRegister } from './recycle.js';
import { fallThrough, stagesOf } from './through.js';

/** The one of these hierarchical names that a word is, or is the end of. */
function resolve({ text, loc }: Word, names: readonly string[], what: string, pipe: Graph): string {
  const found = [...new Set(names.filter((name) => name.endsWith(`.${text}`)))];
  if (names.includes(text)) return text;
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw errorAt(
      loc,
      `'${text}' may be '${found[0]}' or '${found[1]}'; say which, or put an 'in PIPE' line above`,
    );
  const ends = names.flatMap((name) => name.split('.').map((_, at, parts) => parts.slice(at).join('.')));
  throw errorAt(loc, `'${pipe.name}' has no ${what} '${text}'${suggestion(text, new Set(ends))}`);
}

class Editor {
  /** For each name that a merge has given, one of its stages. */
  private readonly results = new Map<string, string>();

  constructor(public pipe: Graph) {}

  apply(step: Step): void {
    if (step.kind === 'collapse') this.pipe = collapse(this.pipe);
    else if (step.kind === 'merge') this.merge(step);
    else {
      for (const reader of this.readersOf(step.link)) {
        const link = (): Link => this.links.find((other) => this.nameAt(other, 'to') === reader) as Link;
        if (step.kind === 'insert') this.pipe = insertRegisters(this.pipe, link(), step.count);
        else
          for (let left = step.count; left > 0; left--)
            this.pipe = removeRegister(this.pipe, link(), step.loc);
      }
    }
  }

  private get links(): readonly Link[] {
    return (this.pipe.fluid as Fluid).links;
  }

  private merge({ stages, result, loc }: Step & { kind: 'merge' }): void {
    const names = stages.map((word) => this.results.get(word.text) ?? this.stageNamed(word));
    this.pipe = openPipes(this.pipe, (pipe) => names.some((name) => name.startsWith(`${pipe.name}.`)));
    for (let at = 1; at < names.length; at++) {
      const [first, second] = [this.groupOf(names[0]), this.groupOf(names[at])];
      const [a, b] = [stages[at - 1].text, stages[at].text];
      if (first.includes(second[0]))
        throw errorAt(
          loc,
          a === b ? `'${a}' cannot be merged with itself` : `'${a}' and '${b}' are one stage already`,
        );
      const between = (writers: readonly number[], readers: readonly number[]): Link[] =>
        this.links.filter((link) => {
          const [writer, reader] = stagesOf(this.pipe, link) ?? [-1, -1];
          return writers.includes(writer) && readers.includes(reader);
        });
      const forward = between(first, second);
      if (forward.length === 0) {
        const hint = between(second, first).length > 0 ? `; did you mean merge(${b}, ${a})?` : '';
        throw errorAt(
          loc,
          `no link goes straight from '${a}' to '${b}', so there is nothing to merge${hint}`,
        );
      }
      this.pipe = fallThrough(this.pipe, new Set(forward), loc);
    }
    if (result) this.results.set(result.text, names[0]);
  }

  private stageNamed(word: Word): string {
    const members = membersOf(this.pipe, this.pipe.fluid as Fluid).slice(1);
    const paths = members.map(({ path }) => path);
    const path = resolve(word, paths, 'stage', this.pipe);
    if (members[paths.indexOf(path)].fluid.kind === 'stage') return path;
    throw errorAt(
      word.loc,
      `'${path}' is a pipe; name its stages, or collapse() it under an 'in ${path}' line`,
    );
  }

  private groupOf(name: string): readonly number[] {
    const stage = this.pipe.instances.findIndex((instance) => instance.name === name);
    return groupsOf(this.pipe.fluid as Fluid).get(stage) ?? [stage];
  }

  /** The fluid port at one end of a link, as `stage.port`. */
  private nameAt(link: Link, side: 'from' | 'to'): string {
    const owner = this.pipe.instances[link[side].instance ?? -1]?.name ?? '';
    return joinPath(owner, portAt(this.pipe, link, side)?.port.name ?? '');
  }

  /** The ports at which the links end that a word names: by the port at either end, or by their own name. */
  private readersOf(word: Word): string[] {
    this.pipe = openPipes(this.pipe, () => true);
    const { to } = linksByEnd(this.pipe.fluid as Fluid);
    const named = this.links
      .filter((link) => !isRelay(this.pipe, link.to.instance))
      .map((last) => {
        let first = last;
        while (isRelay(this.pipe, first.from.instance)) first = to.get(endKey(first.from)) as Link;
        return [this.nameAt(last, 'to'), this.nameAt(first, 'from'), last.name];
      });
    const readers = (name: string): string[] =>
      named.filter((names) => names.includes(name)).map(([reader]) => reader);
    // The two ends of a link often have one name, which is then no ambiguity.
    const ending = named.filter((names) => names.some((name) => name.endsWith(`.${word.text}`)));
    if (readers(word.text).length === 0 && ending.length === 1) return [ending[0][0]];
    return readers(resolve(word, named.flat(), 'link', this.pipe));
  }
}

export function applySteps(pipe: Graph, steps: readonly Step[]): Graph {
  const editor = new Editor(pipe);
  for (const step of steps) editor.apply(step);
  return editor.pipe;
}
