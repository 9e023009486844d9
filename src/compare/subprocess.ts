// Runs Verilator, make and the model that they build. No shell is involved.

import { spawn } from 'node:child_process';
import { fileFault } from '../../runtime/errors.js';
import { errorAt } from '../support/diagnostics.js';

const SHOWN_LINES = 30;

const HOW_TO_INSTALL = `Comparing needs Verilator 5, make and a C++ compiler:
  Debian, Ubuntu   sudo apt install verilator make g++
  Fedora           sudo dnf install verilator make gcc-c++
  macOS            brew install verilator
  others           https://verilator.org/guide/latest/install.html`;

/** Returns the standard output. A failure is an error that starts with `failure` and shows the complaints. */
export function execute(
  command: string,
  args: readonly string[],
  failure: string,
  signal?: AbortSignal,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], signal });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout.on('data', (bytes: Buffer) => stdout.push(bytes));
    child.stderr.on('data', (bytes: Buffer) => stderr.push(bytes));
    child.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT')
        reject(errorAt(undefined, `'${command}' is not installed. ${HOW_TO_INSTALL}`));
      else if (!signal?.aborted) reject(errorAt(undefined, `cannot run '${command}': ${fileFault(error)}`));
    });
    child.on('close', (status, killedBy) => {
      if (status === 0) return resolve(Buffer.concat(stdout));
      const lines = Buffer.concat(stderr).toString().trimEnd().split('\n');
      const firstError = Math.max(
        0,
        lines.findIndex((line) => /error/i.test(line)),
      );
      const complaints = lines.slice(firstError, firstError + SHOWN_LINES).join('\n');
      reject(
        errorAt(undefined, `${failure} (${killedBy ?? `exit status ${status}`})\n${complaints}`.trimEnd()),
      );
    });
  });
}
