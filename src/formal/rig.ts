// A circuit in the simulator, driven a cycle at a time in just the way that its formula describes.

import { createHash } from 'node:crypto';
import type { Field } from '../../runtime/field.js';
import { recipeFor } from '../api/recipe.js';
import { Session } from '../api/session.js';
import { Simulator } from '../api/simulation.js';
import type { Graph, Port, Storage } from '../lgraph/graph.js';
import { errorAt } from '../support/diagnostics.js';
import type { Contents } from './formula/terms.js';
import { quieted } from './quiet.js';

/** How the inputs of a circuit move. */
export interface Drive {
  /** One clock rises and falls in each cycle. Of several, each takes any level in the middle of a cycle. */
  readonly clocks: readonly string[];
  /** Inputs that never change. */
  readonly constants: ReadonlyMap<string, bigint>;
  /** Inputs that are held for some cycles before the first, while the free ones are 0. */
  readonly reset?: { readonly levels: ReadonlyMap<string, bigint>; readonly cycles: number };
}

/** The inputs of one cycle, by name. Those that are not listed are 0. */
export type Inputs = ReadonlyMap<string, bigint>;

/** An input that nothing reads. The simulator drives it, so that time passes in a trace. */
const TICK = '$tick';
const HALF_PERIOD = 5;
/** The words of a memory that may start unlike its last. A formula lists each. */
const MAX_FIRST_WORDS = 2 ** 22;

/** The simulator keeps an input as storage. This name for it is one that the circuit's own storage cannot have. */
export function inputField(name: string): string {
  return `$input ${name}`;
}

export function freeInputs({ inputs }: Graph, { clocks, constants }: Drive): Port[] {
  return inputs.filter(({ name }) => !constants.has(name) && (clocks.length > 1 || name !== clocks[0]));
}

export class Rig {
  readonly simulation: Simulator;
  private readonly session: Session;
  private readonly fields = new Map<string, Field>();
  private readonly data: readonly Port[];
  private readonly first: Int32Array;

  /** Runs time 0 and the reset. With `vcd`, all is traced to that file. */
  constructor(
    graph: Graph,
    private readonly drive: Drive,
    private readonly vcd?: string,
  ) {
    const inputs = graph.inputs.map((port) => ({ ...port, name: inputField(port.name) }));
    const top = { ...quieted(graph), inputs: [...inputs, { name: TICK, width: 1 }] };
    const options = { clock: TICK, onOutput: (): void => {}, onWarning: (): void => {} };
    this.session = new Session(recipeFor({ top, timescale: { unit: -9, precision: -9 } }, options), options);
    this.simulation = new Simulator(this.session);
    this.data = freeInputs(graph, drive).filter(({ name }) => !drive.clocks.includes(name));

    const { constants, reset, clocks } = drive;
    for (const [name, value] of [...constants, ...(reset?.levels ?? [])])
      this.field(inputField(name)).write(value);
    this.session.start();
    if (this.simulation.failures.length > 0 || this.simulation.finished)
      throw errorAt(
        undefined,
        `the design fails or finishes at time 0\n${this.simulation.failures.join('\n')}`.trim(),
      );
    if (vcd !== undefined) this.simulation.trace(vcd);
    for (let cycle = 0; reset && cycle < reset.cycles; cycle++) {
      for (const level of clocks.length > 1 ? [1n, 0n] : [0n])
        this.cycle(new Map([...reset.levels, ...clocks.map((name) => [name, level] as const)]));
    }
    this.first = this.session.build.machine.state.limbs.slice();
  }

  field(name: string): Field {
    const field = this.fields.get(name) ?? (this.session.build.field(name) as Field);
    this.fields.set(name, field);
    return field;
  }

  contents({ name, loc }: Storage): Contents {
    const field = this.field(name);
    const fill = field.read(field.depth - 1);
    const words = new Map<bigint, bigint>();
    const hash = createHash('sha256').update(`${fill}`);
    for (let address = 0; address < field.depth; address++) {
      const word = field.read(address);
      if (word === fill) continue;
      if (words.size === MAX_FIRST_WORDS)
        throw errorAt(
          loc,
          `'${name}' has contents in over ${MAX_FIRST_WORDS} words, which is more than a formula holds`,
        );
      words.set(BigInt(address), word);
      hash.update(` ${address}:${word}`);
    }
    return { digest: hash.digest('base64'), fill, words };
  }

  /** Goes back to the state before the first cycle. */
  rewind(): void {
    this.session.build.machine.state.limbs.set(this.first);
  }

  /** `look` is called before and after the first edge. If it returns true, the cycle ends there, and so does this. */
  cycle(inputs: Inputs, look: (afterEdge: boolean) => boolean = () => false): boolean {
    const { clocks } = this.drive;
    for (const { name } of this.data) this.field(inputField(name)).write(inputs.get(name) ?? 0n);
    this.session.react();
    if (look(false)) return true;
    this.pause();
    for (const name of clocks)
      this.field(inputField(name)).write(clocks.length === 1 ? 1n : (inputs.get(name) ?? 0n));
    this.session.react();
    if (clocks.length > 0 && look(true)) return true;
    this.pause();
    if (clocks.length !== 1) return false;
    this.field(inputField(clocks[0])).write(0n);
    this.session.react();
    return false;
  }

  close(): void {
    this.pause();
    this.simulation.close();
  }

  private pause(): void {
    if (this.vcd !== undefined) this.simulation.run({ time: this.simulation.time + HALF_PERIOD });
  }
}
