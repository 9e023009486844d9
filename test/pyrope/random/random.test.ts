// Random programs against their meaning. PYROPE_SEEDS sets how many of each kind are tried.

import { expect, test } from 'vitest';
import { Dice } from '../../random/dice.js';
import { bareStage, simulate, sourceFile } from '../sources.js';
import { RandomFunction, typeName, wrapped } from './functions.js';
import { attempt, INPUTS, OUTPUTS, RandomStage, WORDS, type Cycle, type State } from './stages.js';

const SEEDS = Array.from({ length: Number(process.env.PYROPE_SEEDS ?? 40) }, (_, seed) => seed);
const RESULT = { width: 400, signed: true };
const backendOf = (seed: number) => (seed % 4 === 0 ? 'auto' : 'interp');

test.each(SEEDS)('random function %i computes with unlimited precision', async (seed) => {
  const dice = new Dice(seed);
  const { inputs, body } = new RandomFunction(dice);
  const ports = inputs.map((input) => `${input.name}:${typeName(input)}`).join(', ');
  // `free` keeps a divisor or an index from being a constant, for which 0 or past the end is refused.
  const text = `let top = fun(${ports}, free:u1) -> (out:${typeName(RESULT)}:[wrap]) {\n${body.text}\n}`;
  const { sim } = await simulate(sourceFile(text), { backend: backendOf(seed) });
  for (let round = 0; round < 60; round++) {
    const values = new Map(inputs.map((input) => [input.name, wrapped(dice.value(input.width), input)]));
    for (const { name, width } of inputs) sim.poke(name, BigInt.asUintN(width, values.get(name)!));
    sim.poke('free', values.set('free', dice.bits(1)).get('free')!);
    const given = [...values].join(' ');
    expect(wrapped(sim.peek('out'), RESULT), `${given}\n${text}`).toBe(wrapped(body.run(values), RESULT));
  }
});

const times = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

test.each(SEEDS)('random stage %i follows the axioms', async (seed) => {
  const dice = new Dice(seed);
  const { text, body } = new RandomStage(dice);
  const { sim, printed } = await bareStage(sourceFile(text), { backend: backendOf(seed) });
  let kept = { registers: [0, 0], memories: times(2, () => times(WORDS, () => 0)), printed: '' };
  for (let round = 0; round < 60; round++) {
    const tokens = times(INPUTS, () => (dice.chance(0.75) ? dice.between(0, 15) : undefined));
    const stopped = times(OUTPUTS, () => dice.chance(0.25));
    const none = () => times(INPUTS, () => false);
    const start: State = { ...kept, variable: 0, read: none(), kept: none(), sent: [] };
    const cycle: Cycle = { tokens, stopped, start, now: structuredClone(start) };
    attempt(cycle, body);
    const { now } = cycle;

    tokens.forEach((token, at) => {
      sim.poke(`i_${at}_valid`, token !== undefined);
      sim.poke(`i_${at}`, token ?? dice.between(0, 15));
    });
    stopped.forEach((stop, at) => sim.poke(`o_${at}_stop`, stop));
    const consumed = times(INPUTS, (at) => tokens[at] !== undefined && !sim.peek(`i_${at}_stop`));
    const sent = times(OUTPUTS, (at) =>
      sim.peek(`o_${at}_valid`) ? Number(sim.peek(`o_${at}`)) : undefined,
    );
    sim.step();
    const registers = times(2, (at) => Number(sim.peek(`r${at}`)));
    const memories = times(2, (at) => times(WORDS, (word) => Number(sim.peek(`m${at}[${word}]`))));

    kept = { registers: now.registers, memories: now.memories, printed: now.printed };
    expect({ consumed, sent, registers, memories, printed: printed.text }, text).toEqual({
      consumed: times(INPUTS, (at) => now.read[at] && !now.kept[at]),
      sent: times(OUTPUTS, (at) => now.sent[at]),
      ...kept,
    });
  }
});
