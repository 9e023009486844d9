// `$dumpvars` and its companions. What they ask for takes effect at the end of the time step.

import type { TaskHost, TracedSignal } from '../task-interface.js';
import { scopeChain, signalsIn } from '../vcd/scopes.js';
import { VcdWriter } from '../vcd/writer.js';
import type { Call, TaskTable } from './call.js';

export class Dump {
  private path = 'dump.vcd';
  private readonly chosen = new Set<string>();
  /** Opened by the first `$dumpvars`. */
  private writer?: VcdWriter;
  private declared = false;
  private on = true;
  private repeatAll = false;
  private limit = Infinity;
  /** Set while it watches time steps. */
  private unwatch?: () => void;

  readonly tasks: TaskTable = {
    $dumpfile: (call) => () => {
      if (this.writer) call.warn(`ignored, since dumping to '${this.path}' has begun`);
      else if (call.operands.length > 0) this.path = call.path(0);
    },
    $dumpvars: (call) => () => {
      if (this.declared) call.warn('ignored, since dumping began at an earlier time');
      else this.choose(call);
    },
    $dumpon: () => () => this.turn(true),
    $dumpoff: () => () => this.turn(false),
    $dumpall: () => () => void (this.repeatAll = this.on),
    $dumpflush: () => () => this.flush(),
    $dumplimit: (call) => () => void (this.limit = call.real(call.operands[0])),
  };

  constructor(private readonly host: TaskHost) {}

  flush(): void {
    this.writer?.flush();
  }

  close(): void {
    if (this.unwatch) this.endStep();
    this.closeWriter();
  }

  private choose(call: Call): void {
    const levels = call.int(0) || Infinity;
    const names = call.operands.slice(1).map((_, index) => call.path(index + 1));
    const signals =
      names.length > 0 ? names.flatMap((name) => this.find(call, name, levels)) : this.everyTop(levels);
    for (const { name } of signals) this.chosen.add(name);
    this.writer ??= new VcdWriter(this.host, this.path, `${call.site.where}: `);
    this.turn(this.on);
  }

  private everyTop(levels: number): TracedSignal[] {
    return signalsIn(this.host.signals(), '', levels + 1);
  }

  /** Looks for a name in the caller's scope, then in each one above. */
  private find(call: Call, name: string, levels: number): TracedSignal[] {
    const signals = this.host.signals();
    for (const scope of scopeChain(call.site.scope)) {
      const full = scope ? `${scope}.${name}` : name;
      if (signalsIn(signals, full).length > 0) return signalsIn(signals, full, levels);
    }
    call.warn(`'${name}' has no signal to dump; memories are not dumped`);
    return [];
  }

  private turn(on: boolean): void {
    this.on = on;
    if (this.writer) this.unwatch ??= this.host.onStep(() => this.endStep());
  }

  private endStep(): void {
    const writer = this.writer!;
    if (!this.declared) writer.declare(this.host.signals().filter(({ name }) => this.chosen.has(name)));
    this.declared = true;
    writer.step(this.on, this.repeatAll);
    this.repeatAll = false;
    if (writer.size > this.limit) {
      writer.comment(`The limit of ${this.limit} bytes is reached.`);
      this.closeWriter();
    } else if (!this.on) {
      this.stopWatching();
    }
  }

  private stopWatching(): void {
    this.unwatch?.();
    this.unwatch = undefined;
  }

  private closeWriter(): void {
    this.stopWatching();
    this.writer?.close();
    this.writer = undefined;
  }
}
