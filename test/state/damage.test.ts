// A bad file or a failed save gives a clear error, and harms neither the simulation nor the file that was there.

import { spawnSync } from 'node:child_process';
import fs, { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire, syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { pack, Packr, unpack } from 'msgpackr';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { readCheckpoint, seal } from '../../runtime/checkpoint/file.js';
import { SluiceError } from '../../runtime/errors.js';
import { restoreCheckpoint, saveCheckpoint } from '../../src/state/checkpoints.js';
import { ROOT } from '../support/command.js';
import { enterFolder, open, openText, SAMPLE, SAMPLE_OUTPUT } from './parts.js';

const GOOD = readFileSync(join(ROOT, 'checkpoints/format-1.ckpt'));
/** Each branch has the one before it on both sides. */
const DOUBLING = Array.from({ length: 60 }, (_, below) => [below, below, '0', null]);
const wrap = (body: unknown) => seal(pack(body));
const bodyOf = (file: Buffer) => unpack(inflateRawSync(unpack(Buffer.from(file))[3]));

beforeEach(() => enterFolder());

function refusalOf(content: Uint8Array): string {
  writeFileSync('bad.ckpt', content);
  try {
    readCheckpoint('bad.ckpt');
  } catch (error) {
    if (error instanceof SluiceError) return error.message;
    throw error;
  }
  return 'accepted';
}

describe('a file', () => {
  test('is plain msgpack', () => {
    expect(unpack(Buffer.from(GOOD)).slice(0, 2)).toEqual(['sluice checkpoint', 1]);
    expect(bodyOf(GOOD)).toMatchObject({ top: 'sample', cycle: 20, time: 203_000 });
  });

  test('that is cut short or has a wrong bit anywhere is refused', () => {
    for (let at = 1; at < GOOD.length; at += at < 64 ? 1 : 37) {
      expect(refusalOf(GOOD.subarray(0, at))).toMatch(/^bad.ckpt: error: the checkpoint is cut short/);
      expect(refusalOf(GOOD.map((byte, index) => (index === at ? byte ^ (1 << (at % 8)) : byte)))).toMatch(
        /not a Sluice|damaged|cut short|has format/,
      );
    }
  });

  test('that is wrong in any way leaves the simulation as it was', async () => {
    const { sim: other } = await openText(
      'module other (input clk); reg [3:0] n; always @(posedge clk) n <= n + 1; endmodule',
    );
    saveCheckpoint(other, 'other.ckpt');
    const { sim, said } = await open(SAMPLE);
    sim.run({ time: 100 });
    const body = bodyOf(GOOD);
    const cases: [Uint8Array, string][] = [
      [Buffer.alloc(0), 'the file is empty'],
      [readFileSync(SAMPLE), 'this is not a Sluice checkpoint'],
      [GOOD.subarray(0, 500), `cut short: it has 500 of its ${GOOD.length} bytes`],
      [Buffer.concat([GOOD, Buffer.of(0)]), 'its checksum does not match'],
      [GOOD.map((byte, at) => (at === 19 ? 2 : byte)), 'has format 2, and this Sluice reads only up to 1'],
      [readFileSync('other.ckpt'), "of another design: its top module is 'other', not 'sample'"],
      [
        wrap({ ...body, cells: [['seed', 4, 1, 'unsigned', 'declared', [], [[0, Buffer.of(255)]]]] }),
        "values that fit in 'seed'",
      ],
      [
        wrap({ ...body, cells: [['huge', 64, 2 ** 40, 'unsigned', 'declared', [], []]] }),
        'no more state than a design can have',
      ],
      [wrap({ ...body, files: body.files.slice(1) }), "in 'files', expected /dev/stdout"],
      [wrap({ ...body, cells: [...body.cells, body.cells[0]] }), 'one cell named'],
      [wrap({ ...body, heap: { ...body.heap, branches: DOUBLING } }), 'no longer an array than'],
      [
        wrap({ ...body, files: [...body.files, [4, 'gone.txt', 'r', 0, 0, [], false]] }),
        "cannot open 'gone.txt'",
      ],
      [wrap({ ...body, testbench: [['$fluid', 7]] }), 'does not hold the tokens'],
    ];
    for (const [content, message] of cases) {
      writeFileSync('bad.ckpt', content);
      expect(() => restoreCheckpoint(sim, 'bad.ckpt')).toThrow(message);
    }
    expect(() => restoreCheckpoint(sim, 'none.ckpt')).toThrow("cannot read 'none.ckpt': no such file");
    expect(() => restoreCheckpoint(sim, '.')).toThrow('it is a folder');
    sim.run();
    expect(said.output).toBe(SAMPLE_OUTPUT);
  });

  test('with a right checksum and a wrong value anywhere is refused, or is taken as it is', async () => {
    const { sim } = await open(SAMPLE);
    const wrong = fc.constantFrom<unknown>(
      null,
      -1,
      0,
      1,
      3,
      2 ** 40,
      0.5,
      'x',
      'end',
      [],
      [[]],
      {},
      true,
      Buffer.of(9),
    );
    const property = fc.property(
      fc.array(fc.noBias(fc.nat()), { minLength: 5, maxLength: 5 }),
      fc.integer({ min: 1, max: 5 }),
      wrong,
      (path, depth, value) => {
        const body = bodyOf(GOOD);
        let [holder, key] = [{ body } as Record<string, unknown>, 'body'];
        for (const choice of path.slice(0, depth)) {
          const inner = holder[key];
          const keys =
            typeof inner === 'object' && inner !== null && !ArrayBuffer.isView(inner)
              ? Object.keys(inner)
              : [];
          if (keys.length > 0) [holder, key] = [inner as typeof holder, keys[choice % keys.length]];
        }
        holder[key] = value;
        writeFileSync('bad.ckpt', wrap(body));
        try {
          restoreCheckpoint(sim, 'bad.ckpt');
          sim.step(3);
        } catch (error) {
          expect(error).toBeInstanceOf(SluiceError);
        }
      },
    );
    fc.assert(property, { seed: 6, numRuns: Number(process.env.SLUICE_DAMAGES ?? 100) });
  }, 600_000);

  test('is read with no code made from it', () => {
    // With these records the usual msgpackr builds functions that have the keys in their text.
    const rows = Array.from({ length: 20 }, () => ({ 'key }; globalThis.wasRun = true; {': 1 }));
    const records = new Packr({ useRecords: true }).pack(rows);
    const made = vi.spyOn(globalThis, 'Function');
    onTestFinished(() => made.mockRestore());
    expect(refusalOf(seal(records))).toContain('damaged');
    expect([made.mock.calls, 'wasRun' in globalThis]).toEqual([[], false]);
  });
});

describe('a save', () => {
  test('that is killed half way leaves the old file whole', () => {
    writeFileSync('kept.ckpt', GOOD);
    const script = `
      import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      import { readCheckpoint, writeCheckpoint } from ${JSON.stringify(pathToFileURL(join(ROOT, 'runtime/checkpoint/file.ts')).href)};
      const write = fs.writeFileSync;
      fs.writeFileSync = (target, bytes) => {
        write(target, bytes.subarray(0, 100));
        process.kill(process.pid, 'SIGKILL');
      };
      syncBuiltinESMExports();
      writeCheckpoint('kept.ckpt', { ...readCheckpoint('kept.ckpt'), cycle: 99 });`;
    const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
    const { signal } = spawnSync(process.execPath, ['--import', tsx, '--input-type=module', '-e', script]);
    expect([signal, readdirSync('.').length]).toEqual(['SIGKILL', 2]);
    expect(readFileSync('kept.ckpt')).toEqual(GOOD);
  }, 60_000);

  test('to a full disk leaves the old file, no other, and a simulation that goes on', async () => {
    writeFileSync('kept.ckpt', GOOD);
    const { sim, said } = await open(SAMPLE);
    sim.run({ time: 100 });
    const write = fs.writeFileSync;
    const full = vi.spyOn(fs, 'writeFileSync').mockImplementation((target, bytes) => {
      write(target, (bytes as Buffer).subarray(0, 100));
      throw Object.assign(new Error(), { code: 'ENOSPC' });
    });
    syncBuiltinESMExports();
    try {
      expect(() => saveCheckpoint(sim, 'kept.ckpt')).toThrow("cannot write 'kept.ckpt': the disk is full");
    } finally {
      full.mockRestore();
      syncBuiltinESMExports();
    }
    sim.run();
    expect([readdirSync('.'), readFileSync('kept.ckpt'), said.output]).toEqual([
      ['kept.ckpt'],
      GOOD,
      SAMPLE_OUTPUT,
    ]);
  });

  test('goes through a link, and is small for a large memory that is mostly 0', async () => {
    const text = "module big; reg [23:0] ram[0:2**22-1]; initial ram[3000000] = 24'habcdef; endmodule";
    const { sim } = await openText(text);
    sim.run();
    writeFileSync('real.ckpt', '');
    symlinkSync('real.ckpt', 'link.ckpt');
    saveCheckpoint(sim, 'link.ckpt');
    sim.poke('ram[3000000]', 0);
    sim.poke('ram[7]', 1);
    restoreCheckpoint(sim, 'real.ckpt');
    expect([sim.peek('ram[3000000]'), sim.peek('ram[7]'), lstatSync('link.ckpt').isSymbolicLink()]).toEqual([
      0xabcdefn,
      0n,
      true,
    ]);
    expect(readFileSync('real.ckpt').length).toBeLessThan(1000);
  });
});
