import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, sluice, spawnSluice } from '../support/command.js';
import { tempFolder } from '../support/oracles.js';

const design = (name) => join(ROOT, 'test/cli/designs', name);
const COUNTER = [design('counter.v'), '--reset', 'rst_n=0', '--set', "step=8'h3"];

describe('sluice run', () => {
  test('prints only the design on standard output, and a summary on standard error', async () => {
    const { status, stdout, stderr } = await spawnSluice(['run', ...COUNTER, '+limit=30']);
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'count 30\n' });
    // Ten cycles of reset, ten that add, and the one that sees the sum.
    expect(stderr).toMatch(/^finished after 21 cycles, .*Hz\)\n$/);
  });

  test('exits with 1 when the design fails', async () => {
    const { status, stdout, stderr } = await sluice(['run', ...COUNTER, '+fail=6']);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr.match(/counter\.v:\d+:\d+: fatal: reached 6/g)).toHaveLength(1);
  });

  test.each(['wasm', 'js', 'interp'])('reports as JSON, with the %s back end', async (backend) => {
    const flags = ['-GSTART=100', '--reset-cycles=2', '--cycles', '7', '--backend', backend, '--json'];
    const { stdout } = await sluice(['run', ...COUNTER, ...flags]);
    expect(JSON.parse(stdout)).toMatchObject({
      passed: true,
      stop: 'cycles',
      cycles: 7,
      ports: { count: '0x73' },
    });
  });

  test("passes over the options of other simulators' builds", async () => {
    const { status, stderr } = await sluice(['run', ...COUNTER, '-g2012', '--binary', '--cycles=1']);
    expect([status, stderr.match(/(?<=ignoring )\S+/g)]).toEqual([0, ["'-g2012',", "'--binary',"]]);
  });

  test('says which inputs stay 0', async () => {
    const { stderr } = await sluice(['run', design('counter.v'), '--cycles', '1']);
    expect(stderr).toContain('inputs that stay 0: rst_n, step');
  });

  test('stops at a time', async () => {
    const { stdout } = await sluice(['run', design('endless.v'), '--until', '15us']);
    expect(stdout).toBe('cycle 0\ncycle 1000\nfinal\n');
  });

  test('writes a window of cycles to a VCD file', async () => {
    const vcd = join(tempFolder(), 'waves.vcd');
    await sluice(['run', ...COUNTER, '--cycles', '30', '--vcd', vcd, '--vcd-from', '12', '--vcd-to', '14']);
    const times = [...readFileSync(vcd, 'utf8').matchAll(/^#(\d+)/gm)].map(([, time]) => Number(time));
    expect(times).toContain(125);
    expect(times.filter((time) => time < 110 || time > 150)).toEqual([]);
  });

  test('ends cleanly on Ctrl-C', async () => {
    const { status, stdout, stderr } = await spawnSluice(['run', design('endless.v')], {
      onSpawn: (child) => child.stdout.once('data', () => child.kill('SIGINT')),
    });
    expect(status).toBe(130);
    expect(stdout).toMatch(/\nfinal\n$/);
    expect(stderr).toMatch(/^interrupted after/);
  });

  test('ends on Ctrl-C in a time step that does not end, and names the process', async () => {
    const cwd = tempFolder({
      'a.v': `module a; reg [2047:0] x = 3;
initial begin #20 $display("go"); $fflush; while (x != 0) x = x * x * x | 1; end endmodule`,
    });
    const pressUntilHeard = (child) => {
      const presses = setInterval(() => child.kill('SIGINT'), 1000);
      child.stderr.once('data', () => clearInterval(presses));
      child.once('close', () => clearInterval(presses));
    };
    const { status, stderr } = await spawnSluice(['run', 'a.v'], {
      cwd,
      onSpawn: (child) => child.stdout.once('data', () => pressUntilHeard(child)),
    });
    expect(stderr).toBe('a.v:2:1: error: this process was interrupted before it let time advance\n');
    expect(status).toBe(130);
  });

  test('says so when nothing can end the run', async () => {
    const cwd = tempFolder({ 'a.v': 'module a (input clk); always @(posedge clk) $display; endmodule' });
    const { stderr } = await spawnSluice(['run', 'a.v'], { cwd, onSpawn: (child) => child.stdout.destroy() });
    expect(stderr).toMatch(/^note: .*nothing ends this run/);
  });

  test('ends quietly when its reader goes away', async () => {
    const { status, stderr } = await spawnSluice(['run', design('endless.v')], {
      onSpawn: (child) => child.stdout.once('data', () => child.stdout.destroy()),
    });
    expect({ status, stderr }).toEqual({ status: 141, stderr: '' });
  });

  test('binds DPI imports to the exports of a script', async () => {
    const cwd = tempFolder({ 'dpi.ts': 'export const triple = (value: number): number => 3 * value;' });
    expect((await spawnSluice(['run', design('imports.sv'), '--dpi', 'dpi.ts'], { cwd })).stdout).toBe(
      '42\n',
    );
  });

  test('finds includes, modules and macros through a list', async () => {
    const cwd = tempFolder({
      'my project/all.f': '+incdir+inc +define+A=40 -y lib top.v',
      'my project/top.v': '`include "sum.vh"\nmodule top; shows #(`SUM) it(); endmodule',
      'my project/inc/sum.vh': '`define SUM (`A + `B)',
      'my project/lib/shows.v': 'module shows #(parameter N = 0); initial $display("%0d", N); endmodule',
    });
    expect((await sluice(['run', '-F', 'my project/all.f', '-DB=2'], { cwd })).stdout).toBe('42\n');
  });
});

describe('a testbench script', () => {
  test('runs with its device model', async () => {
    const { status, stdout } = await spawnSluice(['run', 'testbenches/crc/testbench.ts']);
    // One cycle to start, and three for each of nine bytes.
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'CRC cbf43926 after 28 cycles\n' });
  });

  test('fails with its place when it throws, even in a CommonJS project without the package', async () => {
    const cwd = tempFolder({
      'package.json': '{}',
      'bench.ts': `import { load } from 'sluice-sim';
        const sim = await load(${JSON.stringify(design('counter.v'))});
        throw new Error(sim.top + process.argv[2]);`,
    });
    const { status, stderr } = await spawnSluice(['run', 'bench.ts', '+more'], { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bench\.ts:3:\d+: Error: counter\+more\n$/);
  });
});

test('a JavaScript testbench that does not await its work still gets a plain error', async () => {
  const cwd = tempFolder({ 'bench.js': "import { load } from 'sluice-sim'; await 0; load('none.v');" });
  const { status, stderr } = await spawnSluice(['run', 'bench.js'], { cwd });
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: expect.stringMatching(/^[\w.: ]*error: cannot read 'none\.v': no such file or folder\n$/),
  });
});

test.each([
  ['an error of Sluice', "sim.poke('stpe', 1);", /^my \(own\)\/bench\.ts:3:5: error: .*did you mean 'step'/],
  ['a syntax error', 'sim.poke(;', /^my \(own\)\/bench\.ts:3:10: error: Unexpected ";"\n$/],
])('%s in a script has its place', async (_, line, message) => {
  const start = `import { load } from 'sluice-sim';\nconst sim = await load(${JSON.stringify(design('counter.v'))});`;
  const cwd = tempFolder({ 'my (own)/bench.ts': `${start}\n${line}` });
  const { status, stderr } = await spawnSluice(['run', 'my (own)/bench.ts'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  ['waits for ever', 'await new Promise(() => {});', 'awaits a promise that nothing will settle'],
  ['is in Latin-1', Buffer.from('console.log("é")', 'latin1'), 'is not in UTF-8'],
])('a script that %s gets an error', async (_, text, message) => {
  const { status, stderr } = await spawnSluice(['run', 'bench.ts'], {
    cwd: tempFolder({ 'bench.ts': text }),
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`error: 'bench.ts' ${message}`)]);
});

describe('sluice emit', () => {
  test('writes WebAssembly as bytes', async () => {
    const file = join(tempFolder(), 'counter.wasm');
    await sluice(['emit', 'wasm', design('counter.v'), '-o', file]);
    expect(WebAssembly.validate(readFileSync(file))).toBe(true);
  });

  test('replaces the Verilog that it wrote before', async () => {
    const file = join(tempFolder(), 'out.v');
    for (const start of ['101', '102'])
      await sluice(['emit', 'verilog', design('counter.v'), `-GSTART=${start}`, '-o', file]);
    expect(readFileSync(file, 'utf8')).toMatch(/'d102|'h66/);
  });

  test('writes to standard output or to a file', async () => {
    const file = join(tempFolder(), 'counter.dot');
    const shown = await sluice(['emit', 'dot', design('counter.v')]);
    const saved = await sluice(['emit', 'dot', design('counter.v'), '-o', file]);
    expect(shown.stdout).toMatch(/^digraph/);
    expect(saved.stdout).toBe('');
    expect(readFileSync(file, 'utf8')).toBe(shown.stdout);
  });
});
