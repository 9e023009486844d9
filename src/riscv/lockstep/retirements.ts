// Reads what a retirement port reports in a cycle, through one probe.

import { Field } from '../../../runtime/field.js';
import type { Derive } from '../../api/build.js';
import type { Session } from '../../api/session.js';
import { labelOf } from '../../api/targets.js';
import { operandCells } from '../../schedule/plan/layout.js';
import type { Port, PortField } from './port.js';

/** Bit `i` of `mask` says that byte `i` of `data` goes to `address + i`. */
export interface Write {
  readonly address: bigint;
  readonly mask: bigint;
  readonly data: bigint;
}

/** What the core says of one instruction. What its port lacks is `undefined`. */
export interface Retirement {
  readonly cycle: number;
  readonly order: bigint | undefined;
  readonly pc: bigint;
  readonly next: bigint | undefined;
  readonly word: number | undefined;
  readonly trapped: boolean | undefined;
  /** It is the first of a handler. */
  readonly interrupted: boolean;
  readonly rd: number;
  readonly value: bigint;
  /** The registers that it read, where they are not x0. */
  readonly reads: readonly (readonly [register: number, value: bigint])[];
  /** Its mask is 0 if nothing was stored. */
  readonly write: Write | undefined;
}

const NO_WRITE: Write = { address: 0n, mask: 0n, data: 0n };

type Lane = Readonly<
  Partial<Record<PortField, Field>> & Record<'valid' | 'pc_rdata' | 'rd_addr' | 'rd_wdata', Field>
>;

/** The same write, from its first byte on, with 0 in the bytes that it leaves alone. */
function writeOf(addressField: Field, maskField: Field, dataField: Field): Write {
  if (maskField.readNumber() === 0) return NO_WRITE;
  let [address, mask, data] = [addressField.read(), maskField.read(), dataField.read()];
  let skipped = 0n;
  for (; (mask & 1n) === 0n; mask >>= 1n) skipped++;
  // A bus often gives the byte's own address along with the lanes of a whole word.
  if (address % BigInt(maskField.width) !== skipped) address += skipped;
  let kept = 0n;
  for (let byte = 0n; mask >> byte !== 0n; byte++) if ((mask >> byte) & 1n) kept |= 0xffn << (8n * byte);
  data = (data >> (8n * skipped)) & kept;
  return { address, mask, data };
}

function retirementIn(lane: Lane, cycle: number): Retirement {
  const { mem_addr, mem_wmask, mem_wdata, rs1_addr, rs1_rdata, rs2_addr, rs2_rdata } = lane;
  const reads: [number, bigint][] = [];
  if (rs1_rdata && rs1_addr?.readNumber()) reads.push([rs1_addr.readNumber(), rs1_rdata.read()]);
  if (rs2_rdata && rs2_addr?.readNumber()) reads.push([rs2_addr.readNumber(), rs2_rdata.read()]);
  return {
    cycle,
    order: lane.order?.read(),
    pc: lane.pc_rdata.read(),
    next: lane.pc_wdata?.read(),
    word: lane.insn?.readNumber(),
    trapped: lane.trap && lane.trap.readNumber() !== 0,
    interrupted: Boolean(lane.intr?.readNumber()),
    rd: lane.rd_addr.readNumber(),
    value: lane.rd_wdata.read(),
    reads,
    write: mem_addr && mem_wmask && mem_wdata && writeOf(mem_addr, mem_wmask, mem_wdata),
  };
}

/** Gives a function that lists the instructions that retire at the next edge. */
export function readerOf(port: Port, session: Session): (cycle: number) => Retirement[] {
  const sources = [...port.sources];
  const parts = Array.from({ length: port.lanes }, (_, lane) =>
    sources.map(([field, source], index) => {
      const stride = source.width / port.lanes;
      return { lane, field, index, offset: lane * stride, width: field === 'insn' ? 32 : stride };
    }),
  ).flat();
  const derive: Derive = (values, logic) => {
    let end = 0;
    const whole = sources.map(([, source]) =>
      source.valueOf(values.slice(end, (end += source.targets.length)), logic),
    );
    return parts.map(({ index, offset, width }) => logic.slice(whole[index], offset, width));
  };
  const { run, scratch } = session.build.probe(
    sources.flatMap(([, { targets }]) => targets.map((target) => session.locate(labelOf(target)))),
    derive,
  );
  const cells = operandCells(parts.map(({ width }) => width));
  const lanes = Array.from({ length: port.lanes }, (): Partial<Record<PortField, Field>> => ({}));
  parts.forEach(({ lane, field }, index) => (lanes[lane][field] = new Field(scratch, cells[index])));
  return (cycle) => {
    run();
    const retired: Retirement[] = [];
    for (const lane of lanes as Lane[]) if (lane.valid.readNumber()) retired.push(retirementIn(lane, cycle));
    return retired;
  };
}
