// `$readmemh`, `$readmemb`, `$writememh` and `$writememb`.

import { fileFault } from '../errors.js';
import type { MemoryOperand } from '../task-interface.js';
import { readTextFile } from '../text-file.js';
import type { Call, TaskTable } from './call.js';
import { ImageReader } from './image-reader.js';

/** An address is an index of the first dimension, and stands for `stride` words. */
export interface AddressRange {
  readonly low: number;
  readonly high: number;
  readonly stride: number;
}

export function addressRange(memory: MemoryOperand): AddressRange {
  const { left, right } = memory.dimensions[0];
  const [low, high] = [Math.min(left, right), Math.max(left, right)];
  return { low, high, stride: memory.depth / (high - low + 1) };
}

/** Walks the words between a call's start and finish addresses, which may descend. */
class Cursor {
  readonly start: number;
  readonly finish: number;
  private readonly range: AddressRange;
  private address: number;
  private inner = 0;

  constructor(call: Call) {
    const { low, high } = (this.range = addressRange(call.memory(1)));
    this.address = this.start = call.int(2, low);
    this.finish = call.int(3, high);
    for (const address of [this.start, this.finish]) {
      if (address < low || address > high) {
        throw call.error(`address ${address} is outside the array's ${low} to ${high}`);
      }
    }
  }

  get inside(): boolean {
    return (this.address - this.start) * (this.address - this.finish) <= 0;
  }

  moveTo(address: number): void {
    this.address = address;
    this.inner = 0;
  }

  /** Gives the current word's number, and moves on. */
  take(): number {
    const word = (this.address - this.range.low) * this.range.stride + this.inner;
    if (++this.inner === this.range.stride) this.moveTo(this.address + (this.finish < this.start ? -1 : 1));
    return word;
  }
}

function openImage(call: Call, radix: 2 | 16): ImageReader {
  const path = call.path(0);
  call.context.files.flush();
  try {
    return new ImageReader(
      path,
      readTextFile(path),
      radix,
      `read by ${call.site.name} at ${call.site.where}`,
    );
  } catch (error) {
    throw call.error(`cannot read '${path}': ${fileFault(error)}`);
  }
}

function addressName(address: bigint): string {
  return address < 2n ** 64n ? `@${address.toString(16)} (${address})` : 'this address';
}

function readImage(call: Call, reader: ImageReader): void {
  const memory = call.memory(1);
  const cursor = new Cursor(call);
  const limit = 1n << BigInt(memory.width);
  const addresses = `addresses ${cursor.start} to ${cursor.finish}`;
  const warnings = new Set<string>();
  const warn = (message: string): void => {
    if (!warnings.has(message)) call.context.host.warn(reader.describe('warning', message));
    warnings.add(message);
  };
  let token = reader.read();
  if (token === 'end') warn('this image holds no words');
  for (; token !== 'end'; token = reader.read()) {
    const { value } = reader;
    if (token === 'address') {
      // Bounds are signed and have 32 bits, also where they are written as 32'h8000_0000.
      cursor.moveTo(Number(value < 2n ** 32n ? BigInt.asIntN(32, value) : value));
      if (!cursor.inside) throw reader.error(`${addressName(value)} is outside ${addresses}`);
    } else if (!cursor.inside) {
      warn(`the words from here on do not fit in ${addresses}, and are left out`);
    } else {
      if (value >= limit) warn(`this word is cut to the array's ${memory.width} bits`);
      memory.write(cursor.take(), value < limit ? value : BigInt.asUintN(memory.width, value));
    }
  }
}

const WORDS_PER_COMMENT = 16;

function writeImage(call: Call, radix: 2 | 16): void {
  const { files, state } = call.context;
  const memory = call.memory(1);
  const cursor = new Cursor(call);
  const descriptor = files.open(call.path(0), 'w');
  const stream = descriptor && files.find(descriptor);
  if (!stream) throw call.error(`cannot write '${call.path(0)}': ${state.fileError.text}`);
  const digits = Math.ceil(memory.width / Math.log2(radix));
  for (let count = 0; cursor.inside; count++) {
    if (count % WORDS_PER_COMMENT === 0) stream.write(`// 0x${count.toString(16).padStart(8, '0')}\n`);
    stream.write(`${memory.read(cursor.take()).toString(radix).padStart(digits, '0')}\n`);
  }
  files.close(descriptor);
}

export const IMAGE_TASKS: TaskTable = {
  $readmemh: (call) => () => readImage(call, openImage(call, 16)),
  $readmemb: (call) => () => readImage(call, openImage(call, 2)),
  'memory.load': (call) => () =>
    readImage(call, new ImageReader('<image>', call.string(0), 16, call.site.scope)),
  $writememh: (call) => () => writeImage(call, 16),
  $writememb: (call) => () => writeImage(call, 2),
};
