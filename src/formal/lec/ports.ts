// Matches the ports of two designs by name, and works out how their inputs are driven.

import { clocksOf } from '../../api/recipe.js';
import { bitsOf } from '../../api/values.js';
import type { Design, Graph, Port } from '../../lgraph/graph.js';
import { errorAt, formatDiagnostic, SluiceError, suggestion } from '../../support/diagnostics.js';
import type { Drive } from '../rig.js';
import type { EquivalenceOptions } from './types.js';

/** Design A, then design B. */
export type Pair<T> = readonly [T, T];

const DEFAULT_RESET_CYCLES = 10;
const MAX_LISTED = 20;
const SIDES = ['A', 'B'] as const;

/** Each function gives a diagnostic. Looking for a likely name is slow, and only the first few are shown. */
function mismatches(
  tops: Pair<Graph>,
  kind: 'input' | 'output',
  excused: ReadonlySet<string>,
): (() => string)[] {
  const otherKind = kind === 'input' ? 'output' : 'input';
  return tops.flatMap((top, side) => {
    const other = tops[1 - side];
    const [here, there] = [SIDES[side], SIDES[1 - side]];
    const twins = new Map<string, Port>(other[`${kind}s`].map((port) => [port.name, port]));
    const reversed = new Set(other[`${otherKind}s`].map(({ name }) => name));
    const own = new Set(top[`${kind}s`].map(({ name }) => name));
    const spare = [...twins.keys()].filter((name) => !own.has(name));
    const isFault = ({ name, width }: Port): boolean => {
      const twin = twins.get(name);
      if (excused.has(name) && (kind === 'output' || !twin)) return false;
      // A port that both have is reported once.
      return twin ? twin.width !== width && side === 0 : !reversed.has(name) || side === 0;
    };
    const fault = ({ name, width }: Port): string => {
      const twin = twins.get(name);
      if (twin) return `${kind} '${name}' has width ${width} in A, but ${twin.width} in B`;
      if (reversed.has(name)) return `'${name}' is an ${kind} of A, but an ${otherKind} of B`;
      const cure = kind === 'input' ? '; hold it at a value with --set' : '; leave it out with --ignore';
      return `${here} has an ${kind} '${name}', but ${there} has none${suggestion(name, spare) || cure}`;
    };
    return top[`${kind}s`]
      .filter(isFault)
      .map((port) => () => formatDiagnostic('error', port.loc, fault(port)));
  });
}

/** An input that is held and an output that is ignored may be on one side only. */
export function checkPorts(tops: Pair<Graph>, { inputs = {}, ignore = [] }: EquivalenceOptions): void {
  for (const [side, top] of tops.entries()) {
    if (top.name !== '') continue;
    const names = top.instances.map(({ name }) => name).join(', ');
    throw errorAt(undefined, `${SIDES[side]} has several top modules (${names}); name one with --top`);
  }
  const faults = [
    ...mismatches(tops, 'input', new Set(Object.keys(inputs))),
    ...mismatches(tops, 'output', new Set(ignore)),
  ];
  const more =
    faults.length > MAX_LISTED ? [`and ${faults.length - MAX_LISTED} more ports do not match`] : [];
  const listed = faults.slice(0, MAX_LISTED).map((describe) => describe());
  if (faults.length > 0) throw new SluiceError([...listed, ...more].join('\n'));
}

export function sharedInputs(tops: Pair<Graph>): Port[] {
  return [
    ...new Map(tops.flatMap(({ inputs }) => inputs.map((port) => [port.name, port] as const))).values(),
  ];
}

/** The designs have no fluid parts left. `ready` names inputs that are 0 unless the options say otherwise. */
export function driveOf(designs: Pair<Design>, options: EquivalenceOptions, ready: readonly string[]): Drive {
  const ports = new Map(sharedInputs([designs[0].top, designs[1].top]).map((port) => [port.name, port]));
  const given = (values: EquivalenceOptions['inputs'] = {}): [string, bigint][] =>
    Object.entries(values).map(([name, value]) => {
      const port = ports.get(name);
      if (!port)
        throw errorAt(undefined, `neither design has an input '${name}'${suggestion(name, ports.keys())}`);
      return [name, bitsOf(value, port.width, name)];
    });
  const constants = new Map([...ready.map((name) => [name, 0n] as const), ...given(options.inputs)]);
  const found = new Set(designs.flatMap((design) => clocksOf(design, options.clock)));
  const clocks = [...found].filter((name) => !constants.has(name));
  const levels = new Map(given(options.reset));
  for (const name of levels.keys()) {
    if (constants.has(name) || found.has(name))
      throw errorAt(
        undefined,
        `'${name}' is given as a reset, but it is a ${found.has(name) ? 'clock' : 'constant'}`,
      );
  }
  const cycles = options.resetCycles ?? DEFAULT_RESET_CYCLES;
  return { clocks, constants, reset: levels.size > 0 ? { levels, cycles } : undefined };
}
