// Moves the tokens in flight from one form of a design to another, which may keep them in other registers.

import type { Field } from '../../../runtime/field.js';
import type { Design } from '../../lgraph/graph.js';
import { routesIn, type Route } from '../../lgraph/links.js';
import { instancesOf, joinPath } from '../../lgraph/traverse.js';
import { EXPECTED } from '../../passes/fluid/merge/names.js';
import { CAPACITY } from '../../passes/fluid/register.js';
import { errorAt } from '../../support/diagnostics.js';
import type { Build } from '../build.js';
import { nameOf, registersOf, tokensFrom, type ReadRegister } from './registers.js';

/** Whether a register is one that only some forms of a design have. */
export function isLinkCell(name: string): boolean {
  return /\$(token|sent|held|taken|count|first|second|hold|seen|active)$/.test(name);
}

/** The registers of a build by name, or nothing for one that it lacks. */
export type Fields = (name: string) => Field | undefined;

/** Gives whether the link has room for them. */
function putTokens(fields: Fields, route: Route, tokens: readonly bigint[], isWriterKept: boolean): boolean {
  const { count, first, second, token, sent, held, taken } = registersOf(route);
  if (route.inner) {
    const slots = [fields(first), fields(second)];
    fields(count)?.writeNumber(tokens.length);
    tokens.forEach((token, at) => slots[at]?.write(token));
    return tokens.every((_, at) => slots[at]);
  }
  if (!isWriterKept) fields(sent)?.writeNumber(0);
  fields(taken)?.write(BigInt((fields(sent)?.readNumber() ?? 0) - tokens.length));
  if (tokens.length > 0) fields(token)?.write(tokens[tokens.length - 1]);
  if (tokens.length === CAPACITY) fields(held)?.write(tokens[0]);
  return true;
}

/**
 * The other registers have been copied by name. `read` gives those of the old form. Gives the first link that
 * has no room for its tokens.
 */
export function moveTokens(routes: readonly Route[], read: ReadRegister, fields: Fields): Route | undefined {
  return routes.find((route) => {
    const wasOuter = read(registersOf(route).taken) !== undefined;
    if (wasOuter && !route.inner) return false;
    const isWriterKept = read(registersOf(route).sent) !== undefined;
    return !putTokens(fields, route, tokensFrom(read, route), isWriterKept);
  });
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
  const crowded = moveTokens(routesIn(design.top), read, (name) => build.field(name));
  if (!crowded && expectation(build, closed)()) return;
  const fault = crowded
    ? `tokens wait at '${nameOf(crowded.reader)}', where the merged stages have no room for them`
    : 'its stages are in a state that they never reach when they are merged';
  throw errorAt(
    undefined,
    `the checkpoint does not fit this form of the design: ${fault}; restore it into the form that it was saved from, which can then be switched`,
  );
}
