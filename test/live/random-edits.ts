// Edits random designs at random while they run, and compares each settled result with a fresh run.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCheckpoint } from '../../runtime/checkpoint/file.js';
import { load } from '../../src/api/load.js';
import { sessionOf } from '../../src/api/simulation.js';
import { openLive } from '../../src/live/open.js';
import type { LiveEvent } from '../../src/live/types.js';
import { capture } from '../../src/state/capture.js';
import { compareSnapshots } from '../../src/state/compare.js';
import { generateDesign } from '../random/design.js';
import { Dice } from '../random/dice.js';

interface Subject {
  readonly file: string;
  readonly text: string;
  readonly top?: string;
  readonly tokens?: readonly number[];
  readonly cycles: number;
  readonly signals: readonly string[];
  edit(text: string): string;
}

function replaceOne(dice: Dice, text: string, pattern: RegExp, by: (found: string) => string): string {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text;
  const { 0: found, index } = dice.pick(matches);
  return text.slice(0, index) + by(found) + text.slice(index + found.length);
}

/** With its timed testbench, whose stimulus is edited too. */
function verilog(seed: number, dice: Dice): Subject {
  const { text, outputs } = generateDesign(seed, true);
  const edits: readonly ((text: string) => string)[] = [
    (text) => replaceOne(dice, text, / [-+&|^] /g, () => dice.pick([' + ', ' - ', ' ^ '])),
    (text) => replaceOne(dice, text, /(?<='h[\da-f]*)[\da-f]\b/g, (digit) => (digit === '0' ? '1' : '0')),
    (text) =>
      replaceOne(dice, text, /(?<= = \d+'h)[\da-f]+(?=; .*show;$)/gm, (digits) =>
        digits === '0' ? '1' : '0',
      ),
    (text) => replaceOne(dice, text, /#1 show;/g, () => '#2 show; #1;'),
    (text) =>
      replaceOne(
        dice,
        text,
        /^endmodule/gm,
        () =>
          `reg [7:0] n${text.length} = 1; always @(posedge clk) n${text.length} <= n${text.length} + 3;\nendmodule`,
      ),
    (text) => {
      const name = /^\s*reg\b[^;=]*?\b([a-z]+\d+)\b/m.exec(text)?.[1] ?? 'none';
      return outputs.some((output) => output.name === name)
        ? text
        : text.replace(new RegExp(`\\b${name}\\b`, 'g'), `${name}x`);
    },
  ];
  const signals = outputs.map(({ name }) => `top.${name}`);
  return {
    file: 'design.v',
    text: String(text),
    top: 'bench',
    cycles: 8,
    signals,
    edit: (text) => dice.pick(edits)(text),
  };
}

/** A chain of stages that keep sums. Each treats one rare token specially, so an edit may matter late or never. */
function pyrope(dice: Dice): Subject {
  const count = dice.between(2, 4);
  const stages = Array.from({ length: count }, (_, at) => at);
  const text = [
    ...stages.map(
      (at) => `stage${at} :: {
  taken as input bits:8
  given as output bits:8
  @sum${at} as bits:12
  if taken == ${dice.between(0, 255)} { @sum${at} = @sum${at} ^ 77 } else { @sum${at} = @sum${at} + taken }
  given = taken + @sum${at}
}`,
    ),
    `top :: {\n  net0 as input bits:8\n  net${count} as output bits:8`,
    ...stages.map((at) => `  s${at} as stage${at} taken:net${at} given:net${at + 1}`),
    '}',
  ].join('\n');
  const edits: readonly ((text: string) => string)[] = [
    (text) => replaceOne(dice, text, /== \d+/g, () => `== ${dice.between(0, 255)}`),
    (text) => replaceOne(dice, text, /\^ \d+/g, () => `^ ${dice.between(0, 255)}`),
    (text) => replaceOne(dice, text, /(?<=@\w+ as bits:)\d+/g, () => String(dice.between(6, 16))),
    (text) => replaceOne(dice, text, /s\d(?= as)/g, (name) => `${name}_new`),
    (text) => text.replaceAll(`@sum${dice.pick(stages)}`, (name) => `${name}_`),
  ];
  const tokens = Array.from({ length: 100 }, () => dice.between(0, 255));
  return {
    file: 'design.prp',
    text,
    tokens,
    cycles: 80,
    signals: [],
    edit: (text) => dice.pick(edits)(text),
  };
}

const quiet = { onOutput: (): void => {}, onWarning: (): void => {} };

/** Gives the last event of each reload. It throws if a result is not that of a fresh run. */
export async function editAtRandom(
  seed: number,
  language: 'verilog' | 'pyrope',
  folder: string,
): Promise<LiveEvent['kind'][]> {
  const dice = new Dice(seed);
  const subject = language === 'verilog' ? verilog(seed, dice) : pyrope(dice);
  const { top, tokens, cycles, signals } = subject;
  const [path, saved] = [join(folder, subject.file), join(folder, 'state.ckpt')];
  let { text } = subject;
  writeFileSync(path, text);
  const events: LiveEvent['kind'][] = [];
  const live = await openLive(path, {
    ...quiet,
    top,
    tokens: tokens && { net0: tokens },
    watch: false,
    workers: 1,
    lookback: cycles / 8,
    checkpointEvery: cycles / 8,
    onEvent: ({ kind }) => events.push(kind),
  });
  const endings: LiveEvent['kind'][] = [];
  try {
    await live.run({ cycles });
    for (let round = 0; round < 3; round++) {
      const edited = subject.edit(text);
      writeFileSync(path, edited);
      const fresh = await load(path, { ...quiet, top }).catch(() => undefined);
      await live.reload().catch(() => undefined);
      if ((live.broken === undefined) !== (fresh !== undefined))
        throw new Error(`seed ${seed}: ${live.broken ?? 'it should be broken'}`);
      if (!fresh) continue;
      text = edited;
      const { provisional } = await live.settled();
      endings.push(events[events.length - 1]);

      if (tokens) fresh.send('net0', tokens);
      if (tokens) fresh.receive(fresh.fluidOutputs[0].name, { onToken: () => {} });
      fresh.run({ cycles });
      await live.save(saved);
      const wrong = [
        ...signals.filter((name) => live.peek(name) !== fresh.peek(name)),
        ...compareSnapshots(readCheckpoint(saved), capture(sessionOf(fresh))).map(({ name }) => name),
      ];
      if (provisional || wrong.length > 0)
        throw new Error(`seed ${seed}, edit ${round}: ${wrong.join(', ')} after ${events.join(' ')}`);
    }
  } finally {
    await live.close();
  }
  return endings;
}
