// The tasks that open, read and position files.

import type { MemoryOperand, ValueOperand } from '../task-interface.js';
import { isGiven, type Call, type Task, type TaskTable } from './call.js';
import { bitsFromText, encodeUtf8 } from './conversions.js';
import { addressRange } from './memory-image.js';
import { EOF, type Stream } from './stream.js';
import { readBytes, startText } from './text-input.js';

const NEWLINE = 10;
const ORIGINS = ['start', 'here', 'end'] as const;

function open(call: Call): number {
  if (!isGiven(call.operands[1])) return call.context.files.open(call.path(0));
  const mode = call.string(1);
  if (!/^[rwa]([bt]?\+?|\+[bt])$/.test(mode))
    throw call.error(`'${mode}' is not a mode such as r, w, a or r+`);
  return call.context.files.open(call.path(0), mode.replace(/[bt]/, ''));
}

function readLine(call: Call, stream: Stream): number {
  const target = call.variable(0);
  const most = target.type === 'string' ? Infinity : target.width >> 3;
  startText(call, stream);
  const line = readBytes(call, stream, most, undefined, NEWLINE);
  if (line) call.store(target, line);
  return line.length;
}

/** Fills a word from its top byte down, and gives the bytes read. Those that the file lacks keep their value. */
function readWord(call: Call, stream: Stream, word: Pick<ValueOperand, 'width' | 'read' | 'write'>): number {
  const size = Math.ceil(word.width / 8);
  const bytes = readBytes(call, stream, size);
  const missing = 8 * (size - bytes.length);
  const kept = missing ? BigInt.asUintN(missing, word.read()) : 0n;
  if (bytes) word.write(BigInt.asUintN(word.width, (bitsFromText(bytes) << BigInt(missing)) | kept));
  return bytes.length;
}

function readWords(call: Call, stream: Stream, memory: MemoryOperand): number {
  const { low, high, stride } = addressRange(memory);
  const start = call.int(2, low);
  if (start < low || start > high)
    throw call.error(`address ${start} is outside the array's ${low} to ${high}`);
  const first = (start - low) * stride;
  const end = first + call.int(3, memory.depth - first);
  if (end > memory.depth)
    call.warn(`the array has only ${memory.depth - first} words from address ${start} on`);
  let total = 0;
  for (let word = first; word < Math.min(end, memory.depth); word++) {
    const count = readWord(call, stream, {
      width: memory.width,
      read: () => memory.read(word),
      write: (value) => memory.write(word, value),
    });
    if (count === 0) break;
    total += count;
  }
  return total;
}

function readBinary(call: Call, stream: Stream): number {
  if (call.operands[0].kind === 'memory') return readWords(call, stream, call.operands[0]);
  return readWord(call, stream, call.variable(0));
}

function seek(call: Call, stream: Stream): number {
  const origin = ORIGINS[call.int(2)];
  return origin && stream.seek(call.int(1), origin) ? 0 : EOF;
}

function pushBack(call: Call, stream: Stream): number {
  if (call.int(0) === EOF) return EOF;
  stream.unget(call.int(0) & 255);
  return 0;
}

function putByte(call: Call, stream: Stream): number {
  stream.write(String.fromCharCode(call.int(0) & 255));
  return 0;
}

function lastError(call: Call): number {
  const { state, files } = call.context;
  // With 0, the design asks why `$fopen` failed. Any other descriptor that is not open is an error itself.
  if (call.int(0) !== 0 && !state.files.has(call.int(0) >>> 0)) files.find(call.int(0));
  const { code, text } = state.fileError;
  call.store(call.variable(1), encodeUtf8(text));
  return code;
}

/** A function on the file whose descriptor is at `index`. It gives `failure` if there is no such file. */
function onFile(
  index: number,
  use: 'readable' | 'writable' | undefined,
  failure: number,
  apply: (call: Call, stream: Stream) => number,
): Task {
  return (call) => () => {
    const stream = call.stream(index, use);
    return stream ? apply(call, stream) : failure;
  };
}

export const FILE_TASKS: TaskTable = {
  $fopen: (call) => () => open(call),
  $fclose: (call) => () => call.context.files.close(call.int(0)),
  $fflush: (call) => () => call.context.files.flush(isGiven(call.operands[0]) ? call.int(0) : undefined),
  $ferror: (call) => () => lastError(call),
  $fgetc: onFile(0, 'readable', EOF, (_, stream) => stream.get()),
  $ungetc: onFile(1, 'readable', EOF, pushBack),
  $fputc: onFile(1, 'writable', EOF, putByte),
  $fgets: onFile(1, 'readable', 0, readLine),
  $fread: onFile(1, 'readable', 0, readBinary),
  $feof: onFile(0, undefined, EOF, (_, stream) => Number(stream.file.ended)),
  $ftell: onFile(0, undefined, EOF, (_, stream) => stream.tell()),
  $fseek: onFile(0, undefined, EOF, seek),
  $rewind: onFile(0, undefined, EOF, (_, stream) => (stream.seek(0, 'start') ? 0 : EOF)),
};
