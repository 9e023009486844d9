// A checkpoint file: a msgpack list of a name, the format's number, a checksum, and the compressed body.

import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Msgpack from 'msgpackr';
import { writeAtomically } from '../atomic-file.js';
import { fileFault, SluiceError } from '../errors.js';
import type { Snapshot } from '../snapshot.js';
import { decodeBody } from './decode.js';
import { encodeBody } from './encode.js';

const FORMAT = 1;

const NAME = 'sluice checkpoint';
/** Every format starts so, followed by its number as one byte. */
const MAGIC = Buffer.from([0x94, 0xa0 + NAME.length, ...Buffer.from(NAME)]);
/** Format 1 goes on with `bin 8` of SHA-256 and `bin 32` of the body. */
const CHECKSUM_AT = MAGIC.length + 3;
const LENGTH_AT = CHECKSUM_AT + 32 + 1;
const BODY_AT = LENGTH_AT + 4;
const MAX_BODY_BYTES = 2 ** 31 - 1;

/** These take time to load, which a run without checkpoints must not pay. */
function libraries(): {
  packr: Msgpack.Packr;
  zlib: typeof import('node:zlib');
  checksum(bytes: Buffer): Buffer;
} {
  const require = createRequire(import.meta.url);
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  // The usual build of msgpackr compiles a function for each shape of record that it reads.
  const { Packr } = require('msgpackr/index-no-eval') as typeof Msgpack;
  return {
    packr: new Packr({
      useRecords: false,
      variableMapSize: true,
      encodeUndefinedAsNil: true,
      structuredClone: false,
    }),
    zlib: require('node:zlib') as typeof import('node:zlib'),
    checksum: (bytes) => createHash('sha256').update(bytes).digest(),
  };
}

/** The file for a body in msgpack. */
export function seal(packed: Uint8Array): Buffer {
  const { zlib, checksum } = libraries();
  const body = zlib.deflateRawSync(packed, { level: 1 });
  const head = Buffer.concat([
    MAGIC,
    Buffer.of(FORMAT, 0xc4, 32),
    checksum(body),
    Buffer.of(0xc6, 0, 0, 0, 0),
  ]);
  head.writeUInt32BE(body.length, LENGTH_AT);
  return Buffer.concat([head, body]);
}

export function writeCheckpoint(path: string, snapshot: Snapshot): void {
  writeAtomically(path, seal(libraries().packr.pack(encodeBody(snapshot))));
}

/** A large file of another kind is refused without being read. */
function contentOf(path: string): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const start = Buffer.alloc(MAGIC.length);
    const head = start.subarray(0, readSync(descriptor, start, 0, start.length, null));
    if (!head.equals(MAGIC) || fstatSync(descriptor).size > MAX_BODY_BYTES) return head;
    return Buffer.concat([head, readFileSync(descriptor)]);
  } catch (error) {
    throw new SluiceError(`error: cannot read '${path}': ${fileFault(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readCheckpoint(path: string): Snapshot {
  const file = contentOf(path);
  const refusal = (why: string): SluiceError => new SluiceError(`${path}: error: ${why}`);
  if (file.length === 0) throw refusal('the file is empty, and so is no checkpoint');
  if (!MAGIC.subarray(0, file.length).equals(file.subarray(0, MAGIC.length)))
    throw refusal('this is not a Sluice checkpoint');
  const format = file[MAGIC.length];
  if (format > FORMAT)
    throw refusal(
      `this checkpoint has format ${format}, and this Sluice reads only up to ${FORMAT}; upgrade it`,
    );
  const length = file.length < BODY_AT ? Infinity : BODY_AT + file.readUInt32BE(LENGTH_AT);
  if (file.length < length)
    throw refusal(
      `the checkpoint is cut short: it has ${file.length}${length === Infinity ? '' : ` of its ${length}`} bytes`,
    );
  const { packr, zlib, checksum } = libraries();
  const body = file.subarray(BODY_AT);
  const expected = Buffer.concat([Buffer.of(FORMAT, 0xc4, 32), checksum(body), Buffer.of(0xc6)]);
  if (file.length > length || !expected.equals(file.subarray(MAGIC.length, LENGTH_AT)))
    throw refusal('the checkpoint is damaged: its checksum does not match');
  try {
    return decodeBody(packr.unpack(zlib.inflateRawSync(body, { maxOutputLength: MAX_BODY_BYTES })));
  } catch (error) {
    throw refusal(`the checkpoint is damaged: ${(error as Error).message.slice(0, 200)}`);
  }
}
