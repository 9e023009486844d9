// Runs the `sluice` command from its source.

import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runCommandLine } from '../../src/cli/program.js';
import { Terminal } from '../../src/cli/terminal.js';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

export interface CommandOptions {
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
  /** Called once the process exists, to signal it or close its pipes. */
  readonly onSpawn?: (child: ChildProcessWithoutNullStreams) => void;
}

export interface CommandResult {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Keeps what is written, and leaves the process's signals alone. */
class RecordingTerminal extends Terminal {
  readonly written = { stdout: '', stderr: '' };

  override print(content: Buffer | string): void {
    this.written.stdout += content.toString();
  }

  override tell(line: string): void {
    this.written.stderr += `${line}\n`;
  }

  protected override catchSignals(): void {}
}

/** In this process, which is much quicker. One at a time, since it changes the working folder. */
export async function sluice(args: readonly string[], { cwd = ROOT } = {}): Promise<CommandResult> {
  const terminal = new RecordingTerminal();
  process.chdir(cwd);
  try {
    return { status: await runCommandLine(args, terminal), ...terminal.written };
  } finally {
    process.chdir(ROOT);
  }
}

/** In a process of its own, from the JavaScript that `global-setup.ts` has made. */
export function spawnSluice(
  args: readonly string[],
  { cwd = ROOT, env, onSpawn }: CommandOptions = {},
): Promise<CommandResult> {
  const child = spawn(process.execPath, [process.env.SLUICE_TEST_COMMAND!, ...args], {
    cwd,
    env: { ...process.env, ...env },
    timeout: 150_000,
    killSignal: 'SIGKILL',
  });
  const printed = { stdout: '', stderr: '' };
  child.stdout.on('data', (bytes) => (printed.stdout += bytes));
  child.stderr.on('data', (bytes) => (printed.stderr += bytes));
  onSpawn?.(child);
  return new Promise((resolve) => child.on('close', (status) => resolve({ status, ...printed })));
}
