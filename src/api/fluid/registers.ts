// Reads the fluid registers of a running design.

import type { Field } from '../../../runtime/field.js';
import type { Route, Terminal } from '../../lgraph/links.js';
import { joinPath } from '../../lgraph/traverse.js';
import { bufferNames } from '../../passes/fluid/merge/names.js';
import { CAPACITY, linkNames, occupancy } from '../../passes/fluid/register.js';
import type { Build } from '../build.js';
import type { Session } from '../session.js';

/** Reads a narrow register by its hierarchical name, in whichever build is running. */
export function registerReader(session: Session, name: string): () => number {
  let access: { readonly build: Build; readonly field: Field } | undefined;
  return () => {
    const { build } = session;
    if (access?.build !== build) access = { build, field: build.field(name) as Field };
    return access.field.readNumber();
  };
}

export function nameOf({ path, port }: Terminal): string {
  return joinPath(path, port.name);
}

/** Gives a register's value by its hierarchical name, or nothing if there is no such register. */
export type ReadRegister = (name: string) => bigint | undefined;

type RouteNames = ReturnType<typeof linkNames> & ReturnType<typeof bufferNames>;

const known = new WeakMap<Route, RouteNames>();

/** The registers that may hold a route's tokens, in one form of the design or another. */
export function registersOf(route: Route): RouteNames {
  let names = known.get(route);
  if (!names) {
    const [writer, reader] = [nameOf(route.writer), nameOf(route.reader)];
    const { token, sent } = linkNames(writer);
    known.set(route, (names = { ...linkNames(reader), ...bufferNames(reader), token, sent }));
  }
  return names;
}

/** The oldest first. The registers may be those of any form of the design, merged or not. */
export function tokensFrom(read: ReadRegister, route: Route): bigint[] {
  const { count, first, second, token, sent, held, taken } = registersOf(route);
  const takenCount = read(taken);
  const names =
    takenCount === undefined
      ? [first, second].slice(0, Number(read(count) ?? 0n))
      : [held, token].slice(CAPACITY - occupancy(Number(read(sent) ?? takenCount), Number(takenCount)));
  return names.map((name) => read(name) ?? 0n);
}

export function tokensIn(build: Build, route: Route): bigint[] {
  return tokensFrom((name) => build.field(name)?.read(), route);
}
