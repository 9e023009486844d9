// The testbench of the ten fluid cores.

import { fileURLToPath } from 'node:url';
import { load, loadElf } from 'sluice-sim';
import { describe, expect, test } from 'vitest';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

const CORES = ['c4', 'c4_fwd', 'c5', 'c5_fwd', 'c6_fwd'];

/** Splits a token of `retired` into its fields. The first is in the lowest bits. */
function unpack(token: bigint, xlen: number) {
  const take = (width: number) => {
    const field = BigInt.asUintN(width, token);
    token >>= BigInt(width);
    return field;
  };
  return {
    pc: take(xlen),
    rdValue: take(xlen),
    storeAddress: take(xlen),
    storeData: take(xlen),
    instruction: take(32),
    rd: take(5),
    storeBytes: take(4),
    trapped: take(1),
  };
}

/** Runs a self-checking program, which must pass. */
async function run(core: string, xlen: number, image: string, parameters = {}) {
  let printed = '';
  const sim = await load(here(`${core}.prp`), {
    parameters: { XLEN: xlen, ...parameters },
    onOutput: (bytes) => (printed += bytes.toString()),
  });
  const { symbols } = loadElf(sim, here(`images/rv${xlen}i/${image}.elf`));
  const retired = sim.receive('retired');
  expect(sim.run({ cycles: 2_000_000 })).toBe('finish');
  expect(sim.failures).toEqual([]);

  // The run ends at the store to tohost, of which a deeper core has not reported as much.
  const all = retired.map((token) => unpack(token, xlen));
  const atExit = all.findIndex(({ pc }) => pc === symbols.get('exit'));
  const cpi = sim.cycle / Number(sim.peek('core.execute.instret'));
  return { printed, cpi, symbols, trace: all.slice(0, atExit + 1) };
}

describe.each([32, 64])('RV%iI', (xlen) => {
  let first: ReturnType<typeof run> | undefined;
  const reference = () => (first ??= run('c4', xlen, 'checks', { TRACE: 1 }));

  test('the retirement port reports register writes, stores and traps', async () => {
    const { trace, symbols } = await reference();
    // `la sp, stack_top` is two instructions.
    expect(trace[1]).toMatchObject({ pc: 0x8000_0004n, rd: 2n, rdValue: 0x8008_0000n, storeBytes: 0n });
    expect(trace.find(({ storeBytes }) => storeBytes === 1n)).toMatchObject({
      storeAddress: symbols.get('scratch'),
      storeData: xlen === 32 ? 0xd4n : 0x18n,
      rd: 0n,
    });
    const ecall = trace.findIndex(({ instruction }) => instruction === 0x73n);
    expect(trace.findIndex(({ trapped }) => trapped === 1n)).toBe(ecall);
    expect(trace[ecall + 1].pc).toBe(symbols.get('handler'));
  });

  test.each(CORES)('%s passes the checks, and retires the same under random delays', async (core) => {
    // Each core gets a seed of its own, besides 0 for no delays.
    for (const DELAY_SEED of [0, xlen + CORES.indexOf(core)]) {
      const { trace } = await run(core, xlen, 'checks', { TRACE: 1, DELAY_SEED });
      expect(trace).toEqual((await reference()).trace);
    }
  });

  test('all pass a workload, which forwarding speeds up and depth and delays slow down', async () => {
    const cpi: Record<string, number> = {};
    for (const core of CORES) {
      const outcome = await run(core, xlen, 'mixed');
      expect(outcome.printed).toContain('Fibonacci number 16: 987\n');
      cpi[core] = outcome.cpi;
    }
    expect(cpi.c4_fwd).toBeLessThan(0.85 * cpi.c4);
    expect(cpi.c5_fwd).toBeLessThan(0.85 * cpi.c5);
    expect(cpi.c5_fwd).toBeGreaterThan(cpi.c4_fwd);
    expect(cpi.c6_fwd).toBeGreaterThan(cpi.c5_fwd);
    expect((await run('c6_fwd', xlen, 'mixed', { DELAY_SEED: 1 })).cpi).toBeGreaterThan(2 * cpi.c6_fwd);
  });
});

test('the checks notice a fault in the hardware', async () => {
  const sim = await load(here('c4_fwd.prp'), { onWarning: () => {} });
  loadElf(sim, here('images/rv32i/checks.elf'));
  // The fourth part, on hazards, writes this CSR and then expects to read it back.
  sim.run({ until: { signal: 'core.execute.mscratch', equals: 84 }, cycles: 100_000 });
  sim.poke('core.execute.mscratch', 85);
  sim.run({ cycles: 100_000 });
  expect(sim.failures).toEqual([expect.stringMatching(/exited with code 400\d\d$/)]);
});

test('a refill after fence.i does not overtake a store that is slower than the flush', async () => {
  const sim = await load(here('c4_fwd.prp'), { parameters: { DELAY_SEED: 1 } });
  loadElf(sim, here('images/rv32i/checks.elf'));
  // From the last part of the checks on, one token in 200 cycles gets from execute to memory.
  sim.run({ until: { signal: 'core.execute.mscratch', equals: 0x0ff0 }, cycles: 100_000 });
  const wait = sim.signal('core.delay[2].wait');
  sim.attach({ onCycle: () => wait.set(sim.cycle % 200 !== 0) });
  expect(sim.run({ cycles: 2_000_000 })).toBe('finish');
  expect(sim.failures).toEqual([]);
});
