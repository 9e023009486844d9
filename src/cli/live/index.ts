// `sluice live`: reads commands from a terminal or from standard input.

import { createInterface, type Interface } from 'node:readline';
import { SluiceError } from '../../../runtime/errors.js';
import { EXIT } from '../exit-status.js';
import type { Flags } from '../flags.js';
import type { Terminal } from '../terminal.js';
import type { LiveFlags } from './define.js';
import { Desk } from './desk.js';
import { completeLine, performLine } from './line.js';
import { describeProgress } from './report.js';
import { scriptDecoder } from './script.js';

const ERASE_LINE = '\r\x1b[K';

class Conversation {
  private readonly isInteractive = process.stdin.isTTY && process.stderr.isTTY;
  private readonly desk: Desk;
  private reader: Interface | undefined;
  private isPrompting = false;
  private isInterrupted = false;
  private hasErred = false;

  constructor(
    operands: readonly string[],
    flags: LiveFlags,
    private readonly terminal: Terminal,
  ) {
    const screen = {
      print: (content: Buffer | string) => this.abovePrompt(() => terminal.print(content)),
      tell: (line: string) => this.abovePrompt(() => terminal.tell(line)),
    };
    this.desk = new Desk(screen, terminal, operands, flags);
  }

  async hold(): Promise<number> {
    const { desk } = this;
    process.on('SIGINT', this.interrupt);
    try {
      await this.showingProgress(desk.open('main'));
      if (this.isInteractive) this.terminal.tell("type 'help' for the commands; Tab completes");
      desk.showStatus();
      await this.readCommands();
      // A script's exit status must not rest on a provisional result.
      for (const live of desk.simulations.values())
        if (!this.isInteractive && !this.isInterrupted) await this.showingProgress(live.settled());
    } finally {
      this.reader?.close();
      for (const live of desk.simulations.values()) await live.close();
      process.off('SIGINT', this.interrupt);
    }
    return this.exitStatus();
  }

  private async readCommands(): Promise<void> {
    const { desk, isInteractive } = this;
    if (this.isInterrupted) return;
    const script = isInteractive ? undefined : process.stdin.pipe(scriptDecoder());
    const reader = (this.reader = createInterface({
      input: script ?? process.stdin,
      crlfDelay: Infinity,
      output: isInteractive ? process.stderr : undefined,
      terminal: isInteractive,
      completer: (line: string) => completeLine(desk, line),
    }));
    reader.on('SIGINT', this.interrupt).on('close', () => {
      this.reader = undefined;
      if (script) process.stdin.unpipe(script);
    });
    let number = 0;
    this.prompt();
    for await (const line of reader) {
      this.isPrompting = false;
      await this.perform(line, ++number);
      if (desk.isOver || this.isInterrupted || this.terminal.isOutputClosed) break;
      this.prompt();
    }
    if (this.isPrompting) process.stderr.write('\n');
    this.isPrompting = false;
  }

  private async perform(line: string, number: number): Promise<void> {
    try {
      await this.showingProgress(performLine(this.desk, line));
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      // A broken edit has been shown, and counts only if it is still there at the end.
      if (error.message === this.desk.current.broken) return;
      const place = this.isInteractive || !error.message.startsWith('error:') ? '' : `<stdin>:${number}:1: `;
      this.terminal.tell(place + error.message);
      this.hasErred = true;
    }
  }

  private showingProgress(work: Promise<unknown>): Promise<unknown> {
    return this.terminal.follow(work, () => {
      const live = this.desk.simulations.get(this.desk.name);
      return live ? describeProgress(live) : '';
    });
  }

  private readonly interrupt = (): void => {
    for (const live of this.desk.simulations.values()) live.interrupt();
    if (!this.isInteractive) {
      this.isInterrupted = true;
      this.reader?.close();
    } else if (this.isPrompting) {
      this.reader?.write(null, { ctrl: true, name: 'e' });
      this.reader?.write(null, { ctrl: true, name: 'u' });
    }
  };

  private prompt(): void {
    if (!this.isInteractive || !this.reader) return;
    this.isPrompting = true;
    this.terminal.endLine();
    this.reader.setPrompt(`${this.desk.name}> `);
    this.reader.prompt(true);
  }

  /** A reload may speak while the user types. It ends with a whole line, after which the prompt comes back. */
  private abovePrompt(write: () => void): void {
    if (this.isPrompting && !this.terminal.isMidLine) process.stderr.write(ERASE_LINE);
    write();
    if (this.isPrompting && !this.terminal.isMidLine) this.prompt();
  }

  private exitStatus(): number {
    if (this.isInteractive) return EXIT.passed;
    if (this.isInterrupted) return EXIT.interrupted;
    const all = [...this.desk.simulations.values()];
    if (this.hasErred || all.some(({ broken }) => broken !== undefined)) return EXIT.badInput;
    if (all.some(({ status }) => status.provisional)) return EXIT.undecided;
    return all.some(({ status }) => status.failures.length > 0) ? EXIT.failed : EXIT.passed;
  }
}

export function liveCommand(operands: readonly string[], flags: Flags, terminal: Terminal): Promise<number> {
  return new Conversation(operands, flags as LiveFlags, terminal).hold();
}
