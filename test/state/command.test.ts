// Checkpoints on the command line.

import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { ROOT, sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';
import { designPath, SAMPLE } from './parts.js';

const COUNTER = `module counter (input clk, rst, input [7:0] step, output reg [7:0] count, output reg [7:0] arg);
  reg [7:0] unread = 0, ram[4:7];
  always @(posedge clk) begin
    count <= rst ? 0 : count + step;
    unread <= unread + 1;
    ram[5] <= count;
    if (!$value$plusargs("arg=%d", arg)) arg = 0;
  end
endmodule`;

let cwd: string;
beforeEach(() => void (cwd = tempFolder({ 'counter.v': COUNTER })));

const run = (line: string, ...more: string[]) => sluice([...line.split(' '), ...more], { cwd });
const json = async (line: string, ...more: string[]) =>
  JSON.parse((await run(`${line} --json`, ...more)).stdout);

describe('sluice run', () => {
  test.each([3, 10, 14])(
    'goes on from cycle %i with the reset, inputs and plusargs that it had',
    async (cut) => {
      await run(`run counter.v --reset rst --set step=2 +arg=9 --cycles ${cut} --save c.ckpt`);
      const rest = `run counter.v --restore c.ckpt --cycles ${20 - cut}`;
      for (const line of [rest, `${rest} --reset rst --set step=2 +arg=9`])
        expect(await json(line)).toMatchObject({ cycles: 20, ports: { count: '0x14', arg: '0x9' } });
    },
  );

  test('saves every so many cycles, registers that nothing reads included', async () => {
    await run('run counter.v --cycles 25 --checkpoint-every 10');
    await run(
      'run counter.v --restore counter-10.ckpt --set step=1 --cycles 9 --checkpoint-every 4 --save at%d.ckpt',
    );
    expect(readdirSync(cwd).sort()).toEqual([
      'at12.ckpt',
      'at16.ckpt',
      'at19.ckpt',
      'counter-10.ckpt',
      'counter-20.ckpt',
      'counter.v',
    ]);
    expect(await json('checkpoint show at16.ckpt')).toMatchObject({
      cycle: 16,
      registers: { count: '6', unread: '0x10' },
    });
  });

  test('goes on with the tokens that were not sent yet, and then with new ones, also when collapsed', async () => {
    const relay = designPath('relay.prp');
    const first = await run('run --send raw=0,1,2,3,4,5 --cycles 4 --save c.ckpt', relay);
    expect(first.stdout).toBe('sums=1\n');
    const rest = await run('run --restore c.ckpt --send raw=6', relay);
    expect(rest.stdout).toBe('sums=3\nsums=6\nsums=10\nsums=15\nsums=21\nsums=28\n');
    await run('run --collapse --send raw=0,1,2 --cycles 2 --save c.ckpt', relay);
    expect((await run('run --restore c.ckpt', relay)).stdout).toBe('sums=1\nsums=3\nsums=6\n');
  });

  test("serves a program's console without its file", async () => {
    const soc = ['-F', join(ROOT, 'testbenches/rv32/soc.f')];
    const elf = ['--elf', join(ROOT, 'testbenches/rv32/images/hello.elf')];
    const first = await json('run --cycles 2000 --save c.ckpt', ...soc, ...elf);
    const rest = await json('run --restore c.ckpt --cycles 300000', ...soc);
    expect([first.output, rest.output]).not.toContain('');
    expect(first.output + rest.output).toBe((await json('run --cycles 302000', ...soc, ...elf)).output);
  }, 60_000);

  test.each([
    ['--save counter.v', "will not overwrite the source file 'counter.v'"],
    ['--save nowhere/c.ckpt', "cannot write 'nowhere/c.ckpt': no such file or folder"],
    ['--save c --vcd c', "--save and --vcd both name 'c'"],
    ['--restore counter.v', 'counter.v: error: this is not a Sluice checkpoint'],
    ['--transforms t', '--transforms needs --restore'],
    ['--checkpoint-every 0', 'Expected a whole number from 1'],
    ['--checkpoint-every 5 --no-clock', 'the design has no clock'],
  ])('refuses %s', async (options, message) => {
    expect(await run(`run counter.v ${options}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('sluice checkpoint', () => {
  const sample = join(ROOT, 'checkpoints/format-1.ckpt');

  test('show lists each kind of state', async () => {
    const { stdout } = await run('checkpoint show', sample);
    expect(stdout).toMatch(/: sample \(version \w+\) at cycle 20, time 203\n/);
    expect(stdout).toMatch(/\n {2}story +"once again again"\n/);
    expect(stdout).toMatch(/\n {2}first.recent +4 words of 8 bits, 4 not 0\n/);
    expect(stdout).toMatch(/delayed writes:\n {2}late +0x\w+ at time 208\n/);
    expect(stdout).toMatch(/\n {2}sample.sv:\d+:\d+ +at wait 3, until time 350\n/);
    expect(await run('checkpoint show --only sotry', sample)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("did you mean 'story'?"),
    });
  });

  test('show gives the words asked for, and every value of a name', async () => {
    const { words, memories } = await json('checkpoint show --only second.recent[2]', sample);
    expect([words, memories]).toEqual([{ 'second.recent[2]': '0x55' }, undefined]);
    expect((await run('checkpoint show --only second.recent[4]', sample)).status).toBe(2);
    expect((await json('checkpoint show', sample))['delayed writes'].late.match(/time \d+/g)).toEqual([
      'time 208',
      'time 218',
    ]);
  });

  test.each([
    [
      'int q[$][$]; int r[$]; initial begin r.push_back(`N); q.push_back(r); r.delete(); end',
      'that q may hold',
    ],
    ['string q[$]; initial q.push_back($sformatf("%0d", `N));', 'that q may hold'],
    ['initial $timeformat(0, `N, "", 0);', 'the $timeformat'],
    ['reg [3:0] r = 0; initial r[`N] <= #9 0;', 'the delayed writes'],
  ])('diff sees into %s', async (body, difference) => {
    writeFileSync(join(cwd, 'm.sv'), `module m; ${body} endmodule`);
    for (const n of [1, 2]) await run(`run m.sv -DN=${n} --backend interp --until 1 --save ${n}.ckpt`);
    expect(await run('checkpoint diff 1.ckpt 2.ckpt')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(difference),
    });
  });

  test('diff finds nothing between back ends, and else names registers and words', async () => {
    await run('run --until 203 --backend interp --save c.ckpt', SAMPLE);
    await run('run --until 203 --backend wasm --save d.ckpt', SAMPLE);
    expect(await run('checkpoint diff c.ckpt d.ckpt')).toMatchObject({
      status: 0,
      stdout: 'the state is the same\n',
    });
    for (const step of [1, 2]) await run(`run counter.v --set step=${step} --cycles 3 --save ${step}.ckpt`);
    expect(await run('checkpoint diff 1.ckpt 2.ckpt')).toMatchObject({
      status: 1,
      stdout: 'differences:\n  count   3 -> 6\n  ram[5]  2 -> 4\n  step    1 -> 2\n',
    });
    expect((await json('checkpoint show 2.ckpt --only counter.ram')).words).toEqual({ 'ram[5]': '4' });
    expect((await run('checkpoint diff 1.ckpt')).status).toBe(2);
  });
});
