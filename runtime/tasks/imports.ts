// Calls of `import "DPI-C"` functions, which are bound to JavaScript functions.

import type { MemoryOperand, Operand, ValueOperand } from '../task-interface.js';
import type { Call, Datum, Task } from './call.js';
import { decodeUtf8, encodeUtf8 } from './conversions.js';

export type Imports = Readonly<Record<string, (...args: never[]) => unknown>>;

/** How an output or inout argument is passed. */
interface Box {
  value: unknown;
}

/** The widest integer that is passed as a number. */
const NUMBER_BITS = 32;

function wordsOf(memory: MemoryOperand): ValueOperand[] {
  return Array.from({ length: memory.depth }, (_, word) => ({
    kind: 'value',
    type: 'unsigned',
    width: memory.width,
    read: () => memory.read(word),
    write: (value) => memory.write(word, value),
  }));
}

function toJavaScript(call: Call, operand: Operand): unknown {
  if (operand.kind === 'memory') return wordsOf(operand).map((word) => toJavaScript(call, word));
  if (operand.kind !== 'value' || operand.type === 'string') return decodeUtf8(call.text(operand));
  return operand.type === 'real' || operand.width <= NUMBER_BITS ? call.real(operand) : call.integer(operand);
}

/** `role` names the value in a message. */
function fromJavaScript(call: Call, target: ValueOperand, value: unknown, role: string): Datum {
  if (target.type === 'string') {
    if (typeof value === 'string') return encodeUtf8(value);
  } else if (typeof value === 'bigint' || typeof value === 'boolean') {
    return BigInt(value);
  } else if (typeof value === 'number' && (target.type === 'real' || Number.isSafeInteger(value))) {
    return value;
  }
  const wanted =
    target.type === 'string' ? 'a string' : target.type === 'real' ? 'a number' : 'an exact integer';
  const found = typeof value === 'number' || value === undefined ? value : `of type ${typeof value}`;
  throw call.error(`${role} must be ${wanted}, and is ${found}`);
}

function copyOut(call: Call, operand: Operand, value: unknown, role: string): void {
  if (operand.kind === 'value') return call.store(operand, fromJavaScript(call, operand, value, role));
  if (operand.kind !== 'memory') return;
  if (!Array.isArray(value) || value.length !== operand.depth) {
    throw call.error(`${role} must be an array of ${operand.depth} elements`);
  }
  wordsOf(operand).forEach((word, index) => copyOut(call, word, value[index], `element ${index} of ${role}`));
}

/** The first operand has a letter for each of the others: `i` for an input, `o` or `b` for one that is written. */
export function importedTask(imports: Imports): Task {
  return (call) => {
    const { name, result } = call.site;
    const directions = call.string(0);
    const operands = call.operands.slice(1);
    return () => {
      const args = operands.map((operand, index) => {
        const value = toJavaScript(call, operand);
        return directions[index] === 'i' ? value : { value };
      });
      const invoke = (): unknown => {
        const bound = Object.hasOwn(imports, name) ? imports[name] : undefined;
        if (typeof bound === 'function') return bound(...(args as never[]));
        throw call.error("this imported function is not bound; pass it in the 'imports' option of load()");
      };
      const { host } = call.context;
      const boxes = args.filter((_, index) => directions[index] !== 'i') as Box[];
      const returned = host.intercept ? host.intercept(name, boxes, invoke) : invoke();
      if (returned instanceof Promise) throw call.error('an imported function cannot be asynchronous');
      operands.forEach((operand, index) => {
        if (directions[index] !== 'i')
          copyOut(call, operand, (args[index] as Box).value, `argument ${index + 1}`);
      });
      return result && fromJavaScript(call, result, returned, 'the result');
    };
  };
}
