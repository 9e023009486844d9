// The files in checkpoints/, which every release must open. If one of these fails, the code is wrong, and not the file.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { readCheckpoint, writeCheckpoint } from '../../runtime/checkpoint/file.js';
import { fromPlain } from '../../runtime/plain-data.js';
import { restoreCheckpoint, saveCheckpoint } from '../../src/state/checkpoints.js';
import { ROOT, sluice } from '../support/command.js';
import { lacks, runIcarus } from '../support/oracles.js';
import { BACKENDS, enterFolder, open } from './parts.js';

beforeEach(() => enterFolder());

const path = (name: string) => join(ROOT, 'checkpoints', name);
const text = (name: string) => readFileSync(path(name), 'utf8');

describe.each([
  ['sample', 'format-1.ckpt', '206:'],
  ['hidden', 'format-1-hidden.ckpt', ' 49.0 ns:'],
])('%s.sv', (name, file, next) => {
  const rest = text(`${name}.out`).slice(text(`${name}.out`).indexOf(next));

  async function goOn(from: string, backend: (typeof BACKENDS)[number] = 'js') {
    const { sim, said } = await open(path(`${name}.sv`), { backend });
    const notes = restoreCheckpoint(sim, from);
    sim.run();
    // A later release may take the code of a process for edited, but it must find all the state.
    return [said.output, notes.filter((note) => !note.includes('it goes on from wait'))];
  }

  test.each(BACKENDS)('goes on to the end on %s', async (backend) => {
    expect(await goOn(path(file), backend)).toEqual([rest, []]);
  });

  test('does so in a release that compiles it to other code, and so has other hashes', async () => {
    const { design, ...snapshot } = readCheckpoint(path(file));
    const processes = design.processes.map((process) => ({
      ...process,
      hash: `~${process.hash}`,
      pauses: process.pauses.map(({ kind, hash, lead }) => ({ kind, hash: `~${hash}`, lead: `~${lead}` })),
    }));
    writeCheckpoint('other.ckpt', { ...snapshot, design: { ...design, hash: '~', processes } });
    expect(await goOn('other.ckpt')).toEqual([rest, []]);
  });

  test.skipIf(lacks('iverilog'))('has the output that Icarus gives', () => {
    expect(runIcarus(path(`${name}.sv`))).toBe(text(`${name}.out`));
  });
});

test('pipe.prp goes on with the tokens in its links, and those not yet sent', async () => {
  const results = [3, 4, 5, 6, 7, 8].map((n) => `result=${1000 * n + (n * (n + 1)) / 2}\n`);
  const { stdout, stderr } = await sluice(['run', path('pipe.prp'), '--restore', path('format-1-pipe.ckpt')]);
  expect([stdout, stderr.match(/note|warning/g)]).toEqual([results.join(''), null]);
});

test.each([
  ['sample.sv', 'format-1.ckpt'],
  ['pipe.prp', 'format-1-pipe.ckpt'],
])('%s has the version that transform histories know it by', async (design, file) => {
  saveCheckpoint((await open(path(design))).sim, 'new.ckpt');
  expect(readCheckpoint('new.ckpt').design.version).toBe(readCheckpoint(path(file)).design.version);
});

test('the transform history leads to edited.sv, with no guess added', async () => {
  writeFileSync('history', text('format-1.transforms'));
  const { sim } = await open(path('edited.sv'));
  restoreCheckpoint(sim, path('format-1.ckpt'), { transforms: 'history' });
  const names = ['near.total', 'far.total', 'near.window[1]', 'far.window[2]', '#1', 'limit', 'held'];
  expect(names.map((name) => sim.peek(name))).toEqual([
    0x18f62e1an,
    0x12e2d0646n,
    0xc5n,
    0x55n,
    0x77n,
    42n,
    9n,
  ]);
  expect(readFileSync('history', 'utf8')).toBe(text('format-1.transforms'));
});

test('the tags of declared state keep their meanings', () => {
  const bytes = Uint8Array.of(1, 2);
  const data = [
    ...['array', ['undefined'], ['-0'], ['bigint', '-ff'], ['set', 1], ['map', 1, 2], ['object', 'a', null]],
    ...[
      ['utf16', bytes],
      ['Buffer', bytes],
      ['Uint16Array', bytes],
    ],
  ];
  expect(fromPlain(data)).toStrictEqual([
    ...[undefined, -0, -255n, new Set([1]), new Map([[1, 2]]), { a: null }],
    ...['\u0201', Buffer.of(1, 2), Uint16Array.of(0x201)],
  ]);
});
