// Runs the fluid cores beside the reference model.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { readDesign } from '../../src/api/read.js';
import { load, loadElf, type LoadOptions } from '../../src/index.js';
import type { Design } from '../../src/lgraph/graph.js';
import { lockstep } from '../../src/riscv/lockstep/index.js';
import { randomProgram } from '../../src/riscv/random/index.js';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

export const FLUID = join(ROOT, 'testbenches/fluid');
export const DEPTHS = join(FLUID, 'depths.repipe');

export const image = (name: string, xlen = 32) => join(FLUID, `images/rv${xlen}i/${name}.elf`);

const designs = new Map<string, Promise<Design>>();

export function core(name: string, xlen = 32): Promise<Design> {
  const key = `${name} ${xlen}`;
  if (!designs.has(key))
    designs.set(key, readDesign(join(FLUID, `${name}.prp`), { parameters: { XLEN: xlen } }));
  return designs.get(key)!;
}

export function randomElf(seed: number, xlen = 32): string {
  const path = join(tempFolder(), 'random.elf');
  writeFileSync(
    path,
    randomProgram({ seed, isa: xlen === 32 ? 'rv32i' : 'rv64i', length: 800, misaligned: true }),
  );
  return path;
}

export async function boot(design: Design | string, elf: string, options: LoadOptions = {}) {
  const sim = await load(design, { onOutput: () => {}, onWarning: () => {}, ...options });
  onTestFinished(() => sim.close());
  loadElf(sim, elf);
  return sim;
}

/** A mismatch with the model is among the simulation's failures. */
export async function bootChecked(
  design: Design | string,
  elf: string,
  options: LoadOptions = {},
  xlen = 32,
) {
  const sim = await boot(design, elf, options);
  return { sim, check: lockstep(sim, { elf, isa: xlen === 32 ? 'rv32i' : 'rv64i' }) };
}
