// The table of `--profile`. Clocked logic is timed as a whole, as modules are inlined into each other, and that time
// is shared out by the operations that each module needed in sampled cycles. Processes are timed one by one.

import { sessionOf } from '../api/simulation.js';
import type { Simulation } from '../api/types.js';
import type { Profiler } from '../backend/profiler.js';
import type { Graph } from '../lgraph/graph.js';
import { graphsOf } from '../lgraph/traverse.js';
import { errorAt } from '../support/diagnostics.js';
import { formatLocation, type Location } from '../support/source.js';
import { formatCount, formatSeconds, formatTable } from './figures.js';
import type { Companion } from './scenario.js';

const GLUE = '(clocks and links)';
const HOST = '(scheduling, devices, compiling)';
const MAX_ROWS = 30;

interface Row {
  ms: number;
  operations: number;
  registers: number;
  changes: number;
}

/** The module that each place in the source is in. A function that several use counts for the first. */
function modulesByPlace(top: Graph): Map<string, string> {
  const modules = new Map<string, string>();
  for (const { name, nodes, storage, processes } of graphsOf(top)) {
    for (const loc of new Set([...nodes, ...storage, ...processes].map(({ loc }) => loc)))
      if (loc && !modules.has(formatLocation(loc))) modules.set(formatLocation(loc), name);
  }
  return modules;
}

function instanceCounts(top: Graph): Map<string, number> {
  const counts = new Map([[top, 1]]);
  const byName = new Map<string, number>();
  for (const graph of graphsOf(top).reverse()) {
    const count = counts.get(graph) ?? 0;
    byName.set(graph.name, (byName.get(graph.name) ?? 0) + count);
    for (const instance of graph.instances)
      counts.set(instance.graph, (counts.get(instance.graph) ?? 0) + count);
  }
  return byName;
}

function rowsOf(
  top: Graph,
  profiler: Profiler,
  programs: readonly { where: string }[],
  ms: number,
): Map<string, Row> {
  const modules = modulesByPlace(top);
  const rows = new Map<string, Row>();
  const rowOf = (name = GLUE): Row => {
    const row = rows.get(name) ?? { ms: 0, operations: 0, registers: 0, changes: 0 };
    rows.set(name, row);
    return row;
  };
  const moduleAt = (loc: Location | undefined): string | undefined => loc && modules.get(formatLocation(loc));
  const tallies = profiler.tallies();
  const total = tallies.reduce((sum, { operations }) => sum + operations, 0);
  for (const { loc, operations, registers, changes } of tallies) {
    const row = rowOf(moduleAt(loc));
    row.ms += (profiler.logic * operations) / total || 0;
    row.operations += operations;
    row.registers += registers;
    row.changes += changes;
  }
  for (const [program, spent] of profiler.programs) rowOf(modules.get(programs[program].where)).ms += spent;
  const rest = [...rows.values()].reduce((left, row) => left - row.ms, ms);
  rowOf(HOST).ms = Math.max(0, rest);
  return rows;
}

function tableOf(
  rows: ReadonlyMap<string, Row>,
  instances: ReadonlyMap<string, number>,
  ms: number,
  cycles: number,
): string {
  const percent = (part: number, whole: number): string =>
    whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : '';
  const sorted = [...rows].sort(([, a], [, b]) => b.ms - a.ms);
  const lines = [
    ['module', 'instances', 'time', 'share', 'operations/cycle', 'activity'],
    ...sorted
      .slice(0, MAX_ROWS)
      .map(([name, row]) => [
        name,
        instances.has(name) ? formatCount(instances.get(name) ?? 0) : '',
        formatSeconds(row.ms / 1000),
        percent(row.ms, ms),
        row.operations > 0 && cycles > 0 ? (row.operations / cycles).toFixed(1) : '',
        percent(row.changes, row.registers),
      ]),
  ];
  const rest = sorted.length - MAX_ROWS;
  return (
    formatTable(lines, '  ') + (rest > 0 ? `and ${formatCount(rest, 'smaller module')}` : '')
  ).trimEnd();
}

export function profileRun(show: (table: string) => void): (sim: Simulation) => Companion {
  return (sim) => {
    const session = sessionOf(sim);
    const { build } = session;
    const profiler = build.profile();
    if (!profiler) throw errorAt(undefined, '--profile needs generated code, not --backend interp');
    const first = sim.cycle;
    let ms = 0;
    return {
      run(options, next) {
        const start = performance.now();
        const stop = next(options);
        ms += performance.now() - start;
        return stop;
      },
      end() {
        const { top } = session.recipe.design;
        const rows = rowsOf(top, profiler, build.machine.model.programs, ms);
        show(tableOf(rows, instanceCounts(top), ms, sim.cycle - first));
        if (session.build !== build)
          show(
            'the design was compiled again in mid-run, and the time after that is all in the row for compiling',
          );
      },
    };
  };
}
