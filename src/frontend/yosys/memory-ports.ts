// One description of a memory's ports, from either form: a `$mem_v2` cell, or a cell for each port.

import type { NodeId } from '../../lgraph/graph.js';
import type { Cell } from './cell.js';
import { valueOf, type Bit, type NetlistMemory } from './netlist.js';
import type { Control } from './state-cells.js';

/** What a clocked read port has beside its address. */
export interface ReadRegister {
  readonly clock: Control;
  readonly enable: NodeId;
  /** Whether it sees what the write port with this number writes on the same edge. */
  sees(port: number): boolean;
  readonly resets?: {
    readonly sync: NodeId;
    readonly syncValue: NodeId;
    /** The synchronous reset acts only while the port is enabled. */
    readonly gated: boolean;
    readonly async: NodeId;
    readonly asyncValue: NodeId;
    readonly init: string;
  };
}

export interface ReadPort {
  readonly address: NodeId;
  readonly data: readonly Bit[];
  readonly register?: ReadRegister;
}

export interface WritePort {
  /** Of two writes to the same bits, the higher number wins. */
  readonly number: number;
  readonly clock: Control;
  readonly address: NodeId;
  readonly value: NodeId;
  readonly mask: NodeId;
}

export interface MemoryPorts {
  readonly reads: ReadPort[];
  readonly writes: WritePort[];
  /** First values, by word from 0, with holes. A `Map` could not hold those of a large memory. */
  readonly image: bigint[];
}

/** One word of a port cell or of a whole memory's cell. `prefix` starts the names of its ports and parameters. */
interface Lane {
  readonly cell: Cell;
  readonly prefix: string;
  readonly width: number;
  /** Which word of the data it is, and which bit of the controls it has. */
  readonly word: number;
  readonly control: number;
  readonly address: NodeId;
}

function clockOf({ cell, prefix, control }: Lane): Control | undefined {
  if (!cell.flag(`${prefix}CLK_ENABLE`, control)) return undefined;
  return { signal: cell.part(`${prefix}CLK`, control, 1), high: cell.flag(`${prefix}CLK_POLARITY`, control) };
}

function resetsOf({ cell, prefix, width, word, control }: Lane): ReadRegister['resets'] {
  return {
    sync: cell.part(`${prefix}SRST`, control, 1),
    syncValue: cell.constant(`${prefix}SRST_VALUE`, width, word),
    gated: cell.flag(`${prefix}CE_OVER_SRST`, control),
    async: cell.part(`${prefix}ARST`, control, 1),
    asyncValue: cell.constant(`${prefix}ARST_VALUE`, width, word),
    init: cell.digits(`${prefix}INIT_VALUE`, word * width, width),
  };
}

function readPort(lane: Lane): ReadPort {
  const { cell, prefix, width, word, control, address } = lane;
  const data = cell.bits(`${prefix}DATA`).slice(word * width, (word + 1) * width);
  const clock = clockOf(lane);
  if (!clock) return { address, data };
  const modern = cell.source.type.endsWith('_v2');
  const first = prefix ? control * cell.number('WR_PORTS') : 0;
  const sees = (port: number): boolean =>
    modern
      ? cell.flag(`${prefix}TRANSPARENCY_MASK`, first + port)
      : cell.flag(`${prefix}TRANSPARENT`, control);
  const enable = cell.part(`${prefix}EN`, control, 1);
  return { address, data, register: { clock, enable, sees, resets: modern ? resetsOf(lane) : undefined } };
}

function writePort(lane: Lane, number: number): WritePort {
  const { cell, prefix, width, word, address } = lane;
  const clock = clockOf(lane);
  if (!clock)
    throw cell.error("a memory write port without a clock is not supported; run 'memory_map' in Yosys");
  cell.bits(`${prefix}EN`, cell.width(`${prefix}DATA`));
  const [value, mask] = ['DATA', 'EN'].map((port) => cell.part(prefix + port, word, width));
  return { number, clock, address, value, mask };
}

/** The ports of a `$mem` or `$mem_v2`. */
export function packedPorts(cell: Cell, { width, size }: NetlistMemory): MemoryPorts {
  const lanes = (prefix: string): Lane[] => {
    const [count, addressBits] = [cell.number(`${prefix}PORTS`), cell.number('ABITS')];
    cell.bits(`${prefix}DATA`, count * width);
    cell.bits(`${prefix}ADDR`, count * addressBits);
    return Array.from({ length: count }, (_, word) => {
      return {
        cell,
        prefix,
        width,
        word,
        control: word,
        address: cell.part(`${prefix}ADDR`, word, addressBits),
      };
    });
  };
  const image: bigint[] = [];
  for (let word = 0; word < Math.min(size, cell.parameter('INIT').length / width); word++) {
    const digits = cell.digits('INIT', word * width, width);
    if (/[01]/.test(digits)) image[word] = valueOf(digits);
  }
  return { reads: lanes('RD_').map(readPort), writes: lanes('WR_').map(writePort), image };
}

function wordsIn(cell: Cell, width: number): number {
  const words = cell.width('DATA') / width;
  if (!Number.isInteger(words)) throw cell.error(`its data is not a whole number of ${width}-bit words`);
  return words;
}

/** A wide port moves several neighbouring words, from an address whose low bits are 0. */
function lanesOf(cell: Cell, width: number): Lane[] {
  const { logic } = cell;
  const base = cell.input('ADDR');
  return Array.from({ length: wordsIn(cell, width) }, (_, word) => {
    const address = logic.binary('or', base, logic.constant(logic.width(base), word));
    return { cell, prefix: '', width, word, control: 0, address };
  });
}

function initialize(image: bigint[], cell: Cell, { width, size, offset }: NetlistMemory): void {
  const constant = (bits: readonly Bit[]): bigint => {
    if (bits.some((bit) => typeof bit === 'number'))
      throw cell.error("a memory's first values must be constants");
    return valueOf(bits.toReversed().join(''));
  };
  const address = constant(cell.bits('ADDR'));
  const first = Number(BigInt.asUintN(Math.max(cell.width('ADDR'), 1), address - BigInt(offset)));
  const mask = cell.has('EN') ? constant(cell.bits('EN', width)) : -1n;
  for (let index = 0; index < Math.min(wordsIn(cell, width), size - first); index++) {
    const value = constant(cell.bits('DATA').slice(index * width, (index + 1) * width));
    image[first + index] = ((image[first + index] ?? 0n) & ~mask) | (value & mask);
  }
}

/** The ports of a memory that has a `$memrd`, `$memwr` or `$meminit` cell for each. */
export function separatePorts(cells: readonly Cell[], memory: NetlistMemory): MemoryPorts {
  const numberOf = (cell: Cell): number =>
    cell.number(cell.source.type === '$memwr_v2' ? 'PORTID' : 'PRIORITY');
  const ofType = (type: string): Cell[] => cells.filter(({ source }) => source.type.startsWith(type));
  const ordered = (type: string): Cell[] => ofType(type).sort((a, b) => numberOf(a) - numberOf(b));
  const image: bigint[] = [];
  for (const cell of ordered('$meminit')) initialize(image, cell, memory);
  const reads = ofType('$memrd').flatMap((cell) => lanesOf(cell, memory.width).map(readPort));
  const writes = ordered('$memwr').flatMap((cell) =>
    lanesOf(cell, memory.width).map((lane) => writePort(lane, numberOf(cell))),
  );
  return { reads, writes, image };
}
