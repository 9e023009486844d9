// Counts its calls, or else ends its process in one of several ways.
import { existsSync } from 'node:fs';
import process from 'node:process';

const hoard = [];
let calls = 0;

export function visit(how) {
  if (how === 1 && existsSync('regress-out/runs/bad_1/before.ckpt')) process.kill(process.pid, 'SIGKILL');
  while (how === 2) hoard.push(new Array(1e6).fill(calls));
  if (how === 3) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  return ++calls;
}
