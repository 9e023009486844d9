// Random numbers, by the algorithms that IEEE 1800 prescribes in its Annex N, so sequences match other simulators'.

import { isGiven, type Call, type Task, type TaskTable } from './call.js';

const INT_MIN = -(2 ** 31);
const INT_MAX = 2 ** 31 - 1;

class Generator {
  seed = 0;

  /** A real between `low` and `high`, made of the top 23 bits of a linear congruential generator. */
  uniform(low: number, high: number): number {
    this.seed = (Math.imul(this.seed || 259341593, 69069) + 1) | 0;
    const oneToTwo = 1 + (this.seed >>> 9) * 2 ** -23;
    return (high - low) * (oneToTwo + oneToTwo * 2 ** -23 - 1) + low;
  }

  /** Both bounds are included. */
  integer(low: number, high: number): number {
    if (low >= high) return low;
    const below = (real: number): number => Math.trunc(real >= 0 ? real : real - 1);
    if (low === INT_MIN && high === INT_MAX) {
      return below(((this.uniform(low, high) + 2 ** 31) / (2 ** 32 - 1)) * 2 ** 32 - 2 ** 31) | 0;
    }
    const real = high === INT_MAX ? this.uniform(low - 1, high) + 1 : this.uniform(low, high + 1);
    return Math.min(Math.max(below(real), low), high);
  }

  normal(): number {
    for (;;) {
      const x = this.uniform(-1, 1);
      const y = this.uniform(-1, 1);
      const square = x * x + y * y;
      if (square > 0 && square < 1) return x * Math.sqrt((-2 * Math.log(square)) / square);
    }
  }

  exponential(mean: number): number {
    return -Math.log(this.uniform(0, 1)) * mean;
  }

  poisson(mean: number): number {
    const floor = Math.exp(-mean);
    let count = 0;
    for (let product = this.uniform(0, 1); product > floor; product *= this.uniform(0, 1)) count++;
    return count;
  }

  chiSquare(freedom: number): number {
    let sum = freedom % 2 ? this.normal() ** 2 : 0;
    for (let used = 2; used <= freedom; used += 2) sum += 2 * this.exponential(1);
    return sum;
  }

  student(freedom: number): number {
    const spread = Math.sqrt(this.chiSquare(freedom) / freedom);
    return this.normal() / spread;
  }

  erlang(stages: number, mean: number): number {
    let product = 1;
    for (let stage = 0; stage < stages; stage++) product *= this.uniform(0, 1);
    return (-mean * Math.log(product)) / stages;
  }
}

type Draw = (generator: Generator, call: Call) => number;

/** Draws with the seed in the first argument, and updates it. */
function fromVariable(draw: Draw): Task {
  return (call) => {
    const generator = new Generator();
    const seed = call.variable(0);
    return () => {
      generator.seed = call.int(0);
      const value = draw(generator, call);
      call.store(seed, generator.seed);
      return value;
    };
  };
}

function fromState(seed: 'randomSeed' | 'urandomSeed', draw: Draw): Task {
  return (call) => {
    const generator = new Generator();
    const { state } = call.context;
    return () => {
      generator.seed = state[seed];
      const value = draw(generator, call);
      state[seed] = generator.seed;
      return value;
    };
  };
}

const anyInteger: Draw = (generator) => generator.integer(INT_MIN, INT_MAX);

const random: Task = (call) =>
  (isGiven(call.operands[0]) ? fromVariable(anyInteger) : fromState('randomSeed', anyInteger))(call);

/** A seed restarts the sequence that later calls without one go on with. */
const urandom: Task = fromState('urandomSeed', (generator, call) => {
  const seeded = isGiven(call.operands[0]);
  if (seeded) generator.seed = call.int(0);
  const value = unsignedBetween(generator, 0, 2 ** 32 - 1);
  if (seeded) call.store(call.variable(0), generator.seed);
  return value;
});

/** A distribution whose first parameter must be above 0. */
function positive(draw: (generator: Generator, first: number, second: number) => number): Task {
  return fromVariable((generator, call) => {
    if (call.int(1) > 0) return draw(generator, call.int(1), call.int(2));
    call.warn('argument 2 must be above 0, so the result is 0');
    return 0;
  });
}

function unsignedBetween(generator: Generator, a: number, b: number): number {
  return generator.integer(Math.min(a, b) + INT_MIN, Math.max(a, b) + INT_MIN) - INT_MIN;
}

export const RANDOM_TASKS: TaskTable = {
  $random: random,
  $urandom: urandom,
  $urandom_range: fromState('urandomSeed', (generator, call) =>
    unsignedBetween(generator, call.int(0) >>> 0, call.int(1) >>> 0),
  ),
  $dist_uniform: fromVariable((generator, call) => generator.integer(call.int(1), call.int(2))),
  $dist_normal: fromVariable((generator, call) => generator.normal() * call.int(2) + call.int(1)),
  $dist_exponential: positive((generator, mean) => generator.exponential(mean)),
  $dist_poisson: positive((generator, mean) => generator.poisson(mean)),
  $dist_chi_square: positive((generator, freedom) => generator.chiSquare(freedom)),
  $dist_t: positive((generator, freedom) => generator.student(freedom)),
  $dist_erlang: positive((generator, stages, mean) => generator.erlang(stages, mean)),
};
