// Readers that take data of unknown shape from a file, and give it a type or throw.

export type Reader<T> = (data: unknown) => T;

export function need(holds: boolean, what: string): void {
  if (!holds) throw new Error(`expected ${what}`);
}

export function ofType<T>(type: string): Reader<T> {
  return (data) => {
    need(typeof data === type, `a ${type}`);
    return data as T;
  };
}

export const text = ofType<string>('string');
export const flag = ofType<boolean>('boolean');
export const real = ofType<number>('number');

export function integer(least: number, most = Number.MAX_SAFE_INTEGER): Reader<number> {
  return (data) => {
    if (Number.isInteger(data) && (data as number) >= least && (data as number) <= most)
      return data as number;
    throw new Error(`expected a whole number from ${least} to ${most}`);
  };
}

export const count = integer(0);

/** Hexadecimal digits, perhaps after a minus sign. */
export const big: Reader<bigint> = (data) => {
  const digits = text(data);
  need(/^-?[\da-f]+$/.test(digits), 'hexadecimal digits');
  return digits.startsWith('-') ? -BigInt(`0x${digits.slice(1)}`) : BigInt(`0x${digits}`);
};

export const bytes: Reader<Uint8Array> = (data) => {
  need(data instanceof Uint8Array, 'bytes');
  return data as Uint8Array;
};

export function oneOf<const T>(...choices: T[]): Reader<T> {
  return (data) => {
    if (choices.includes(data as T)) return data as T;
    throw new Error(`expected one of ${choices.join(', ')}`);
  };
}

export function optional<T>(read: Reader<T>): Reader<T | undefined> {
  return (data) => (data === null || data === undefined ? undefined : read(data));
}

export function list<T>(read: Reader<T>): Reader<T[]> {
  return (data) => {
    need(Array.isArray(data), 'a list');
    return (data as unknown[]).map((item) => read(item));
  };
}

export function tuple<T extends unknown[]>(...readers: { [K in keyof T]: Reader<T[K]> }): Reader<T> {
  return (data) => {
    need(Array.isArray(data), 'a list');
    return readers.map((read, index) => read((data as unknown[])[index])) as T;
  };
}

/** Gives a function that reads one field of a map, and names the field if that fails. */
export function fieldsOf(data: unknown): <T>(key: string, read: Reader<T>) => T {
  need(typeof data === 'object' && data !== null, 'a map');
  return (key, read) => {
    try {
      return read((data as Record<string, unknown>)[key]);
    } catch (error) {
      throw new Error(`in '${key}', ${(error as Error).message}`, { cause: error });
    }
  };
}
