import { expect, test, vi } from 'vitest';
import { StageBuilder } from '../../src/index.js';
import { chain, start, upTo } from './parts.js';

// Generated code calls out for a wide division, so the calls tell how often a stage's logic is evaluated.
const evaluations = vi.hoisted(() => ({ count: 0 }));
vi.mock(import('../../src/backend/routines.js'), async (original) => {
  const real = await original();
  const bindRoutines: typeof real.bindRoutines = (...args) => {
    const routines = real.bindRoutines(...args);
    return (routine) => {
      evaluations.count++;
      routines(routine);
    };
  };
  return { ...real, bindRoutines };
});

/** Must divide before it knows whether to look at its input at all. It also has a memory and a print. */
function divider() {
  const stage = new StageBuilder('divider');
  const a = stage.fluidInput('a', 8);
  const big = stage.flop('big', 96, { clock: stage.clock, init: 1000 });
  const quotient = big.udiv(7).slice(0, 8);
  const enable = stage.rule({
    when: quotient.eq(0).not(),
    take: [a],
    give: [[stage.fluidOutput('y', 8), a.data]],
  });
  big.drive(stage.mux(enable, big.add(1), big));
  stage.memory('log', 8, 256, 0).write(quotient, a.data, { clock: stage.clock, enable });
  stage.print({ clock: stage.clock, enable }, '%0d', quotient);
  return stage.graph();
}

test.each([
  ['wasm', 1],
  ['js', 1],
  ['wasm', 30],
  ['js', 30],
] as const)('%s skips the logic of %i sleeping stages, starved or stopped', async (backend, count) => {
  const graph = divider();
  const sim = await start(chain(upTo(count).map(() => graph)), { backend, disable: ['speculate', 'odds'] });
  const evaluationsIn = (cycles: number) => {
    evaluations.count = 0;
    sim.step(cycles);
    return evaluations.count;
  };
  sim.step();
  expect(evaluationsIn(100)).toBe(0);

  sim.receive('y', { ready: false });
  sim.send('a', upTo(100));
  expect(evaluationsIn(200)).toBeGreaterThan(count);
  expect(evaluationsIn(100)).toBe(0);
});
