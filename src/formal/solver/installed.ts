// A solver that is a program on this machine, run once for each query.

import { spawn, spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { errorAt } from '../../support/diagnostics.js';
import {
  SOLVER_NAMES,
  standardScript,
  z3Script,
  type Query,
  type Solver,
  type SolverName,
} from './solver.js';

interface Dialect {
  readonly args: readonly string[];
  script(query: Query): string;
}

const DIALECTS: Readonly<Record<Exclude<SolverName, 'embedded'>, Dialect>> = {
  z3: { args: ['-smt2', '-in'], script: z3Script },
  // Before version 2 it has neither options nor `get-value`.
  boolector: {
    args: ['--smt2', '-m'],
    script: ({ text }) => `(set-logic QF_BV)\n${text}(check-sat)\n(exit)\n`,
  },
  cvc5: { args: ['--lang', 'smt2'], script: standardScript },
};

export class InstalledSolver implements Solver {
  private readonly dialect: Dialect;

  /** `command` is a solver's name, or the path of a program whose name starts with one. */
  constructor(private readonly command: string) {
    const found = Object.entries(DIALECTS).find(([name]) => basename(command).toLowerCase().startsWith(name));
    if (!found) {
      throw errorAt(
        undefined,
        `the solver is one of ${SOLVER_NAMES.join(', ')} or a path to one, not '${command}'`,
      );
    }
    this.dialect = found[1];
    if (spawnSync(command, ['--version'], { stdio: 'ignore', timeout: 10_000 }).error)
      throw errorAt(undefined, `cannot run the solver '${command}'; is it installed?`);
  }

  run(query: Query, milliseconds: number, signal: AbortSignal): Promise<string> {
    const child = spawn(this.command, this.dialect.args, {
      signal,
      timeout: milliseconds,
      killSignal: 'SIGKILL',
    });
    const printed = { stdout: '', stderr: '' };
    child.stdout.on('data', (bytes: Buffer) => (printed.stdout += bytes.toString()));
    child.stderr.on('data', (bytes: Buffer) => (printed.stderr += bytes.toString()));
    child.on('error', (error) => (printed.stderr += error.message));
    // A solver that ends before it has read all says why in its output.
    child.stdin.on('error', () => {}).end(this.dialect.script(query));
    return new Promise((resolve) => {
      child.on('close', (status, cause) => {
        const ending = `it ended with ${cause ?? `status ${status}`} and no answer`;
        resolve(child.killed || cause === 'SIGINT' ? '' : printed.stdout || printed.stderr || ending);
      });
    });
  }
}
