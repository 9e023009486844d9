// The commands of the live prompt.

import type { LiveRunOptions, LiveSimulation } from '../../live/types.js';
import { errorAt } from '../../support/diagnostics.js';
import { checkDestination } from '../destination.js';
import { count, integer } from '../values.js';
import type { Desk } from './desk.js';
import { describeHistory, describePlace, describeValue } from './report.js';

/** The words of a usage also say how many operands a command takes, and how each is completed. */
export interface LiveCommand {
  readonly usage: string;
  readonly help: string;
  perform(desk: Desk, operands: readonly string[]): unknown;
}

const whole = count(0);

function goalOf(live: LiveSimulation, words: readonly string[]): LiveRunOptions {
  const text = words.join(' ');
  if (/^\d/.test(text)) return { time: text };
  const [, signal, relation, value] = /^([^\s=!]+)(?:\s*(==|!=)\s*(\S+)| (?:changes))?$/.exec(text) ?? [];
  if (signal === undefined)
    throw errorAt(
      undefined,
      "after 'until', write a time, SIGNAL, SIGNAL == VALUE, SIGNAL != VALUE or SIGNAL changes",
    );
  if (relation === '==') return { until: { signal, equals: integer(value) } };
  if (text === signal) return { until: signal };
  return { until: { signal, differsFrom: relation ? integer(value) : live.peek(signal) } };
}

async function run(desk: Desk, words: readonly string[]): Promise<void> {
  const at = words.includes('until') ? words.indexOf('until') : words.length;
  if (at > 1)
    throw errorAt(undefined, "write 'run', 'run CYCLES', 'run until GOAL' or 'run CYCLES until GOAL'");
  const goal = at < words.length ? goalOf(desk.current, words.slice(at + 1)) : {};
  await desk.current.run({ ...goal, cycles: at === 1 ? whole(words[0]) : undefined });
  desk.showStatus();
}

async function goTo(desk: Desk, cycle: number): Promise<void> {
  await desk.current.goTo(cycle);
  desk.showStatus();
}

function show({ screen, current }: Desk, names: Iterable<string>): void {
  screen.print([...names].map((name) => `${describeValue(name, current.peek(name))}\n`).join(''));
}

function list({ screen }: Desk, rows: readonly (readonly string[])[]): void {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  screen.print(
    rows
      .map(
        (row) =>
          `${row
            .map((cell, at) => cell.padEnd(widths[at]))
            .join('  ')
            .trimEnd()}\n`,
      )
      .join(''),
  );
}

function destination(path: string): string {
  checkDestination(path, []);
  return path;
}

export const COMMANDS: Readonly<Record<string, LiveCommand>> = {
  run: {
    usage: '[CYCLES] [until GOAL...]',
    help: 'run to the end, or to a time (20ns), SIGNAL, SIGNAL == V, SIGNAL != V, SIGNAL changes',
    perform: run,
  },
  step: {
    usage: '[CYCLES]',
    help: 'run one cycle, or some',
    perform: (desk, [cycles = '1']) => run(desk, [cycles]),
  },
  goto: {
    usage: 'CYCLE',
    help: 'go to a cycle, earlier or later',
    perform: (desk, [cycle]) => goTo(desk, whole(cycle)),
  },
  back: {
    usage: '[CYCLES]',
    help: 'go back one cycle, or some',
    perform: (desk, [cycles = '1']) => goTo(desk, Math.max(0, desk.current.status.cycle - whole(cycles))),
  },
  status: { usage: '', help: 'show the cycle and the watched signals', perform: (desk) => desk.showStatus() },
  peek: { usage: 'SIGNAL...', help: 'show values', perform: show },
  watch: {
    usage: 'SIGNAL...',
    help: 'show values after each run and reload',
    perform(desk, names) {
      show(desk, names);
      for (const name of names) desk.current.watch(name);
    },
  },
  unwatch: {
    usage: '[SIGNAL...]',
    help: 'stop showing these, or all',
    perform({ current }, names) {
      for (const name of names.length > 0 ? names : [...current.watched]) current.unwatch(name);
    },
  },
  poke: {
    usage: 'SIGNAL VALUE',
    help: 'set an input, register or memory word, or hold a net',
    perform: ({ current }, [name, value]) => current.poke(name, integer(value)),
  },
  release: {
    usage: 'SIGNAL',
    help: 'let go of a poked net',
    perform: ({ current }, [name]) => current.release(name),
  },
  send: {
    usage: 'PORT VALUE...',
    help: 'queue tokens for a fluid input',
    perform: ({ current }, [port, ...values]) =>
      current.send(port, values.flatMap((text) => text.split(',').filter(Boolean)).map(integer)),
  },
  history: {
    usage: '',
    help: 'list the checkpoints in memory',
    perform: ({ screen, current }) => screen.print(describeHistory(current)),
  },
  trace: {
    usage: 'FILE [FROM] [TO]',
    help: 'write a VCD file of past cycles',
    perform({ current }, [path, ...cycles]) {
      const [from, to] = cycles.map((cycle) => whole(cycle));
      return current.trace(destination(path), { from, to });
    },
  },
  save: {
    usage: 'FILE',
    help: 'write a checkpoint',
    perform: ({ current }, [path]) => current.save(destination(path)),
  },
  load: {
    usage: 'FILE',
    help: 'restore a checkpoint, even of an earlier version of the design',
    perform: (desk, [path]) => desk.current.load(path).then(() => desk.showStatus()),
  },
  reload: {
    usage: '',
    help: 'compile what has changed, as saving a file does',
    perform: ({ current }) => current.reload(),
  },
  replay: {
    usage: '',
    help: 'reload and check even if no source has changed, as for a memory image',
    perform: ({ current }) => current.reload({ force: true }),
  },
  wait: { usage: '', help: 'wait until the result is checked', perform: ({ current }) => current.settled() },
  lookback: {
    usage: '[CYCLES]',
    help: 'show or set how far back a reload restarts',
    perform({ screen, current }, [cycles]) {
      if (cycles === undefined) screen.print(`${current.lookback}\n`);
      else current.lookback = whole(cycles);
    },
  },
  testbench: {
    usage: '[FILE]',
    help: 'reload with this testbench module, or with none',
    perform: ({ current }, [path]) => current.useTestbench(path),
  },
  swap: {
    usage: 'INSTANCE MODULE [FILE]',
    help: 'put another module in the place of one instance',
    perform: ({ current }, [instance, module, file]) => current.swap(instance, module, file),
  },
  unswap: {
    usage: 'INSTANCE',
    help: 'undo that',
    perform: ({ current }, [instance]) => current.unswap(instance),
  },
  instances: {
    usage: '[INSTANCE]',
    help: 'list the instances, or those in one, and their modules',
    perform(desk, [scope]) {
      const within = [...desk.current.instances()].filter(({ path }) =>
        `${path}.`.startsWith(scope ? `${scope}.` : ''),
      );
      if (within.length === 0) throw errorAt(undefined, `there is no instance '${scope}'`);
      list(
        desk,
        within.map(({ path, module }) => [path || '(top)', module]),
      );
    },
  },
  modules: {
    usage: '',
    help: 'list the modules in use, and where they are',
    perform(desk) {
      const places = new Map([...desk.current.instances()].map(({ module, source }) => [source, module]));
      list(desk, [...places].map(([source, module]) => [module, source]).sort());
    },
  },
  new: {
    usage: 'NAME [FILE...]',
    help: "start another simulation: of the same design, or with the arguments of 'sluice live'",
    perform: (desk, [name, ...args]) => desk.open(name, args),
  },
  copy: {
    usage: 'NAME',
    help: 'copy this simulation, and use the copy',
    perform: (desk, [name]) => desk.copy(name),
  },
  use: {
    usage: 'SIMULATION',
    help: 'give the commands to another simulation',
    perform(desk, [name]) {
      desk.named(name);
      desk.name = name;
    },
  },
  list: {
    usage: '',
    help: 'list the simulations',
    perform: (desk) =>
      list(
        desk,
        [...desk.simulations].map(([name, { status }]) => [
          name === desk.name ? '*' : '',
          name,
          `${status.provisional ? 'provisional: ' : ''}${describePlace(status)}`,
        ]),
      ),
  },
  drop: { usage: 'SIMULATION', help: 'end a simulation', perform: (desk, [name]) => desk.drop(name) },
  help: {
    usage: '[COMMAND]',
    help: 'list the commands',
    perform(desk, [only]) {
      const rows = Object.entries(COMMANDS).map(([name, { usage, help }]) => [`${name} ${usage}`, help]);
      const chosen = rows.filter(([usage]) => usage.startsWith(`${only} `));
      list(desk, chosen.length > 0 ? chosen : rows);
    },
  },
  quit: { usage: '', help: 'end the session, as Ctrl-D does', perform: (desk) => (desk.isOver = true) },
};
