// Streams value changes to a VCD file. A step compares limbs, and writes bytes straight into the buffer.

import type { Probe, TaskHost, TracedSignal } from '../task-interface.js';
import { header, identifier } from './header.js';
import { OutputFile } from './output-file.js';

const [ZERO, VECTOR, SPACE] = Buffer.from('0b ');

interface Channel {
  /** Its limbs in the probe. */
  readonly first: number;
  readonly end: number;
  readonly width: number;
  readonly real: boolean;
  /** Its identifier and a line end. */
  readonly tail: string;
}

export class VcdWriter {
  private readonly file: OutputFile;
  private probe?: Probe;
  private channels: readonly Channel[] = [];
  /** For each limb, its channel's number and its last value written. */
  private owners = new Int32Array(0);
  private previous = new Int32Array(0);
  private phase: 'new' | 'on' | 'off' = 'new';
  private stamped = -1;
  /** The time steps in a row that came before what is written. */
  private readonly missed = new Set<number>();

  /** `place` starts the message if writing fails. */
  constructor(
    private readonly host: TaskHost,
    private readonly path: string,
    place = '',
  ) {
    this.file = new OutputFile(path, place);
  }

  /** In bytes. */
  get size(): number {
    return this.file.size;
  }

  /** Writes the header. Strings are left out: VCD has no form for them. */
  declare(candidates: readonly TracedSignal[]): void {
    const signals = candidates.filter(({ type }) => type !== 'string');
    this.file.write(header(signals, this.host.timePrecision));
    const { limbs, offsets } = (this.probe = this.host.probe(signals));
    this.channels = signals.map(({ width, type }, index) => ({
      first: offsets[index],
      end: offsets[index] + Math.ceil(width / 32),
      width,
      real: type === 'real',
      tail: `${identifier(index)}\n`,
    }));
    this.previous = new Int32Array(limbs.length);
    this.owners = new Int32Array(limbs.length);
    this.channels.forEach(({ first, end }, index) => this.owners.fill(index, first, end));
  }

  /** Records the present time step: what changed, or with `all` every value. While not `on`, values are x. */
  step(on: boolean, all = false): void {
    if (this.host.now() < this.stamped) return this.wait();
    if (this.missed.size > 0) this.missed.clear();
    if (!on) {
      if (this.phase === 'on') this.turnOff();
      return;
    }
    const probe = this.probe!;
    probe.sample();
    if (this.phase === 'on' && !all) return this.writeChanges(probe.limbs);
    this.stamp();
    this.file.write({ new: '$dumpvars\n', off: '$dumpon\n', on: '$dumpall\n' }[this.phase]);
    for (const channel of this.channels) this.writeValue(channel, probe.limbs);
    this.file.write('$end\n');
    this.phase = 'on';
  }

  comment(text: string): void {
    this.file.write(`$comment ${text} $end\n`);
  }

  flush(): void {
    this.file.flush();
  }

  close(): void {
    if (this.phase === 'on' && this.host.now() > this.stamped) this.stamp();
    this.file.close();
  }

  /** A file cannot go back in time. One step is only a look at the past; a second is a new run from there. */
  private wait(): void {
    if (this.missed.size > 1 || this.missed.add(this.host.now()).size === 1) return;
    this.host.warn(
      `warning: the simulation has gone back in time; '${this.path}' goes on from #${this.stamped}`,
    );
  }

  private stamp(): void {
    const now = this.host.now();
    if (now !== this.stamped) this.file.write(`#${now}\n`);
    this.stamped = now;
  }

  private turnOff(): void {
    this.stamp();
    this.file.write('$dumpoff\n');
    for (const { real, width, tail } of this.channels) {
      this.file.write((real ? 'rNaN ' : width > 1 ? 'bx ' : 'x') + tail);
    }
    this.file.write('$end\n');
    this.phase = 'off';
  }

  private writeChanges(limbs: Int32Array): void {
    const { previous, owners, channels } = this;
    let changed = false;
    for (let limb = 0; limb < limbs.length; limb++) {
      if (limbs[limb] === previous[limb]) continue;
      if (!changed) this.stamp();
      changed = true;
      this.writeValue(channels[owners[limb]], limbs);
    }
  }

  private writeValue({ first, end, width, real, tail }: Channel, limbs: Int32Array): void {
    const { file, previous } = this;
    for (let limb = first; limb < end; limb++) previous[limb] = limbs[limb];
    if (real) return file.write(`r${new Float64Array(limbs.slice(first, end).buffer)[0]} ${tail}`);
    file.reserve(width + tail.length + 2);
    const { bytes } = file;
    let at = file.length;
    if (width === 1) {
      bytes[at++] = ZERO + limbs[first];
    } else {
      bytes[at++] = VECTOR;
      at = writeBinary(bytes, at, limbs, first, end);
      bytes[at++] = SPACE;
    }
    for (let index = 0; index < tail.length; index++) bytes[at++] = tail.charCodeAt(index);
    file.length = at;
  }
}

/** Writes digits without leading zeros from `start` on, and gives where they end. */
function writeBinary(bytes: Buffer, start: number, limbs: Int32Array, first: number, end: number): number {
  let top = end - 1;
  while (top > first && limbs[top] === 0) top--;
  let at = start;
  for (let limb = top; limb >= first; limb--) {
    const value = limbs[limb];
    for (let bit = limb === top ? 31 - Math.clz32(value | 1) : 31; bit >= 0; bit--) {
      bytes[at++] = ZERO + ((value >>> bit) & 1);
    }
  }
  return at;
}
