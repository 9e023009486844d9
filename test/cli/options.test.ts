// Each flag is a promise: it is the same in every command, it is in the manual, and the help tells the truth.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { optionsByFlag, parseArguments } from '../../src/cli/arguments.js';
import { READ_OPTIONS, WRITE_OPTIONS } from '../../src/cli/paths.js';
import { defineProgram } from '../../src/cli/program.js';
import { Terminal } from '../../src/cli/terminal.js';
import { ROOT, sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

const commandsByName = () =>
  new Map(defineProgram(new Terminal()).commands.map((command) => [command.name(), command]));

const COMMANDS = commandsByName();
const OPTIONS = [...COMMANDS.values()].flatMap(({ options }) => options);
const MANUAL = readdirSync(join(ROOT, 'docs'))
  .filter((page) => page.endsWith('.md'))
  .map((page) => readFileSync(join(ROOT, 'docs', page), 'utf8'))
  .join('\n');

const COUNTS = { 1000: 1000, '1_000': 1000, '1e3': 1000, '0x3e8': 1000, '10s': null, '-1': null, 1.5: null };
/** By the name that the help gives a value: how some texts are read, or null where they are refused. */
const KINDS = {
  n: COUNTS,
  cycle: COUNTS,
  cycles: COUNTS,
  seed: { ...COUNTS, 0: 0 },
  address: { '0x8000_0000': 2 ** 31, "32'h10": 16, '-1': null, '1e3': null },
  duration: { 2: 2000, '500ms': 500, '1.5m': 90_000, '1h': 3_600_000, '20ns': null, 0: null },
  time: { '20ns': '20ns', 100: '100', '10m': null },
};

const kindOf = ({ flags }) => /<(.*)>/.exec(flags)?.[1];

function read(option, text) {
  try {
    const [value] = [option.parseArg(text)].flat();
    return typeof value === 'bigint' ? Number(value) : value;
  } catch {
    return null;
  }
}

test('a flag has one spelling and one kind of value, whatever the command', () => {
  const uses = new Map();
  for (const option of OPTIONS) {
    // A regression writes many files.
    const form = `${option.flags.replace('--output <folder>', '--output <file>')} ${option.argChoices}`;
    for (const flag of [option.short, option.long].filter(Boolean))
      uses.set(flag, new Set([...(uses.get(flag) ?? []), form]));
  }
  expect([...uses.values()].filter(({ size }) => size > 1)).toEqual([]);
});

test.each(Object.entries(KINDS))('every <%s> is read alike', (kind, samples) => {
  const options = OPTIONS.filter((option) => kindOf(option) === kind);
  expect(options).not.toEqual([]);
  for (const option of options) {
    const values = Object.keys(samples).map((text) => [text, read(option, text)]);
    expect(Object.fromEntries(values), option.flags).toEqual(samples);
  }
});

test('no option reads a number by rules of its own', () => {
  const numeric = OPTIONS.filter((option) => typeof read(option, '1000') === 'number');
  expect(numeric.filter((option) => !(kindOf(option) in KINDS)).map(({ flags }) => flags)).toEqual([]);
});

test('lists know each file of a run as one to read or one to write', () => {
  const files = COMMANDS.get('run').options.filter((option) => /^(file|folder)/.test(kindOf(option) ?? ''));
  const flags = files.map(({ short, long }) => long ?? short);
  expect(flags.filter((flag) => READ_OPTIONS.has(flag) === WRITE_OPTIONS.has(flag))).toEqual([]);
});

test('the manual has every option', () => {
  const named = new Set(MANUAL.match(/(?<![\w-])--?[a-zA-Z][\w-]*/g));
  const missing = OPTIONS.filter(({ short, long }) => !named.has(short) && !named.has(long));
  expect(missing.map(({ flags }) => flags)).toEqual([]);
});

test("the manual's commands have only options that exist", () => {
  const lines = [...MANUAL.matchAll(/\bsluice (\w+) ([^`|\n]*)/g)].filter(([, name]) => COMMANDS.has(name));
  const unknown = lines.flatMap(([line, name, rest]) => {
    const known = optionsByFlag(COMMANDS.get(name).options);
    const flags = rest.match(/(?<!\S)--[\w-]+/g) ?? [];
    return flags.some((flag) => flag !== '--help' && !known.has(flag)) ? [line] : [];
  });
  expect([lines.length > 20, unknown]).toEqual([true, []]);
});

test.each(['', ...COMMANDS.keys()])(
  'sluice %s --help has examples that parse, and names its page',
  async (name) => {
    const { status, stdout } = await sluice([name, '--help'].filter(Boolean));
    const examples = stdout.match(/(?<=^ +sluice )(?!.*--help)[^|\n]*/gm);
    expect([status, examples.length > 1]).toEqual([0, true]);
    expect(readFileSync(/^The manual: (.*)/m.exec(stdout)[1], 'utf8')).toContain(`sluice ${name}`);
    const list = join(tempFolder({ list: '' }), 'list');
    for (const example of examples) {
      const [command, ...args] = example
        .trim()
        .replace(/(?<=-F )\S+/, list)
        .split(' ');
      expect(() => parseArguments(commandsByName().get(command), args, () => {}), example).not.toThrow();
    }
  },
);
