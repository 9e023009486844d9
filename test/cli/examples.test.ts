// `sluice examples`. test/package runs it from the installed package.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

test('with no folder it lists, and writes nothing', async () => {
  const cwd = tempFolder();
  const { status, stdout, stderr } = await sluice(['examples'], { cwd });
  expect([status, existsSync(join(cwd, 'testbenches'))]).toEqual([0, false]);
  expect(stdout).toContain('sluice run -F testbenches/rv32/soc.f');
  expect(stderr).toContain('sluice examples .');
});

test('a copy keeps a file that was changed, and fills in the others', async () => {
  const cwd = tempFolder({ 'my work/testbenches/rv32/soc.f': 'mine' });
  const text = (folder, file) => readFileSync(join(folder, 'testbenches/rv32', file), 'utf8');
  const first = await sluice(['examples', 'my work'], { cwd });
  expect(first.stderr).toMatch(
    /^note: kept 'my work\/testbenches\/rv32\/soc\.f', .*\ncopied [1-9]\d+ files .*\n$/,
  );
  expect(text(join(cwd, 'my work'), 'soc.f')).toBe('mine');
  expect(text(join(cwd, 'my work'), 'rtl/alu.v')).toBe(text(ROOT, 'rtl/alu.v'));
  expect((await sluice(['examples', 'my work'], { cwd })).stderr).toMatch(/^note: kept .*\ncopied 0 files/);
});

test('a file in the place of the folder is an error', async () => {
  const { status, stderr } = await sluice(['examples', 'here'], { cwd: tempFolder({ here: '' }) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: cannot write 'here\/.*not a folder/)]);
});

test('each design that it lists starts in a copy, and finds all its files', async () => {
  const cwd = tempFolder();
  const { stdout } = await sluice(['examples', '.'], { cwd });
  for (const path of stdout.match(/testbenches\/\S+/g)) expect(existsSync(join(cwd, path)), path).toBe(true);
  const designs = stdout.match(/(?<=^ +sluice )run (?!\S+\.ts$).*/gm);
  expect(designs.length).toBeGreaterThan(4);
  for (const command of designs) {
    const { stderr } = await sluice([...command.split(' '), '--cycles=1'], { cwd });
    expect(stderr, command).toMatch(/^stopped by --cycles after 1 cycle/);
  }
});
