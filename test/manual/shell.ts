// Runs a command line as a page gives it.

import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { sluice, type CommandResult } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

/** Shell syntax, and commands that load scripts, read standard input or start workers. */
const NEEDS_PROCESS = /['"\\|<>$*]|\.ts\b|^sluice (live|regress)/;

export async function runCommand(command: string, cwd: string): Promise<CommandResult> {
  const [program, ...args] = command.split(/ +/);
  if (program === 'sluice' && !NEEDS_PROCESS.test(command)) return sluice(args, { cwd });

  const bin = tempFolder({ sluice: '#!/bin/sh\nexec "$SLUICE_TEST_NODE" "$SLUICE_TEST_COMMAND" "$@"\n' });
  chmodSync(join(bin, 'sluice'), 0o755);
  const env = {
    ...process.env,
    SLUICE_TEST_NODE: process.execPath,
    PATH: bin + delimiter + process.env.PATH,
  };
  return spawnSync('sh', ['-c', command], { cwd, env, encoding: 'utf8', timeout: 150_000 });
}
