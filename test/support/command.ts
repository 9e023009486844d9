// Runs the `sluice` command from its source, in a process of its own.

import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const TSX = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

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

export function sluice(
  args: readonly string[],
  { cwd = ROOT, env, onSpawn }: CommandOptions = {},
): Promise<CommandResult> {
  const child = spawn(process.execPath, ['--import', TSX, `${ROOT}src/cli/main.ts`, ...args], {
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
