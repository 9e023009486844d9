// `--report`: the counts behind it, its verdict, and its page.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sessionOf } from '../../src/api/simulation.js';
import { load, PipeBuilder, StageBuilder, type LoadOptions } from '../../src/index.js';
import { pageOf, verdictOf } from '../../src/report/page.js';
import { STAGE_STATES, TIMELINE_CYCLES, tokensOf } from '../../src/report/pipeline.js';
import { Profiler, type ProfileOptions } from '../../src/report/profiler.js';
import { causesOf, viewOf } from '../../src/report/view.js';
import { ROOT, sluice } from '../support/command.js';
import { tempFolder } from '../support/oracles.js';

const DESIGN = `${ROOT}test/report/designs/stages.prp`;
const TOKENS = 100;

async function profile(
  top: string,
  options: ProfileOptions = {},
  loadOptions: LoadOptions = {},
  ready = [true],
) {
  const sim = await load(DESIGN, { top, ...loadOptions });
  const profiler = new Profiler(sessionOf(sim), options);
  for (const { name } of sim.fluidInputs) sim.send(name, Array<number>(TOKENS).fill(1));
  const received = sim.receive(sim.fluidOutputs[0].name, { ready });
  expect(sim.run({ cycles: 10_000 })).toBe('idle');
  expect(received).toHaveLength(TOKENS);
  const view = viewOf(profiler.finish());
  const stage = (name: string) => view.profile.stages.find((other) => other.name === name)!;
  const states = (name: string) =>
    Object.fromEntries(STAGE_STATES.map((state, at) => [state, stage(name).counts[at]]));
  const causes = (name: string) => causesOf(stage(name)).map(({ text, cycles }) => `${text} ${cycles}`);
  return { sim, view, stage, states, causes };
}

describe('the counts', () => {
  test.each(['wasm', 'js', 'interp'] as const)('add up over a whole run, on %s', async (backend) => {
    const { sim, view, states } = await profile('chain', {}, { backend });
    expect(view.profile.counted).toEqual({ first: 1, last: sim.cycle });
    expect(view.links.map(tokensOf)).toEqual([TOKENS, TOKENS, TOKENS, TOKENS]);
    const starved = sim.cycle - 4 * TOKENS;
    expect(states('grind')).toEqual({ flowing: TOKENS, busy: 3 * TOKENS, waiting: 0, blocked: 0, starved });
  });

  test('of a window show a stage that takes four cycles, and what it does to its neighbours', async () => {
    const { view, causes } = await profile('chain', { from: 101, to: 300 });
    expect(view.cycles).toBe(200);
    expect(['first', 'grind', 'last'].map(causes)).toEqual([
      ['y full 150'],
      ['keeps a 150'],
      ['a empty 150'],
    ]);
    const stalled = [50, 150, 0];
    expect(view.links.map(({ counts }) => counts)).toEqual([stalled, stalled, [50, 0, 150], [50, 0, 150]]);
  });

  test('of the timeline are those of its cycles', async () => {
    const { view, stage } = await profile('chain', { timeline: 1 });
    expect(view.profile.timeline).toEqual({ first: 1, last: TIMELINE_CYCLES });
    // The first token goes in at cycle 1 and passes `first` in cycle 2.
    expect([...stage('grind').states.slice(1, 9)].map((state) => STAGE_STATES[state]).join(' ')).toBe(
      'starved starved busy busy busy flowing busy busy',
    );
  });

  test.each<LoadOptions>([{ jitter: 3 }, { collapse: true }])('miss no token with %j', async (options) => {
    const { view } = await profile('meeting', {}, options);
    expect(view.links.map(tokensOf)).toEqual(Array(5).fill(TOKENS));
  });
});

test.each([
  ['smooth', /^No bottleneck/],
  ['chain', /is 'grind', which holds tokens up in 7\d% of/],
  ['slow', /is 'slow', which holds tokens up in 7\d% of/],
  ['ring', /is the loop entry → near → far → entry: 'entry' waits for 'back'/],
  ['meeting', /is 'grind', which .* in 7\d% of/],
])('the bottleneck of %s', async (top, verdict) => {
  expect(verdictOf((await profile(top)).view)).toMatch(verdict);
});

test('a receiver that is seldom ready is the bottleneck', async () => {
  const { view } = await profile('smooth', {}, {}, [true, false]);
  expect(verdictOf(view)).toContain("is the receiver of 'done'");
});

test('of a long pipeline, the stages next to the bottleneck are drawn, and all are listed', async () => {
  const { view } = await profile('long');
  const page = pageOf(view, []);
  expect(page.match(/<rect class="box/g)).toHaveLength(12);
  expect(page).toMatch(/class="box culprit".*\n<text.*>step\[20\]</);
  expect(page.match(/<tr><td>step\[\d+\]<\/td>/g)).toHaveLength(30);
});

test('names stay text', async () => {
  const stage = new StageBuilder('stage');
  const a = stage.fluidInput('a', 8);
  stage.rule({ take: [a], give: [[stage.fluidOutput('y', 8), a.data]] });
  const pipe = new PipeBuilder('<b>"&');
  pipe.fluidInput('in', 8);
  pipe.instance('<script>', stage.graph());
  pipe.link('in', '<script>.a');
  const sim = await load(pipe.design());
  const profiler = new Profiler(sessionOf(sim), {});
  sim.step(3);
  const page = pageOf(viewOf(profiler.finish()), []);
  expect(page).toContain('<h1>&#60;b&#62;&#34;&#38;</h1>');
  expect(page).toContain('&#60;script&#62;');
  expect(page).not.toContain('<script');
});

describe('the command', () => {
  const chain = ['run', DESIGN, '--top', 'chain', '--send', 'raw=1,2,3,4,5,6'];

  test('writes a page that needs nothing else, and leaves the run as it was', async () => {
    const cwd = tempFolder();
    const { status, stdout, stderr } = await sluice([...chain, '--json', '--report', 'my report.html'], {
      cwd,
    });
    expect(status).toBe(0);
    const { cycles, output } = JSON.parse((await sluice([...chain, '--json'])).stdout);
    expect(JSON.parse(stdout)).toMatchObject({ cycles, output });
    expect(stderr).toContain("wrote 'my report.html'. The bottleneck is 'grind'");
    const page = readFileSync(join(cwd, 'my report.html'), 'utf8');
    expect(page).toContain('<title>grind: busy in cycles 3 to 5</title>');
    expect(page).not.toMatch(/src=|href=|url\(|NaN|undefined/);
  });

  test('writes none if nothing was counted', async () => {
    const cwd = tempFolder();
    const { stderr } = await sluice([...chain, '--report', 'r.html', '--report-from', '1000'], { cwd });
    expect(stderr).toContain("'r.html' is not written");
    expect(existsSync(join(cwd, 'r.html'))).toBe(false);
  });

  test.each([
    [[...chain, '--report-to', '5'], '--report-to needs --report'],
    [[...chain, '--report', 'r.html', '--report-from', '9', '--report-to', '5'], 'is after --report-to'],
    [[...chain, '--report', 'r.html', '--report-to', '5', '--report-timeline', '9'], 'is outside the cycles'],
    [[...chain, '--report', 'absent/r.html'], "cannot write 'absent/r.html': no such file or folder"],
    [[...chain, '--report', 'r.html', '--switch-at', '3'], 'needs one form of the pipeline'],
    [[...chain, '--report', '.'], 'it is a folder'],
    [[...chain, '--report', 'plain.v'], 'will not overwrite the source file'],
    [['run', 'plain.v', '--report', 'r.html'], "the top, 'plain', is no stage or pipe"],
  ])('refuses %j', async (args, message) => {
    const { status, stdout, stderr } = await sluice(args, {
      cwd: tempFolder({ 'plain.v': 'module plain; endmodule' }),
    });
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
