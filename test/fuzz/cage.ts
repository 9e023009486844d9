// Keeps a worker, and replaces it when an input kills or hangs it.

import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Outcome } from './attempt.js';
import type { Input } from './readers.js';

const HEAP_MB = 1024;
const HANG_SECONDS = 60;
const TYPESCRIPT = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

export class Cage {
  readonly folder = mkdtempSync(join(tmpdir(), 'sluice-test-'));
  private worker: ChildProcess | undefined;

  async attempt(input: Input): Promise<Outcome> {
    const worker = (this.worker ??= await this.start());
    const timer = setTimeout(() => worker.kill('SIGKILL'), HANG_SECONDS * 1000);
    return new Promise<Outcome>((resolve) => {
      worker.once('message', resolve).once('exit', (status, signal) => {
        this.worker = undefined;
        const detail = worker.killed ? 'a hang' : `the process died (${signal ?? status})`;
        resolve({ kind: 'fault', detail });
      });
      worker.send(input);
    }).finally(() => {
      clearTimeout(timer);
      worker.removeAllListeners('message').removeAllListeners('exit');
    });
  }

  close(): void {
    this.worker?.kill('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async start(): Promise<ChildProcess> {
    const worker = fork(new URL('worker.ts', import.meta.url), {
      cwd: this.folder,
      env: { ...process.env, SLUICE_DEBUG: '1' },
      execArgv: ['--import', TYPESCRIPT, `--max-old-space-size=${HEAP_MB}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    await once(worker, 'message', { signal: AbortSignal.timeout(HANG_SECONDS * 1000) });
    return worker;
  }
}
