// Z3 as WebAssembly. It runs in a thread that starts with the first query, and that can be ended at any moment.

import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { z3Script, type Query, type Solver } from './solver.js';

/** The script goes on the heap: the library's own binding puts it on a stack that is too small. */
const THREAD = `
const { parentPort, workerData } = require('node:worker_threads');
const quiet = () => {};
require(workerData).init({ print: quiet, printErr: quiet }).then(({ em, Z3 }) => {
  const context = Z3.mk_context(Z3.mk_config());
  parentPort.on('message', (script) => {
    const bytes = Buffer.from(script + '\\0');
    const address = em._malloc(bytes.length);
    em.HEAPU8.set(bytes, address);
    const output = em.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'number'], [context, address]);
    em._free(address);
    parentPort.postMessage(output);
  });
  parentPort.postMessage('');
});`;

/** Z3 looks at its time limit only now and then. This long after it, the thread is ended instead. */
const GRACE_MS = 15_000;
const STACK_MB = 64;
/** Starting Z3 takes a second, so a thread waits this long for the next check. It keeps no process alive. */
const IDLE_MS = 10_000;

const idle: { readonly worker: Worker; readonly timer: NodeJS.Timeout }[] = [];

export class EmbeddedSolver implements Solver {
  private worker: Worker | undefined;

  async run(query: Query, milliseconds: number, signal: AbortSignal): Promise<string> {
    const overdue = new AbortController();
    const stop = (): void => overdue.abort();
    let timer: NodeJS.Timeout | undefined;
    if (signal.aborted) return '';
    signal.addEventListener('abort', stop);
    try {
      const worker = this.worker ?? (await this.start(signal));
      timer = setTimeout(stop, milliseconds + GRACE_MS);
      worker.postMessage(`(reset)\n(set-option :timeout ${milliseconds})\n${z3Script(query)}`);
      const [output] = (await once(worker, 'message', { signal: overdue.signal })) as [string];
      return output;
    } catch (error) {
      await this.worker?.terminate();
      this.worker = undefined;
      return overdue.signal.aborted ? '' : `(error "${String(error)}")`;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
    }
  }

  close(): void {
    const { worker } = this;
    this.worker = undefined;
    if (!worker) return;
    worker.unref();
    idle.push({ worker, timer: setTimeout(() => void idle.shift()?.worker.terminate(), IDLE_MS).unref() });
  }

  private async start(signal: AbortSignal): Promise<Worker> {
    const waiting = idle.pop();
    clearTimeout(waiting?.timer);
    this.worker =
      waiting?.worker ??
      new Worker(THREAD, {
        eval: true,
        execArgv: [],
        workerData: createRequire(import.meta.url).resolve('z3-solver'),
        resourceLimits: { stackSizeMb: STACK_MB },
      });
    this.worker.ref();
    if (!waiting) await once(this.worker, 'message', { signal });
    return this.worker;
  }
}
