// What a live simulation tells, in words.

import type { LiveEvent, LiveSimulation, LiveStatus, LiveStop } from '../../live/types.js';
import { formatCount, formatSeconds } from '../../run/figures.js';

const ENDINGS: Readonly<Record<LiveStop, string>> = {
  finish: 'finished',
  idle: 'idle',
  deadlock: 'deadlocked',
  cycles: 'stopped',
  time: 'stopped',
  until: 'condition met',
  interrupt: 'interrupted',
};

export function describeValue(name: string, value: bigint | undefined): string {
  if (value === undefined) return `${name} is gone`;
  return `${name} = ${value}${value > 9n ? ` (0x${value.toString(16)})` : ''}`;
}

export function describePlace({ cycle, time, stop, failures }: LiveStatus): string {
  const place = `at cycle ${formatCount(cycle)}, time ${formatCount(time)}`;
  return `${failures.length > 0 ? 'FAILED, ' : ''}${stop ? `${ENDINGS[stop]} ` : ''}${place}`;
}

export function describeStatus(status: LiveStatus): string {
  const values = [...status.watched].map(([name, value]) => `\n  ${describeValue(name, value)}`);
  return `${status.provisional ? 'provisional: ' : ''}${describePlace(status)}${values.join('')}`;
}

export function describeEvent(event: LiveEvent): string {
  const took = 'milliseconds' in event ? formatSeconds(event.milliseconds / 1000) : '';
  switch (event.kind) {
    case 'broken':
      return `${event.message}\nnot reloaded: the simulation is as it was`;
    case 'unchanged':
      return 'no change in behaviour';
    case 'swapped':
      return `reloaded ${event.changed.join(', ') || 'the design'} in ${took}; replaying from cycle ${formatCount(event.from)}`;
    case 'note':
      return `note: ${event.message}`;
    case 'result':
      return describeStatus(event.status);
    case 'consistent': {
      const since = event.since > 0 ? ` since cycle ${formatCount(event.since)}` : '';
      return `consistent: the history${since} holds, so the result stands (${formatCount(event.intervals, 'interval')} in ${took})`;
    }
    case 'diverged': {
      const lines = event.differences.map(
        ({ name, before, after }) => `\n  ${name}: was ${before}, now ${after}`,
      );
      const [from, to] = [event.from, event.to].map((cycle) => formatCount(cycle));
      return `diverged between cycles ${from} and ${to}:${lines.join('')}\ncorrecting from cycle ${from}`;
    }
    case 'corrected':
      return `corrected: ${describeStatus(event.status)}`;
    case 'error':
      return event.message;
  }
}

export function describeHistory(live: LiveSimulation): string {
  const cycles = live.checkpoints();
  return `${formatCount(cycles.length, 'checkpoint')}, at cycles ${cycles.join(' ')}\n`;
}

export function describeProgress({ status, replaying }: LiveSimulation): string {
  if (replaying !== undefined) return `replaying cycle ${formatCount(replaying)}`;
  return `cycle ${formatCount(status.cycle)}${status.provisional ? ', checking the history' : ''}`;
}
