// Turns the memories of a module into storage, reads and stores.

import type { NodeId, StorageId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { LIMITS } from '../../support/limits.js';
import type { Cell, Draft, Flop } from './cell.js';
import { blend } from './logic-cells.js';
import { packedPorts, separatePorts } from './memory-ports.js';
import type { MemoryPorts, ReadPort, WritePort } from './memory-ports.js';
import type { NetlistMemory } from './netlist.js';
import { netlistError } from './places.js';
import { edgeOf, withAsyncLoad, withSyncLoad } from './state-cells.js';

export function isMemoryCell(type: string): boolean {
  return /^\$mem(rd|wr|init)?(_v2)?$/.test(type);
}

/** A negative offset wraps with the address; below a positive one, the address must not wrap into the memory. */
function wordAt(logic: Logic, address: NodeId, offset: number): NodeId {
  if (offset === 0) return address;
  const width = offset < 0 ? logic.width(address) : Math.max(logic.width(address) + 1, 32);
  return logic.binary('sub', logic.resize(address, width), logic.constant(width, offset));
}

function sameAddress(logic: Logic, a: NodeId, b: NodeId): NodeId {
  const width = Math.max(logic.width(a), logic.width(b));
  return logic.binary('eq', logic.resize(a, width), logic.resize(b, width));
}

function addRead(draft: Draft, port: ReadPort, stored: NodeId, writes: readonly WritePort[]): void {
  const { logic } = draft;
  if (!port.register) return draft.nets.drive(port.data, stored);
  const { clock, enable, sees, resets } = port.register;
  let value = stored;
  for (const write of writes) {
    if (!sees(write.number) || write.clock.signal !== clock.signal || write.clock.high !== clock.high)
      continue;
    const written = blend(logic, value, write.value, write.mask);
    value = logic.mux(sameAddress(logic, port.address, write.address), written, value);
  }
  let flop: Flop = { bits: port.data, triggers: [edgeOf(clock)], enable, value };
  if (resets) {
    flop = withSyncLoad(logic, flop, resets.sync, resets.syncValue, resets.gated);
    flop = withAsyncLoad(logic, flop, { signal: resets.async, high: true }, resets.asyncValue);
    draft.initialize(port.data, resets.init);
  }
  draft.flops.push(flop);
}

/** One call with the contents as text, since a write for each word would make a ROM a huge piece of code. */
function addImage(draft: Draft, place: StorageId, size: number, image: readonly bigint[]): void {
  const words = Object.keys(image)
    .map(Number)
    .map((word) => (word - 1 in image ? '' : `@${word.toString(16)} `) + image[word].toString(16));
  const args = [
    { kind: 'text', text: words.join(' ') },
    { kind: 'memory', place, dimensions: [{ left: 0, right: size - 1 }] },
  ] as const;
  const call = { name: 'memory.load', args, scope: '', timeUnit: 0 };
  draft.processes.push({ start: 'setup', code: [{ kind: 'call', call }], order: [draft.processes.length] });
}

function addMemory(draft: Draft, memory: NetlistMemory, portsOf: () => MemoryPorts): void {
  const { logic } = draft;
  const { name, width, size, offset } = memory;
  if (width < 1 || size < 1 || width > LIMITS.width || Math.max(width / 8, 1) * size > LIMITS.stateBytes) {
    const bounds = `a word has 1 to ${LIMITS.width} bits, and a memory 1 to ${LIMITS.stateBytes} bytes`;
    throw netlistError(
      draft.module,
      memory,
      `a memory of ${size} words of ${width} bits is not supported: ${bounds}`,
    );
  }
  const { reads, writes, image } = portsOf();
  const storage = draft.addStorage({ name, kind: 'memory', width, depth: size });
  for (const port of reads) {
    addRead(
      draft,
      port,
      logic.add({ op: 'read', width, args: [wordAt(logic, port.address, offset)], storage }),
      writes,
    );
  }
  for (const { clock, address, value, mask } of writes) {
    const enable = logic.not(logic.equals(mask, 0));
    draft.stores.push({
      storage,
      address: wordAt(logic, address, offset),
      value,
      mask,
      enable,
      triggers: [edgeOf(clock)],
    });
  }
  if (image.length > 0) addImage(draft, storage, size, image);
  if (name.startsWith('$')) return;
  const dimensions = [{ left: offset, right: offset + size - 1 }];
  draft.signals.push({ name, width, type: 'unsigned', dimensions, memory: storage });
}

export function addMemories(draft: Draft, cells: readonly Cell[]): void {
  const portCells = new Map(draft.module.memories.map(({ name }): [string, Cell[]] => [name, []]));
  for (const cell of cells) {
    const name = cell.parameter('MEMID').replace(/^\\/, '');
    if (/^\$mem(_v2)?$/.test(cell.source.type)) {
      const [width, size, offset] = ['WIDTH', 'SIZE', 'OFFSET'].map((parameter) => cell.number(parameter));
      const memory = { name, attributes: cell.source.attributes, width, size, offset };
      addMemory(draft, memory, () => packedPorts(cell, memory));
    } else if (!portCells.get(name)?.push(cell)) {
      throw cell.error(`there is no memory '${name}'`);
    }
  }
  for (const memory of draft.module.memories) {
    addMemory(draft, memory, () => separatePorts(portCells.get(memory.name)!, memory));
  }
}
