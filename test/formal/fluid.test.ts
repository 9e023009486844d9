import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkEquivalence } from '../../src/api/equivalence.js';
import { tempFolder } from '../support/temp-folder.js';

const CORES = 'testbenches/fluid';

/** A copy of c4+fwd with one piece of text replaced. */
function planted(file: string, right: string, wrong: string): string {
  const folder = tempFolder();
  for (const name of ['rtl', 'c4_fwd.prp'])
    cpSync(join(CORES, name), join(folder, name), { recursive: true });
  const path = join(folder, 'rtl', file);
  const text = readFileSync(path, 'utf8');
  expect(text).toContain(right);
  writeFileSync(path, text.replace(right, wrong));
  return join(folder, 'c4_fwd.prp');
}

const againstC4 = (core: string) => checkEquivalence(`${CORES}/c4.prp`, core, { collapse: true });

test.each(['c4_fwd', 'c5_fwd'])('collapsed c4 is equivalent to collapsed %s', async (core) => {
  const result = await againstC4(`${CORES}/${core}.prp`);
  expect(result.verdict).toBe('equivalent');
  expect(result.compared).toEqual(
    expect.arrayContaining(['core.fetch.pc', 'core.decode.x', 'core.memory.ram']),
  );
});

test('a bug in decode gives a counterexample that names the instruction', async () => {
  const result = await againstC4(planted('isa.prp', 'kind = Kind.lui;', 'kind = Kind.auipc;'));
  const instructions = result.verdict === 'different' ? result.counterexample.instructions : [];
  expect(instructions.map(({ text }) => text)).toContainEqual(expect.stringMatching(/^lui /));
});

test('a bug in forwarding is not seen, as nothing is forwarded in a collapsed core', async () => {
  const core = planted('decode.prp', '@slot - 1 - age', '@slot - age');
  expect(await againstC4(core)).toMatchObject({ verdict: 'equivalent' });
});
