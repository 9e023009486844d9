// The versions that a design's state has had, and the transforms between them. It branches, as edits are undone.

import { existsSync } from 'node:fs';
import { writeAtomically } from '../../runtime/atomic-file.js';
import type { SavedDesign } from '../../runtime/snapshot.js';
import { readSource } from '../support/diagnostics.js';
import { addTo } from '../support/lists.js';
import { guessSteps } from './transforms/guess.js';
import type { Shapes } from './shape.js';
import { edgeText, parseEdges, PREAMBLE, type Edge } from './transforms/text.js';
import { inverse, renamed, type Chain } from './transform.js';

/** The newest versions that a new one is compared with, to find the one that it was made from. */
const MAX_PARENTS = 4;

function shapesOf({ cells, absent }: SavedDesign, chain: Chain = []): Shapes {
  if (absent.size === 0 && chain.length === 0) return cells;
  const shapes = [...cells, ...absent].flatMap(([old, shape]) => {
    const name = renamed(chain, old);
    return name === undefined ? [] : [[name, shape] as const];
  });
  return new Map(shapes);
}

export class TransformHistory {
  private edges: Edge[] = [];
  /** The text that was read, comments and all. */
  private written = '';
  private hasHeader = false;
  private unsaved: Edge[] = [];

  private constructor(private readonly path: string | undefined) {}

  /** Without a path it is kept in memory. A file that does not exist is made when there is something to save. */
  static open(path?: string): TransformHistory {
    const history = new TransformHistory(path);
    history.refresh();
    return history;
  }

  static parse(text: string, where: string): TransformHistory {
    const history = new TransformHistory(undefined);
    history.read(text, where);
    return history;
  }

  /** Takes in what the user has changed in the file. */
  refresh(): void {
    if (this.path === undefined || !existsSync(this.path)) return;
    const { text } = readSource(this.path);
    if (text !== this.written) this.read(text, this.path);
  }

  text(): string {
    const start = this.hasHeader ? this.written : PREAMBLE + this.written;
    return start.replace(/(?<!\n)$/, '\n') + this.unsaved.map(edgeText).join('');
  }

  /** Adds the new versions to the file. */
  save(): void {
    if (this.path === undefined || this.unsaved.length === 0) return;
    this.refresh();
    const text = this.text();
    writeAtomically(this.path, text);
    [this.written, this.hasHeader, this.unsaved] = [text, true, []];
  }

  /** The shortest way, which may lead back to a common ancestor first. Nothing if none is known. */
  stepsBetween(from: string, to: string): Chain | undefined {
    return this.waysFrom(from)(to);
  }

  /**
   * The way from a checkpoint's design to another. If none is known, the last part is guessed, and `record` adds it
   * to the history.
   */
  resolve(old: SavedDesign, now: SavedDesign, mayGuess = true): { chain: Chain; record(): void } {
    const wayTo = this.waysFrom(old.version);
    const known = wayTo(now.version);
    if (known) return { chain: known, record: () => undefined };
    const parents = new Set<string>();
    for (const { to } of this.edges.toReversed())
      if (parents.size < MAX_PARENTS && wayTo(to)) parents.add(to);
    const options = [...parents.add(old.version)].map((from) => {
      const way = wayTo(from) ?? [];
      const createdOnWay = way.map((steps) => steps.filter(({ kind }) => kind === 'create')).flat();
      const known = new Set(createdOnWay.map((step) => ('name' in step ? step.name : '')));
      // The checkpoint lacks what was created on the way, which is not to be created again, nor guessed at.
      const isOld = (name: string): boolean => known.size > 0 && renamed([createdOnWay], name) === undefined;
      const [before, after] = [new Map(shapesOf(old, way)), shapesOf(now)];
      for (const [name, shape] of known.size > 0 ? after : []) if (isOld(name)) before.set(name, shape);
      const steps = guessSteps(before, after, mayGuess);
      return {
        way,
        edge: { from, to: now.version, steps },
        cost: steps.filter(({ kind }) => kind !== 'resize').length,
      };
    });
    const { way, edge } = options.sort((a, b) => a.cost - b.cost)[0];
    const record = (): void => {
      this.edges.push(edge);
      this.unsaved.push(edge);
    };
    return { chain: [...way, edge.steps], record };
  }

  private read(text: string, where: string): void {
    const edges = parseEdges(text, where);
    [this.written, this.hasHeader] = [text, edges !== undefined];
    this.edges = [...(edges ?? []), ...this.unsaved];
  }

  /** A breadth-first search. Of two lines between the same versions, the later counts. */
  private waysFrom(start: string): (to: string) => Chain | undefined {
    const touching = new Map<string, Edge[]>();
    for (const edge of this.edges.toReversed())
      for (const end of [edge.from, edge.to]) addTo(touching, end, edge);
    const arrivals = new Map<string, Edge | undefined>([[start, undefined]]);
    for (const version of arrivals.keys()) {
      const edges = touching.get(version) ?? [];
      for (const edge of edges) if (!arrivals.has(edge.to)) arrivals.set(edge.to, edge);
      for (const edge of edges) if (!arrivals.has(edge.from)) arrivals.set(edge.from, edge);
    }
    return (to) => {
      if (!arrivals.has(to)) return undefined;
      const chain = [];
      for (let edge = arrivals.get(to); edge; edge = arrivals.get(to)) {
        chain.push(edge.to === to ? edge.steps : inverse(edge.steps));
        to = edge.to === to ? edge.from : edge.to;
      }
      return chain.reverse();
    };
  }
}
