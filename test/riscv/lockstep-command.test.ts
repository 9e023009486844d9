// `sluice run --lockstep` and `sluice generate`.

import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sluice } from '../support/command.js';
import { tempFolder } from '../support/oracles.js';

const GENERATE = 'generate --seed 1 --misaligned -o random.elf'.split(' ');
const RUN = 'run -F testbenches/rv32/soc.f -D RISCV_FORMAL --elf random.elf --lockstep'.split(' ');
const PUPPET = ['run', `${ROOT}test/riscv/designs/puppet.v`, '--clock', 'clk', '--cycles', '5', '--top'];

/** A folder with the Verilog core and a random program. */
async function workspace(): Promise<string> {
  const cwd = tempFolder();
  cpSync(`${ROOT}testbenches/rv32`, join(cwd, 'testbenches/rv32'), { recursive: true });
  expect(await sluice(GENERATE, { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  return cwd;
}

test('a mismatch leaves a checkpoint, which shows it again and passes once the fault is mended', async () => {
  const cwd = await workspace();
  const core = join(cwd, 'testbenches/rv32/rtl/core.v');
  const right = readFileSync(core, 'utf8');
  writeFileSync(core, right.replace('e_rs2 == w_rd ? w_result : ', ''));
  const first = await sluice([...RUN, '--json'], { cwd });
  expect(first.status).toBe(1);
  expect(first.stderr).toContain('lockstep mismatch in instruction 84');
  const saved = readFileSync(join(cwd, 'mismatch.ckpt'));

  const again = await sluice([...RUN, '--json', '--restore', 'mismatch.ckpt', '--vcd', 'mismatch.vcd'], {
    cwd,
  });
  const { cycles, failures } = JSON.parse(first.stdout);
  expect(JSON.parse(again.stdout)).toMatchObject({ cycles, failures });
  expect(first.stderr).toContain(`> ${cycles} `);
  expect(readFileSync(join(cwd, 'mismatch.vcd'), 'utf8').match(/^#/gm)?.length).toBeLessThan(40);
  expect(readFileSync(join(cwd, 'mismatch.ckpt')).equals(saved)).toBe(true);

  writeFileSync(core, right);
  const mended = await sluice([...RUN, '--restore', 'mismatch.ckpt'], { cwd });
  expect(mended).toMatchObject({ status: 0, stderr: expect.stringContaining('2,011 instructions') });
});

test('it starts from a checkpoint that was saved without it', async () => {
  const cwd = await workspace();
  await sluice([...RUN.slice(0, -1), '--cycles', '1000', '--save', 'plain.ckpt'], { cwd });
  const { status, stderr } = await sluice([...RUN, '--restore', 'plain.ckpt', '--lockstep-map', 'insn='], {
    cwd,
  });
  expect(status).toBe(0);
  expect(stderr).toMatch(/1,\d+ instructions .* agreed with the model; \d+ had a result/);
  expect(existsSync(join(cwd, 'mismatch.ckpt'))).toBe(false);
});

test('it follows a fluid core from one form to the other', async () => {
  const cwd = tempFolder();
  await sluice(['generate', '--isa', 'rv32i', '--length', '600', '-o', 'a.elf'], { cwd });
  const core = ['run', `${ROOT}testbenches/fluid/c4_fwd.prp`, '--elf', 'a.elf', '--collapse', '--lockstep'];
  const switches = [200, 330, 460, 590, 720, 850].flatMap((cycle) => ['--switch-at', String(cycle)]);
  const { status, stderr } = await sluice([...core, ...switches], { cwd });
  expect({ status, stderr }).toEqual({
    status: 0,
    stderr: expect.stringMatching(/\d{3} instructions .* model\n/),
  });
});

test('a run in which nothing retires fails', async () => {
  const { status, stderr } = await sluice([...PUPPET, 'puppet', '--lockstep']);
  expect(status).toBe(1);
  expect(stderr).toContain("error: lockstep checked nothing: 'rvfi_valid' was never 1");
});

test('the port is ignored during reset', async () => {
  const args = [...PUPPET, 'puppet', '--lockstep', '--set', 'rvfi_valid=1', '--set', 'rvfi_insn=0x13'];
  const { stderr } = await sluice([...args, '--reset', 'rvfi_intr', '--reset-cycles', '2'], {
    cwd: tempFolder(),
  });
  expect(stderr).toMatch(/> 3 +0x0 +00000013 +addi zero, zero, 0/);
});

test.each([
  [[...PUPPET, 'puppet', '--lockstep-isa', 'rv32i'], '--lockstep-isa needs --lockstep'],
  [[...PUPPET, 'puppet', '--lockstep', '--lockstep-map', 'valid'], 'Expected FIELD=SIGNAL'],
  [
    [...PUPPET, 'puppet', '--lockstep', '--lockstep-device', '0x20-0x10'],
    'Expected a first and a last address',
  ],
  [[...PUPPET, 'puppet', '--lockstep', '--lockstep-save', 'absent/a.ckpt'], "cannot write 'absent/a.ckpt'"],
  [[...PUPPET, 'pair', '--lockstep'], 'name one (--lockstep-scope'],
  [['generate'], "required option '-o, --output <file>'"],
  [['generate', '-o', 'a.elf', '--length', '1e9'], 'the length is a whole number from 1 to 1000000'],
  [['generate', '-o', 'absent/a.elf'], "cannot write 'absent/a.elf'"],
])('refuses %j', async (args, message) => {
  expect(await sluice(args, { cwd: tempFolder() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
