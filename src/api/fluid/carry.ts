// Moves the tokens in flight from one form of a design to another, which may keep them in other registers.

import type { Field } from '../../../runtime/field.js';
import type { Design } from '../../lgraph/graph.js';
import { routesIn, type Route } from '../../lgraph/links.js';
import { instancesOf, joinPath } from '../../lgraph/traverse.js';
import { EXPECTED } from '../../passes/fluid/merge/names.js';
import { CAPACITY, occupancy } from '../../passes/fluid/register.js';
import { errorAt } from '../../support/diagnostics.js';
import type { Build } from '../build.js';
import {
  nameOf,
  registersFrom,
  registersOf,
  tokenReader,
  type ReadRegister,
  type Registers,
} from './registers.js';

/**
 * For after the registers with the same names have been copied. Gives a function that moves a route's tokens, and
 * tells whether there was room for them. Nothing if those registers hold them already.
 */
export function tokenMover(route: Route, from: Registers, to: Registers<Field>): (() => boolean) | undefined {
  const old = registersOf(route, from);
  if (old.taken && !route.inner) return undefined;
  const read = tokenReader(route, from);
  const { count, first, second, token, sent, held, taken } = registersOf(route, to);
  const room = route.inner ? [first, second].filter(Boolean).length : CAPACITY;
  return () => {
    const tokens = read();
    const { length } = tokens;
    if (length > room) return false;
    if (route.inner) {
      count?.writeNumber(length);
      if (length > 0) first?.write(tokens[0]);
      if (length > 1) second?.write(tokens[1]);
    } else {
      // The writer's count is left alone, as other readers may share it.
      taken?.writeNumber(occupancy(sent?.readNumber() ?? 0, length));
      if (length > 0) token?.write(tokens[length - 1]);
      if (length > 1) held?.write(tokens[0]);
    }
    return true;
  };
}

/** Compiles the test that all merged stages are in states that their logic is right for. */
export function expectation(build: Build, closed: Design['top']): () => boolean {
  const targets = [...instancesOf(closed)].flatMap(({ path, graph }) =>
    graph.signals.flatMap(({ name }) =>
      name.endsWith(EXPECTED) ? [{ name: joinPath(path, name), element: 0 }] : [],
    ),
  );
  if (targets.length === 0) return () => true;
  const fails = build.condition(targets, (values, logic) => values.map((value) => logic.not(value)));
  return () => fails() === 0;
}

/** For a build that has got its registers from a checkpoint, whose own `read` gives. Throws if it cannot go on. */
export function carryTokens(
  { design, closed }: { readonly design: Design; readonly closed: Design['top'] },
  build: Build,
  read: ReadRegister,
): void {
  const saved = registersFrom(read);
  const crowded = routesIn(design.top).find(
    (route) => tokenMover(route, saved, (name) => build.field(name))?.() === false,
  );
  if (!crowded && expectation(build, closed)()) return;
  const fault = crowded
    ? `tokens wait at '${nameOf(crowded.reader)}', where the merged stages have no room for them`
    : 'its stages are in a state that they never reach when they are merged';
  throw errorAt(
    undefined,
    `the checkpoint does not fit this form of the design: ${fault}; restore it into the form that it was saved from, which can then be switched`,
  );
}
