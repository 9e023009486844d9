// The state that a device or a testbench declares, in a form that holds only data and that msgpack has types for.

import { SluiceError } from './errors.js';

/** A list starts with a tag that says what it stands for. */
export type PlainData = null | boolean | number | string | Uint8Array | readonly PlainData[];

const MAX_DEPTH = 200;

const TYPED_ARRAYS = new Map<string, new (buffer: ArrayBuffer) => ArrayBufferView>(
  [
    ...[Uint8Array, Uint8ClampedArray, Uint16Array, Uint32Array, BigUint64Array],
    ...[Int8Array, Int16Array, Int32Array, BigInt64Array, Float32Array, Float64Array],
  ].map((type) => [type.name, type]),
);

/** Makes a deep copy. `owner` names the state in a message. */
export function toPlain(value: unknown, owner: string, depth = 0): PlainData {
  const refuse = (what: string): never => {
    throw new SluiceError(`error: the state of '${owner}' must be plain data, but has ${what}`);
  };
  if (depth > MAX_DEPTH) refuse(`a cycle, or more than ${MAX_DEPTH} levels`);
  if (value === undefined) return ['undefined'];
  if (typeof value === 'bigint') return ['bigint', value.toString(16)];
  if (Object.is(value, -0)) return ['-0'];
  if (value === null || typeof value === 'boolean' || typeof value === 'number') return value;
  if (typeof value === 'string') {
    return /\p{Surrogate}/u.test(value) ? ['utf16', new Uint8Array(Buffer.from(value, 'utf16le'))] : value;
  }
  if (typeof value !== 'object') return refuse(`a ${typeof value}`);
  const tagged = (tag: string, items: Iterable<unknown>): PlainData =>
    [tag as PlainData].concat(Array.from(items, (item) => toPlain(item, owner, depth + 1)));
  if (Array.isArray(value)) return tagged('array', value);
  if (value instanceof Set) return tagged('set', value);
  if (value instanceof Map) return tagged('map', [...value].flat());
  const type = (Object.getPrototypeOf(value) as object | null)?.constructor.name ?? 'Object';
  if (ArrayBuffer.isView(value) && (type === 'Buffer' || TYPED_ARRAYS.has(type)))
    return [type, new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()];
  return type === 'Object'
    ? tagged('object', Object.entries(value).flat())
    : refuse(`an object of class ${type}`);
}

function pairsOf(items: readonly unknown[]): [unknown, unknown][] {
  return Array.from({ length: items.length >> 1 }, (_, pair) => [items[2 * pair], items[2 * pair + 1]]);
}

/** Throws if `toPlain` did not make the data. */
export function fromPlain(data: unknown, depth = 0): unknown {
  if (data === null || ['boolean', 'number', 'string'].includes(typeof data)) return data;
  if (!Array.isArray(data) || depth > MAX_DEPTH) throw new TypeError('not plain data');
  const [tag, first] = data as unknown[];
  const items = (): unknown[] => data.slice(1).map((item) => fromPlain(item, depth + 1));
  if (tag === 'undefined') return undefined;
  if (tag === '-0') return -0;
  if (tag === 'array') return items();
  if (tag === 'set') return new Set(items());
  if (tag === 'map') return new Map(pairsOf(items()));
  if (tag === 'object') return Object.fromEntries(pairsOf(items()));
  if (tag === 'bigint' && typeof first === 'string')
    return first.startsWith('-') ? -BigInt(`0x${first.slice(1)}`) : BigInt(`0x${first}`);
  if (!(first instanceof Uint8Array)) throw new TypeError('not plain data');
  if (tag === 'utf16') return Buffer.from(first).toString('utf16le');
  if (tag === 'Buffer') return Buffer.from(first);
  const type = TYPED_ARRAYS.get(tag as string);
  if (!type) throw new TypeError('not plain data');
  return new type(new Uint8Array(first).buffer);
}

/** About the memory that it takes. */
export function plainBytes(data: PlainData): number {
  if (typeof data === 'string' || data instanceof Uint8Array) return 24 + data.length;
  return Array.isArray(data) ? data.reduce((sum: number, item: PlainData) => sum + plainBytes(item), 32) : 8;
}
