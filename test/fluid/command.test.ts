import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, sluice } from '../support/command.js';
import { lacks, runTool, tempFolder } from '../support/oracles.js';

const SUMS = 'test/fluid/designs/sums.lnast';
const TEXT = readFileSync(join(ROOT, SUMS), 'utf8');
const run = (options: string) => sluice(['run', SUMS, ...options.split(' ')]);

describe('sluice run --send', () => {
  test('prints each token that comes out, and ends as idle', async () => {
    const { status, stdout, stderr } = await run('--send p=1,0x10 --send q=2,-1 --send p=7');
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'echo=2\nsum=3\necho=255\nsum=15\n' });
    expect(stderr).toMatch(
      /get no tokens: stuck .*1 token left in links, the first in front of 'adder.a'\nidle after 5 cycles/s,
    );
  });

  test('sends once reset is over', async () => {
    const { stdout } = await run('--reset rst --reset-cycles 20 --send p=1 --send q=2 --json');
    expect(JSON.parse(stdout)).toMatchObject({ stop: 'idle', cycles: 24, output: 'echo=2\nsum=3\n' });
  });

  test('fails on a deadlock, at the place of its link', async () => {
    const { status, stderr } = await run('--send stuck=1');
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /sums.lnast:60:10: error: deadlock[^]*\n {2}'knot' waits for 'knot': link 'back' .*\nFAILED, deadlocked/,
    );
  });

  test.each([
    ['--send sum=1', "no fluid input 'sum'"],
    ['--send stuc=1', "did you mean 'stuck'?"],
    ['--send p=256', "256 does not fit in 'p'"],
    ['--send p=1,,2', 'Expected an integer'],
    ['--send p', 'Expected NAME=VALUE'],
    ['--set p_valid=1', "'p_valid' belongs to the fluid port 'p'"],
    ['--send p=1 --no-clock', "only if the simulator drives the top's own clock"],
  ])('refuses %s', async (options, message) => {
    expect(await run(options)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe('sluice emit', () => {
  const emit = async (format: string) => (await sluice(['emit', format, SUMS])).stdout;

  test('lnast gives stages and pipes back as they were read', async () => {
    expect(await emit('lnast')).toBe(TEXT);
  });

  test('lgraph has fluid ports and links', async () => {
    const text = (await emit('lgraph')).replace(/ +\/\/.*/g, '');
    expect(text).toMatch(/stage clk \{\n.*\n {4}input b \(b, b_valid, b_stop\) waits %\d+.needs_b\n/);
    expect(text).toContain(TEXT.slice(TEXT.indexOf('  pipe clk')));
  });

  test('types has the plain ports that fluid ports are made of', async () => {
    expect(await emit('types')).toMatch(
      /inputs: \{[^}]* p: 8;\n +p_valid: 1;[^}]*\};\n +outputs: \{\n +p_stop: 1;/,
    );
  });

  test.skipIf(lacks('dot'))('dot draws a pipe as its instances and links', async () => {
    const folder = tempFolder({ 'sums.dot': await emit('dot') });
    const edges = runTool('dot', ['-Tplain', 'sums.dot'], folder).match(/^edge g1_\w+ \w+/gm);
    expect(edges?.map((edge) => edge.replaceAll('g1_', '').slice(5)).sort()).toEqual([
      ...['from0 instance0', 'from1 instance0', 'from1 to1', 'from2 instance1'],
      ...['instance0 to0', 'instance1 instance1'],
    ]);
  });
});

test.each([
  [
    'link q = q -> echo',
    'link q = q -> adder:b',
    /:57:\d+: error: in pipe 'sums': link 'q' is the second into 'b'/,
  ],
  ['net echo: 8', 'net echo: 9', /link 'q' joins 'q', of 8 bits, to 'echo', of 9/],
  ['-> knot:b', '-> knot:y', /:60:\d+: error: no link can go to 'y'/],
  ['-> knot:b', '-> not:b', /there is no instance 'not'/],
  ['knot: join (clk', 'knot: join (rst', /'knot' is not given the pipe's clock/],
  [
    '(q, q_valid, q_stop)',
    '(q, p_valid, q_stop)',
    /the valid of 'q' is 'p_valid', which already has another use/,
  ],
  ['(q, q_valid, q_stop)', '(q, q_valid, rst)', /the stop of 'q' is not one of its outputs/],
  ['(q, q_valid, q_stop)', '(q, q_valid)', /'q' needs three plain ports/],
  ['input q (', 'input p (', /no link can go from 'q'/],
  ['input b (', 'input a (', /no link can go to 'b'/],
  ['net q_valid: 1', 'net q_valid: 2', /the valid of 'q' has 2 bits, not one/],
  ['waits needs_b', 'waits y', /the wait of 'b' is not one bit/],
  ['  pipe clk', '  stage clk', /only a pipe has links/],
  [
    '  instance adder',
    '  variable r: 1\n  always {\n wait (rise clk)\n r <= rst\n }\n  instance adder',
    /a pipe has no state/,
  ],
])('a design with %s changed to %s is refused', async (from, to, message) => {
  const folder = tempFolder({ 'bad.lnast': TEXT.replace(from, to) });
  expect(await sluice(['run', 'bad.lnast'], { cwd: folder })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
