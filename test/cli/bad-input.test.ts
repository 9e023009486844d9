import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sluice, spawnSluice } from '../support/command.js';
import { tempFolder } from '../support/oracles.js';

async function expectRefusal(args, cause, cwd = join(ROOT, 'test/cli/designs')) {
  const { status, stdout, stderr } = await sluice(args, { cwd });
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
}

test.each([
  ['run bad/syntax.v', /^bad\/syntax\.v:2:12: error: .*\n {2}wire a = ;\n {11}\^\n$/],
  ['run bad/name.v', /^bad\/name\.v:3:12: error: .*'totl'.*'total'/],
  ['run bad/module.v', /^bad\/module\.v:2:\d+: error: .*'absent'/],
  ['run bad/port.v', /^bad\/port\.v:5:\d+: error: .*'nowhere'/],
  ['run bad/macro.v', /^bad\/macro\.v:\d+:\d+: error: .*AGAIN/],
  ['run bad/include.v', /include\.v:1:\d+: error: .*(itself|deep)/],
  ['run bad/instance.v', /^bad\/instance\.v:2:\d+: error: .*(itself|deep)/],
  ['run bad/generate.v', /^bad\/generate\.v:2:\d+: error: .*(itself|deep)/],
  ['run bad/width.v', /^bad\/width\.v:2:\d+: error: .*2000000001/],
  ['run absent.v', /'absent\.v': no such file/],
  ['run counter.v hello.elf', /load it with --elf/],
  ['run', /no design file/],
  ['run counter.v --cycels 3', /unknown option '--cycels'[^]*--cycles/],
  ['run counter.v --cycles many', /--cycles.*'many'/],
  ['run counter.v --set stpe=1', /no input 'stpe'; did you mean 'step'/],
  ['run counter.v --set step=256', /256.*fit/],
  ['run counter.v --reset step', /'step' has 8 bits/],
  ['run counter.v --vcd-to 3', /--vcd-to needs --vcd/],
  ['run counter.v --until soon', /--until.*a time such as 20ns/],
  ['counter.v', /did you mean 'sluice run counter\.v'/],
  ['run counter.vhd', /'counter\.vhd' is VHDL/],
  ['run counter.v main.cpp', /'main\.cpp' is C or C\+\+/],
  ['run bench.cjs', /'bench\.cjs' is CommonJS/],
  ['run counter.v rom.hex', /'rom\.hex' is a memory image/],
  ['run BENCH.TS', /'BENCH\.TS' is run as a testbench script only if/],
  ['run all.f', /read it with -F/],
  ['run counter.v --trace', /Sluice has '--vcd <file>'/],
  ['run -s counter counter.v', /Sluice has '--top <module>'/],
  ['rnu', /Did you mean run/],
  ['-- run counter.v', /the command comes first/],
  ['emit lnast counter.v --collapse', /LNAST comes before any transform/],
  ['emit pdf counter.v', /'pdf'.*js, wasm, lnast/],
])('sluice %s is refused with its cause', (command, cause) => expectRefusal(command.split(' '), cause));

test('the process exits with 2, and prints the message alone', async () => {
  expect(await spawnSluice(['run', 'absent.v'])).toEqual({
    status: 2,
    stdout: '',
    stderr: "error: cannot read 'absent.v': no such file or folder\n",
  });
});

test('a list may have more arguments than a call can', async () => {
  const cwd = tempFolder({ 'long.f': '-DX '.repeat(1e5) });
  await expectRefusal(['run', '-f', 'long.f'], /no design file/, cwd);
});

test('LNAST keeps its top', async () => {
  const { stdout } = await sluice(['emit', 'lnast', 'test/cli/designs/counter.v']);
  const args = ['run', 'a.lnast', '--top', 'other', '--cycles', '1'];
  await expectRefusal(args, /top cannot be changed to 'other'/, tempFolder({ 'a.lnast': stdout }));
});

test('absurd nesting is refused', async () => {
  const cwd = tempFolder({
    'deep.v': `module top; wire a = ${'('.repeat(1e5)}1${')'.repeat(1e5)}; endmodule`,
  });
  await expectRefusal(['run', 'deep.v'], /^deep\.v:1:\d+: error: .*nest/, cwd);
});

test.each([
  ['run --vcd a.v b.v', 'a.v'],
  ['emit verilog -o a.v b.v', 'a.v'],
  ['run b.v --vcd all.f', 'all.f'],
  ['run b.v --restore start --vcd start', 'start'],
])("sluice %s does not destroy its user's file", async (command, file) => {
  const cwd = tempFolder({
    'a.v': 'module a; endmodule',
    'b.v': 'module b; endmodule',
    'all.f': 'a.v',
    start: '.',
  });
  await expectRefusal(command.split(' '), `will not overwrite the source file '${file}'`, cwd);
});
