// One build of a design, ready to run: its model, its state, its engine and its bound tasks.

import { Field } from './field.js';
import {
  Header,
  type Engine,
  type EngineHost,
  type Model,
  type Site,
  type SiteOperand,
  type Watcher,
} from './model.js';
import { placementsOf, type Block, type Cell } from './state.js';
import type { Operand, TaskSite, ValueOperand } from './task-interface.js';

export interface MachineHost {
  bind(site: TaskSite): () => void;
  readonly watch: Watcher;
}

export class Machine {
  readonly state: Block;
  readonly engine: Engine;
  /** For each site, its bound task in each instance that has called it. */
  private readonly bound: Map<number, () => void>[];
  private prefixes: Map<number, string> | undefined;

  constructor(
    readonly model: Model,
    makeEngine: (host: EngineHost) => Engine,
    private readonly host: MachineHost,
  ) {
    this.bound = model.sites.map(() => new Map<number, () => void>());
    this.engine = makeEngine({ task: (site, base) => this.task(site, base), watch: host.watch });
    this.state = this.engine.state;
  }

  /** In ticks. */
  get time(): number {
    const { limbs } = this.state;
    const low = limbs[Header.time] >>> 0;
    const high = limbs[Header.time + 1] >>> 0;
    return high === 0 ? low : high * 2 ** 32 + low;
  }

  set time(ticks: number) {
    const { limbs } = this.state;
    limbs[Header.time] = ticks;
    limbs[Header.time + 1] = ticks < 2 ** 32 ? 0 : Math.floor(ticks / 2 ** 32);
  }

  /** The first limb of each stage names a mode of the tuned code that last ran it, which may have been another's. */
  forgetModes(): void {
    for (const { base } of placementsOf(this.model.layout)) if (base > 0) this.state.limbs[base] = 0;
  }

  task(site: number, base: number): void {
    let call = this.bound[site].get(base);
    if (!call) this.bound[site].set(base, (call = this.host.bind(this.siteIn(this.model.sites[site], base))));
    call();
  }

  private siteIn(site: Site, base: number): TaskSite {
    this.prefixes ??= new Map(
      [...placementsOf(this.model.layout)].map((place) => [place.base, place.prefix]),
    );
    const instance = this.prefixes.get(base)?.slice(0, -1);
    return {
      ...site,
      operands: site.operands.map((operand) => this.operandIn(operand, base)),
      result: site.result && this.valueIn(site.result, base),
      scope: [this.model.top, instance, site.scope].filter(Boolean).join('.'),
    };
  }

  private operandIn(operand: SiteOperand, base: number): Operand {
    if (operand.kind === 'value') return this.valueIn(operand, base);
    if (operand.kind !== 'memory') return operand;
    const field = this.fieldIn(operand.cell, base);
    return {
      kind: 'memory',
      width: field.width,
      depth: field.depth,
      dimensions: operand.dimensions,
      read: (word) => field.read(word),
      write: (word, value) => field.write(value, word),
    };
  }

  private valueIn({ type, cell, scratch }: SiteOperand & { kind: 'value' }, base: number): ValueOperand {
    const field = scratch ? new Field(this.engine.scratch, cell) : this.fieldIn(cell, base);
    return {
      kind: 'value',
      type,
      width: cell.width,
      read: () => field.read(),
      write: (value) => field.write(value),
    };
  }

  private fieldIn(cell: Cell, base: number): Field {
    return new Field(this.state, { ...cell, offset: base + cell.offset });
  }
}
