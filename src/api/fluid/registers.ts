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

/** Gives a register by its hierarchical name, or nothing if there is none. */
export type Registers<Register = Pick<Field, 'read' | 'readNumber'>> = (name: string) => Register | undefined;

/** The registers that may hold a route's tokens, in one form of the design or another. */
export function registersOf<Register>(
  { writer, reader }: Route,
  registers: Registers<Register>,
): Record<keyof ReturnType<typeof linkNames> | keyof ReturnType<typeof bufferNames>, Register | undefined> {
  const [{ token, sent }, { held, taken }] = [linkNames(nameOf(writer)), linkNames(nameOf(reader))];
  const { count, first, second } = bufferNames(nameOf(reader));
  return {
    token: registers(token),
    sent: registers(sent),
    held: registers(held),
    taken: registers(taken),
    count: registers(count),
    first: registers(first),
    second: registers(second),
  };
}

/** Reads a route's tokens, the oldest first. The registers may be those of any form of the design, merged or not. */
export function tokenReader(route: Route, registers: Registers): () => bigint[] {
  const { count, first, second, token, sent, held, taken } = registersOf(route, registers);
  const [one, two] = taken ? [[token], [held, token]] : [[first], [first, second]];
  return () => {
    const waiting = sent && taken ? occupancy(sent.readNumber(), taken.readNumber()) : count?.readNumber();
    return waiting ? (waiting < CAPACITY ? one : two).map((register) => register?.read() ?? 0n) : [];
  };
}

/** Gives a register's value by its hierarchical name, or nothing if there is no such register. */
export type ReadRegister = (name: string) => bigint | undefined;

export function registersFrom(read: ReadRegister): Registers {
  return (name) => {
    const value = read(name);
    return value === undefined
      ? undefined
      : { read: (): bigint => value, readNumber: (): number => Number(value) };
  };
}

export function tokensFrom(read: ReadRegister, route: Route): bigint[] {
  return tokenReader(route, registersFrom(read))();
}

export function tokensIn(build: Build, route: Route): bigint[] {
  return tokenReader(route, (name) => build.field(name))();
}
