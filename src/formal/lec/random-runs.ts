// Runs both designs in the simulator on random inputs, to find a difference or else some states that can be reached.

import { ones } from '../../support/bits.js';
import { Random } from '../formula/random.js';
import type { Term, Terms } from '../formula/terms.js';
import type { Assignment } from '../formula/valuation.js';
import type { Inputs } from '../rig.js';
import type { Deadline, Prover } from '../solver/prover.js';
import type { Problem } from './problem.js';
import { play, type Trial } from './trial.js';

const RUNS = 16;
const FIRST_RUN_CYCLES = 16;
const MAX_RUN_CYCLES = 4096;
/** States that are kept from each run, and from all. */
const SAMPLES_PER_RUN = 8;
const MAX_SAMPLES = 512;
/** In 256ths: how often a one-bit input is 1 during a run. The extremes keep resets off and enables on. */
const BIASES = [0, 2, 32, 128, 128, 224, 254, 256];
/** How many cycles an input keeps its value during a run, on average. */
const PERIODS = [1, 1, 1, 4, 48];
const MAX_PATTERNS_AT_ONCE = 6;

interface Pattern {
  readonly mask: bigint;
  readonly bits: bigint;
}

/** The constants that fields of each variable are compared with, such as opcodes. Chance alone would not meet them. */
function patternsIn(terms: Terms): Map<Term, Pattern[]> {
  const patterns = new Map<Term, Pattern[]>();
  for (const node of terms.nodes) {
    if (node.op !== 'eq' && node.op !== 'select') continue;
    const field = terms.nodes[node.args[0]];
    const [whole, offset] = field.op === 'slice' ? [field.args[0], BigInt(field.offset)] : [node.args[0], 0n];
    if (terms.nodes[whole].op !== 'variable') continue;
    const known = patterns.get(whole) ?? [];
    for (const value of node.op === 'select' ? node.table.labels.flat() : [terms.value(node.args[1])])
      if (value !== undefined) known.push({ mask: ones(field.width) << offset, bits: value << offset });
    patterns.set(whole, known);
  }
  return patterns;
}

export class RandomRuns {
  /** States that were reached, as values for the system's variables. */
  readonly samples: Assignment[] = [];
  private readonly random = new Random();
  private length = FIRST_RUN_CYCLES;
  private readonly patterns: ReadonlyMap<Term, readonly Pattern[]>;

  constructor(private readonly problem: Problem) {
    this.patterns = patternsIn(problem.system.terms);
  }

  /** Each call makes longer runs than the one before. */
  async hunt(prover: Prover, deadline: Deadline): Promise<Trial | undefined> {
    const { rig } = this.problem;
    const { length } = this;
    this.length = Math.min(4 * length, MAX_RUN_CYCLES);
    for (let run = 0; run < RUNS && (await prover.hasTime(deadline)); run++) {
      const trial = { words: [], cycles: this.stimulus(length) };
      const afterCycle = (): void => {
        if (this.random.below(length) < SAMPLES_PER_RUN) this.sample();
      };
      rig.rewind();
      if (play(rig, trial, { afterCycle })) return trial;
    }
    return undefined;
  }

  /** Each run has a character of its own: how often each bit is 1, and how often each input changes. */
  private stimulus(length: number): Inputs[] {
    const { random } = this;
    const { system, drive } = this.problem;
    const pick = (choices: readonly number[]): number => choices[random.below(choices.length)];
    const sources = system.inputs.map(({ name, variable }) => {
      const width = system.terms.width(variable);
      const isClock = drive.clocks.includes(name);
      const [bias, period] = isClock ? [128, 1] : [pick(BIASES), pick(PERIODS)];
      const draw = (): bigint =>
        width === 1 ? BigInt(random.below(256) < bias) : this.word(variable, width);
      let value = draw();
      return (): [string, bigint] => [name, (value = random.below(period) === 0 ? draw() : value)];
    });
    return Array.from({ length }, () => new Map(sources.map((next) => next())));
  }

  private word(input: Term, width: number): bigint {
    const { random } = this;
    const patterns = this.patterns.get(input) ?? [];
    let value = random.value(width);
    for (let left = patterns.length > 0 ? random.below(2) * MAX_PATTERNS_AT_ONCE : 0; left > 0; left--) {
      const { mask, bits } = patterns[random.below(patterns.length)];
      value = (value & ~mask) | bits;
    }
    return value;
  }

  private sample(): void {
    const { rig, system } = this.problem;
    if (this.samples.length >= MAX_SAMPLES) return;
    const registers = system.state.filter(
      ({ variable }) => system.terms.addressWidth(variable) === undefined,
    );
    const values = new Map(
      registers.map(({ variable, field, word }) => [variable, rig.field(field).read(word)]),
    );
    this.samples.push({ values, words: new Map() });
  }
}
