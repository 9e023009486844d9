import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, sluice, spawnSluice } from '../support/command.js';
import { lacks, runTool, tempFolder } from '../support/oracles.js';

const PAIRS = 'test/formal/designs/pairs.v';
const pair = (a: string, b: string, ...more: string[]) => [
  'lec',
  PAIRS,
  PAIRS,
  '--top-a',
  a,
  '--top-b',
  b,
  ...more,
];

test('Pyrope is compared with Verilog, each with its own top and parameters', async () => {
  const args = ['lec', 'test/formal/designs/sum.prp', PAIRS, '--top-b', 'sum_carry'];
  expect(await sluice(args)).toMatchObject({
    status: 0,
    stdout: 'equivalent: proved for all inputs (1 signal compared)\n',
  });
  expect((await sluice([...args, '--param-b', 'W=12'])).stderr).toContain(
    "input 'a' has width 13 in A, but 12 in B",
  );
});

test('a side may be a list of files and options', async () => {
  const list = join(tempFolder(), 'side b.f');
  writeFileSync(list, `${join(ROOT, PAIRS)}\n--top count_wrapping\n-G LAST=1\n`);
  const { status, stdout } = await sluice(['lec', PAIRS, list, '--top', 'count_up', '--json']);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    verdict: 'different',
    counterexample: {
      inputs: [{ enable: '1' }, { enable: '1' }],
      differences: [{ name: 'value', a: '2', b: '0' }],
    },
  });
});

describe.skipIf(lacks('yosys'))('a netlist of gates', () => {
  test('is equivalent to its source', async () => {
    const netlist = join(tempFolder(), 'netlist.json');
    runTool(
      'yosys',
      ['-q', '-p', `read_verilog ${PAIRS}; synth -top count_wrapping -noabc; write_json ${netlist}`],
      ROOT,
    );
    expect(await sluice(['lec', PAIRS, netlist, '--top', 'count_wrapping'])).toMatchObject({ status: 0 });
  });
});

test('a counterexample is shown as inputs for each cycle, and as waveforms', async () => {
  const vcd = join(tempFolder(), 'out.vcd');
  const { status, stdout } = await sluice(
    pair('count_up', 'count_wrapping', '--param-b', 'LAST=1', '--vcd', vcd),
  );
  expect(status).toBe(1);
  expect(stdout.replace(/ +/g, ' ')).toBe(
    'DIFFERENT in cycle 2, after the clock edge:\n value is 2 in A, but 0 in B\ninputs:\n cycle enable\n 1 1\n 2 1\n',
  );
  const text = readFileSync(vcd, 'utf8');
  const code = /\$var \w+ 1 (\S+) differs /.exec(text)?.[1];
  expect(text.slice(text.indexOf('#15\n')).split('\n')).toContain(`1${code}`);
  expect(text.slice(0, text.indexOf('#15\n')).split('\n')).not.toContain(`1${code}`);
  expect(text).toMatch(/\$scope module a [^]* count [^]*\$scope module b [^]* count /);
});

test('a transform history says which state is the same', async () => {
  const [folder, source] = [tempFolder(), 'test/formal/designs/total.prp'];
  const [renamed, history] = [join(folder, 'renamed.prp'), join(folder, 'history')];
  writeFileSync(renamed, readFileSync(source, 'utf8').replaceAll('@sum', '@so_far'));
  const compared = async (...more: string[]) =>
    JSON.parse((await sluice(['lec', source, renamed, '--collapse', '--json', ...more])).stdout).compared;
  expect(await compared()).not.toContain('sum');

  const checkpoint = join(folder, 'checkpoint');
  await sluice(['run', source, '--cycles', '1', '--save', checkpoint]);
  await sluice(['run', renamed, '--cycles', '1', '--restore', checkpoint, '--transforms', history]);
  expect(await compared('--transforms', history)).toContain('sum');
  const stranger = await sluice([
    ...pair('sum_plain', 'sum_plain'),
    '--param-b',
    'W=3',
    '--transforms',
    history,
  ]);
  expect(stranger).toMatchObject({ status: 2, stderr: expect.stringContaining('has no way from version') });
});

test('the time limit gives undecided, with the depth', async () => {
  const { status, stdout } = await sluice(pair('product_plain', 'product_split', '--timeout', '200ms'));
  expect(status).toBe(3);
  expect(stdout).toMatch(/^UNDECIDED at depth 0: the time ran out/);
});

/** A program with a solver's name that does something else. */
function falseSolver(script: string): string {
  const path = join(tempFolder(), 'cvc5');
  writeFileSync(path, `#!/bin/sh\n[ "$1" = --version ] && exit\n${script}\n`);
  chmodSync(path, 0o755);
  return path;
}

test('Ctrl-C ends the solver, and still gives the verdict', async () => {
  const solver = falseSolver('kill -INT $PPID; exec sleep 100');
  const result = await spawnSluice(pair('sum_plain', 'sum_carry', '--solver', solver));
  expect(result).toMatchObject({
    status: 130,
    stdout: expect.stringMatching(/^UNDECIDED at depth 0: the check was stopped/),
  });
});

test.each([
  ['echo sat', /its values do not fit/],
  ['echo oops >&2', /failed: oops/],
  ['exit 4', /status 4 and no answer/],
])('a solver that runs `%s` gives no verdict', async (script, message) => {
  const result = await sluice(pair('sum_plain', 'sum_carry', '--solver', falseSolver(script)));
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test.each([
  [pair('sum_plain', 'sum_renamed'), /pairs.v:\d+:\d+: error: input 'b' has width 13 in A, but 12 in B/],
  [pair('sum_plain', 'sum_renamed'), /B has an input 'carry', but A has none; hold it at a value with --set/],
  [pair('sum_plain', 'sum_renamed'), /A has an output 'y', but B has none; did you mean 'yy'\?/],
  [['lec', PAIRS, PAIRS], /A has several top modules/],
  [pair('sum_plain', 'sum_carry', '--ignore', 'y'), /nothing to compare/],
  [pair('sum_plain', 'sum_carry', '--ignore', 'z'), /no 'z' to ignore/],
  [pair('sum_plain', 'sum_carry', '--set', 'c=1'), /neither design has an input 'c'/],
  [pair('sum_plain', 'sum_carry', '--solver', 'yices'), /the solver is one of/],
  [pair('sum_plain', 'sum_carry', '--solver', '/nowhere/z3'), /cannot run the solver/],
  [pair('sum_plain', 'sum_carry', '--timeout', 'soon'), /Expected seconds/],
  [pair('sum_plain', 'sum_carry', '--collapse'), /no fluid links/],
  [pair('sum_plain', 'sum_needle', '--vcd', PAIRS), /will not overwrite/],
  [pair('sum_plain', 'sum_carry', '--vcd', 'nowhere/out.vcd'), /cannot write 'nowhere/],
])('%j is bad input: %s', async (args, message) => {
  expect(await sluice(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
