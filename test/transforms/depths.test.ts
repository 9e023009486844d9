import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sessionOf } from '../../src/api/simulation.js';
import { load } from '../../src/index.js';
import { tempFolder } from '../support/temp-folder.js';
import { boot, bootChecked, core, DEPTHS, FLUID, image, randomElf } from './cores.js';

// SLUICE_SWEEP=1 tries every core, with jitter at every depth, and on a workload too.
const SWEEP = process.env.SLUICE_SWEEP !== undefined;
const CORES = Object.entries({ c4: 64, c6_fwd: 32, ...(SWEEP && { c4_fwd: 32, c5: 32, c5_fwd: 64 }) });

test.each(CORES)(
  '%s of %i bits retires what the model does at each depth, also under jitter',
  async (name, xlen) => {
    const stages = Number(name[1]);
    const programs = [randomElf(stages + xlen, xlen), ...(SWEEP ? [image('mixed', xlen)] : [])];
    for (const elf of programs) {
      let before = Infinity;
      for (let depth = stages; depth > 0; depth--) {
        const repipe = depth === stages ? undefined : `${DEPTHS}:c${stages}_in_${depth}`;
        const cyclesWith = async (jitter?: number) => {
          const { sim, check } = await bootChecked(await core(name, xlen), elf, { repipe, jitter }, xlen);
          expect([sim.run({ cycles: 2_000_000 }), sim.failures]).toEqual(['finish', []]);
          expect(check.retired).toBeGreaterThan(500);
          return sim.cycle;
        };
        const cycles = await cyclesWith();
        expect(cycles).toBeLessThanOrEqual(before);
        if (SWEEP || depth % 3 === 1) expect(await cyclesWith(depth)).toBeGreaterThan(1.3 * cycles);
        before = cycles;
      }
    }
  },
  1_000_000,
);

test('a collapsed core takes a cycle for each instruction, and keeps only the registers of its back links', async () => {
  const sim = await boot(await core('c4_fwd'), image('mixed'), { collapse: true });
  expect([sim.run(), sim.failures]).toEqual(['finish', []]);
  expect(sim.cycle / Number(sim.peek('core.execute.instret'))).toBeLessThan(1.05);

  const { cells } = sessionOf(sim).build.machine.model.layout;
  expect([...cells.keys()].filter((name) => /\$(first|second)$/.test(name)).sort()).toEqual([
    'core.decode.result$first',
    'core.fetch.redirect$first',
    'core.fetch.refill$first',
    'core.memory.miss$first',
  ]);
});

test.each(['js', 'interp'] as const)('a collapsed core passes the checks on %s', async (backend) => {
  const sim = await boot(await core('c5_fwd'), image('checks'), { collapse: true, backend });
  expect([sim.run({ cycles: 10_000 }), sim.failures]).toEqual(['finish', []]);
});

test('forwarding is gone from a collapsed core: what it would forward has no effect', async () => {
  const outcomes = [];
  for (const collapse of [false, true]) {
    const sim = await boot(await core('c4_fwd'), image('checks'), { collapse });
    const results = sim.memory('core.execute.results');
    sim.attach({ onCycle: () => [0, 1, 2, 3].forEach((slot) => results.set(slot, 0xbad0)) });
    outcomes.push(sim.run({ cycles: 5000 }) === 'finish' && sim.failures.length === 0);
  }
  expect(outcomes).toEqual([false, true]);
});

test('a poke that merged logic would miss is refused, and others work', async () => {
  const sim = await boot(await core('c4_fwd'), image('checks'), { collapse: true });
  expect(() => sim.poke('core.decode.in_flight', 3)).toThrow(
    /cannot be poked: .* what this register can hold/,
  );
  expect(() => sim.poke('core.decode.left.waits', 1)).toThrow(
    /cannot be poked: it is a net of merged stages/,
  );
  sim.run({ until: { signal: 'core.execute.mscratch', equals: 84 }, cycles: 100_000 });
  sim.poke('core.execute.mscratch', 85);
  sim.run({ cycles: 100_000 });
  expect(sim.failures).toEqual([expect.stringMatching(/exited with code 400\d\d$/)]);
});

test('a core that counts on a latency passes as it is, and is caught under jitter', async () => {
  const folder = tempFolder();
  cpSync(FLUID, folder, { recursive: true, filter: (path) => !path.endsWith('images') });
  // With four stages a result is back after two more instructions, so this looks for hazards no further.
  const decode = join(folder, 'rtl/decode.prp');
  const text = readFileSync(decode, 'utf8');
  expect(text).toContain('if age < @in_flight');
  writeFileSync(decode, text.replace('if age < @in_flight', 'if age < 2 and age < @in_flight'));

  const elf = randomElf(1);
  const plain = await bootChecked(join(folder, 'c4_fwd.prp'), elf);
  expect([plain.sim.run({ cycles: 100_000 }), plain.sim.failures]).toEqual(['finish', []]);
  const jittered = await bootChecked(join(folder, 'c4_fwd.prp'), elf, { jitter: 1 });
  jittered.sim.run({ cycles: 100_000 });
  expect(jittered.check.mismatch).toBeDefined();
});

test('each node of a mesh is collapsed, and the nodes still share their code', async () => {
  const runs = [];
  for (const collapse of [false, 'rows[*].node[*]']) {
    let printed = '';
    const sim = await load(join(FLUID, '../mesh/mesh.prp'), {
      collapse,
      onOutput: (bytes) => (printed += bytes),
    });
    expect([sim.run({ cycles: 200_000 }), sim.failures]).toEqual(['finish', []]);
    const rows = sessionOf(sim).recipe.design.top.instances;
    expect(new Set(rows.flatMap(({ graph }) => graph.instances.map((node) => node.graph))).size).toBe(1);
    runs.push({ printed, cycles: sim.cycle });
  }
  expect(runs[1].printed).toBe(runs[0].printed);
  expect(runs[1].cycles).toBeLessThan(0.7 * runs[0].cycles);
});
