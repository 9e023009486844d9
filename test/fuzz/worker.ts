// The process that tries inputs, so that its time and memory can be capped. It answers each input with an outcome.

import { attempt } from './attempt.js';
import type { Input } from './readers.js';

const CPU_SECONDS = 20;
const GROWTH_BYTES = 2 * 2 ** 30;

process.on('message', async (input: Input) => {
  const [cpu, memory] = [process.cpuUsage(), process.memoryUsage.rss()];
  const outcome = await attempt(input, 'attempt');
  const { user, system } = process.cpuUsage(cpu);
  if (user + system > CPU_SECONDS * 1e6) process.send!({ kind: 'fault', detail: 'too much time' });
  else if (process.memoryUsage.rss() - memory > GROWTH_BYTES)
    process.send!({ kind: 'fault', detail: 'too much memory' });
  else process.send!(outcome);
});
process.send!('ready');
