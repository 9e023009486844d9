// Reads the fluid registers of a running design.

import type { Field } from '../../../runtime/field.js';
import type { Route, Terminal } from '../../lgraph/links.js';
import { joinPath } from '../../lgraph/traverse.js';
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

/** The oldest first. */
export function tokensIn(build: Build, { writer, reader }: Route): bigint[] {
  const read = (name: string): bigint => (build.field(name) as Field).read();
  const [{ token, sent }, { held, taken }] = [linkNames(nameOf(writer)), linkNames(nameOf(reader))];
  const count = occupancy(Number(read(sent)), Number(read(taken)));
  return [held, token].slice(CAPACITY - count).map(read);
}
