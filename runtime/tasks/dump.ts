// `$dumpvars` and its companions. What they ask for takes effect at the end of the time step.

import type { TaskHost, TracedSignal } from '../task-interface.js';
import { scopeChain, signalsIn } from '../vcd/scopes.js';
import { VcdWriter } from '../vcd/writer.js';
import type { Call, TaskTable } from './call.js';

export interface DumpState {
  path: string;
  chosen: readonly string[];
  /** The time of the first `$dumpvars`. */
  beganAt: number | undefined;
  on: boolean;
  limit: number;
}

export class Dump {
  private state: DumpState = { path: 'dump.vcd', chosen: [], beganAt: undefined, on: true, limit: Infinity };
  /** Opened by the first `$dumpvars`, or when a checkpoint from after that goes on. It outlasts a return to the past. */
  private writer?: VcdWriter;
  private declared = false;
  private isFull = false;
  private repeatAll = false;
  /** Set while it watches time steps. */
  private unwatch?: () => void;

  readonly tasks: TaskTable = {
    $dumpfile: (call) => () => {
      if (this.state.beganAt !== undefined)
        call.warn(`ignored, since dumping to '${this.state.path}' has begun`);
      else if (call.operands.length > 0) this.state.path = call.path(0);
    },
    $dumpvars: (call) => () => {
      if ((this.state.beganAt ?? Infinity) < this.host.now())
        call.warn('ignored, since dumping began at an earlier time');
      else this.choose(call);
    },
    $dumpon: () => () => this.turn(true),
    $dumpoff: () => () => this.turn(false),
    $dumpall: () => () => void (this.repeatAll = this.state.on && !this.host.muted),
    $dumpflush: () => () => this.flush(),
    $dumplimit: (call) => () => void (this.state.limit = call.real(call.operands[0])),
  };

  constructor(private readonly host: TaskHost) {}

  save(): DumpState {
    return { ...this.state };
  }

  load(state: DumpState): void {
    this.state = { ...state };
    this.stopWatching();
    this.turn(state.on);
  }

  /** Lets another simulation have the file. If this one goes on, it starts the file anew. */
  letGo(): void {
    this.writer?.close();
    [this.writer, this.declared] = [undefined, false];
  }

  flush(): void {
    this.writer?.flush();
  }

  close(): void {
    if (this.unwatch && !this.host.muted) this.endStep();
    this.closeWriter();
  }

  private choose(call: Call): void {
    const levels = call.int(0) || Infinity;
    const names = call.operands.slice(1).map((_, index) => call.path(index + 1));
    const signals =
      names.length > 0 ? names.flatMap((name) => this.find(call, name, levels)) : this.everyTop(levels);
    const { state } = this;
    state.chosen = state.chosen.concat(signals.map(({ name }) => name));
    state.beganAt = this.host.now();
    if (!this.host.muted && !this.isFull)
      this.writer ??= new VcdWriter(this.host, state.path, `${call.site.where}: `);
    this.turn(state.on);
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
    this.state.on = on;
    if (this.state.beganAt !== undefined && !this.isFull && !this.host.isolated)
      this.unwatch ??= this.host.onStep(() => this.endStep());
  }

  private endStep(): void {
    const { path, on, limit } = this.state;
    const writer = (this.writer ??= new VcdWriter(this.host, path));
    if (!this.declared) {
      const chosen = new Set(this.state.chosen);
      writer.declare(this.host.signals().filter(({ name }) => chosen.has(name)));
    }
    this.declared = true;
    writer.step(on, this.repeatAll);
    this.repeatAll = false;
    if (writer.size > limit) {
      writer.comment(`The limit of ${limit} bytes is reached.`);
      this.isFull = true;
      this.closeWriter();
    } else if (!on) {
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
