// The named simulations of one `sluice live`, of which one takes the commands.

import { Command } from 'commander';
import { openLive } from '../../live/open.js';
import type { LiveEvent, LiveListeners, LiveOptions, LiveSimulation } from '../../live/types.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import { parseArguments } from '../arguments.js';
import { isScript, scenarioOf } from '../scenario.js';
import type { Terminal } from '../terminal.js';
import { defineLive, type LiveFlags } from './define.js';
import { describeEvent, describeStatus } from './report.js';

/** Where a session writes. */
export type Screen = Pick<Terminal, 'print' | 'tell'>;

/** As in `sluice run`, the inputs and tokens of the command line come on top of the checkpoint's. */
async function resume(live: LiveSimulation, path: string, options: LiveOptions): Promise<void> {
  await live.load(path);
  const { inputs, reset, resetCycles = 0, tokens = {} } = options;
  const isInReset = live.status.cycle < resetCycles;
  for (const [name, value] of Object.entries({ ...inputs, ...(isInReset && reset) }))
    await live.poke(name, value);
  // Otherwise the end of reset sends them.
  if (!isInReset) for (const [port, values] of Object.entries(tokens)) await live.send(port, values);
}

export class Desk {
  readonly simulations = new Map<string, LiveSimulation>();
  name = 'main';
  isOver = false;

  constructor(
    readonly screen: Screen,
    private readonly terminal: Terminal,
    private readonly operands: readonly string[],
    private readonly flags: LiveFlags,
  ) {}

  get current(): LiveSimulation {
    return this.named(this.name);
  }

  named(name: string): LiveSimulation {
    const live = this.simulations.get(name);
    if (live) return live;
    throw errorAt(undefined, `there is no simulation '${name}'${suggestion(name, this.simulations.keys())}`);
  }

  showStatus(): void {
    this.screen.tell(describeStatus(this.current.status));
  }

  /** `args` are as those of the command. With none, the command's own are used. */
  async open(name: string, args: readonly string[] = []): Promise<void> {
    this.checkFree(name);
    const { operands, flags } =
      args.length > 0
        ? parseArguments<LiveFlags>(defineLive(new Command()), args, this.terminal.warn)
        : { operands: this.operands, flags: this.flags };
    const [files, options] = this.requestOf(name, operands, flags);
    const live = await openLive(files, options);
    try {
      if (flags.restore !== undefined) await resume(live, flags.restore, options);
    } catch (error) {
      await live.close();
      throw error;
    }
    this.simulations.set((this.name = name), live);
    const { cycles, until } = flags;
    if (cycles !== undefined || until !== undefined) await live.run({ cycles, time: until });
  }

  async copy(name: string): Promise<void> {
    this.checkFree(name);
    this.simulations.set(name, await this.current.copy(this.listenersOf(name)));
    this.name = name;
  }

  async drop(name: string): Promise<void> {
    const live = this.named(name);
    if (this.simulations.size === 1) throw errorAt(undefined, "this is the only simulation; 'quit' ends it");
    this.simulations.delete(name);
    if (name === this.name) [this.name] = this.simulations.keys();
    await live.close();
  }

  private checkFree(name: string): void {
    if (this.simulations.has(name)) throw errorAt(undefined, `there is already a simulation '${name}'`);
  }

  private listenersOf(name: string): LiveListeners {
    const tell = (message: string): void =>
      this.screen.tell(this.simulations.size > 1 ? `[${name}] ${message}` : message);
    return {
      onEvent: (event: LiveEvent) => tell(describeEvent(event)),
      onOutput: (bytes) => this.screen.print(bytes),
      onWarning: tell,
    };
  }

  private requestOf(
    name: string,
    operands: readonly string[],
    flags: LiveFlags,
  ): [readonly string[], LiveOptions] {
    const [testbench, second] = operands.filter(isScript);
    if (second !== undefined)
      throw errorAt(undefined, `'${second}' is a second testbench module; import it from the first`);
    const sources = operands.filter((operand) => !isScript(operand));
    const {
      files,
      options,
      elf,
      constants = [],
      reset,
      tokens = [],
    } = scenarioOf(sources, flags, this.terminal);
    const { top, includeDirs, libraryDirs, defines, parameters } = options;
    const { clock, backend, disable, xInit, seed, plusargs } = options;
    const { watch, lookback, jobs: workers, checkpointEvery, historyMb, transforms } = flags;
    return [
      files,
      {
        ...{ top, includeDirs, libraryDirs, defines, parameters },
        ...{ clock, backend, disable, xInit, seed, plusargs },
        ...this.listenersOf(name),
        ...{ testbench, elf, watch, lookback, workers, checkpointEvery, transforms },
        inputs: Object.fromEntries(constants),
        reset: reset && Object.fromEntries(reset.levels),
        resetCycles: reset?.cycles,
        tokens: Object.fromEntries(tokens),
        budget: historyMb && historyMb * 2 ** 20,
      },
    ];
  }
}
