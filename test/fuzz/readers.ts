// For each kind of file that Sluice reads: the project's examples of it, how they are mutated, and the command that reads one.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { Packr } from 'msgpackr';
import { seal } from '../../runtime/checkpoint/file.js';
import { Dice } from '../../src/support/dice.js';
import { ROOT, sluice } from '../support/command.js';
import { inTempFolder, runTool } from '../support/oracles.js';
import { mutateBytes, mutateTree } from './mutate-data.js';
import { mutateText } from './mutate-text.js';

export interface Input {
  /** The mutated file, which stands among links to the other files of `folder`. */
  readonly name: string;
  readonly content: string | Buffer;
  readonly folder?: string;
  readonly arguments: readonly string[];
}

type Mutator = (dice: Dice) => Input;

const SHORTLY = ['--until', '300'];
const own = (name: string): string => `${ROOT}test/fuzz/designs/${name}`;
const text = (path: string): string => readFileSync(path, 'utf8');

function examples(pattern: RegExp): string[] {
  return ['checkpoints', 'test', 'testbenches']
    .flatMap((part) => readdirSync(ROOT + part, { recursive: true }).map((file) => `${part}/${file}`))
    .filter((path) => pattern.test(path))
    .sort()
    .map((path) => ROOT + path);
}

function texts(paths: readonly string[], command: (dice: Dice, name: string) => string[]): Mutator {
  return (dice) => {
    const path = dice.pick(paths);
    const name = basename(path);
    const content = mutateText(dice, text(path), text(dice.pick(paths)));
    return { name, content, folder: dirname(path), arguments: command(dice, name) };
  };
}

/** Most are run, on any back end. The others go to a writer. */
function useDesign(dice: Dice, name: string): string[] {
  const sources = /\.s?v$/.test(name) ? [name, '-I', '.'] : [name];
  return dice.chance(0.85)
    ? ['run', ...sources, ...SHORTLY, '--backend', dice.pick(['wasm', 'js', 'js', 'interp'])]
    : ['emit', dice.pick(['verilog', 'verilog', 'smt2', 'btor2', 'dot', 'types', 'lgraph']), ...sources];
}

/** A core takes far longer to compile than the rest, so there are no tops of cores among them. */
const designs = (ending: string): Mutator =>
  texts(
    examples(
      new RegExp(
        `^(?!.*/(bad/|fluid/c\\d|mesh/|core\\.|soc\\.|hub\\.|subsystem|cluster/|hash/)).*\\.${ending}$`,
      ),
    ),
    useDesign,
  );

function netlists(): Mutator {
  const flows = ['proc', 'proc; opt; memory -nomap; opt'];
  const made = inTempFolder((folder) =>
    examples(/^test\/yosys\/designs\/.*\.v$/).flatMap((path) =>
      flows.map((flow) => {
        runTool('yosys', ['-q', '-p', `${flow}; write_json netlist.json`, path], folder);
        return text(join(folder, 'netlist.json')).replaceAll(ROOT, '');
      }),
    ),
  );
  return (dice) => {
    const netlist = dice.pick(made);
    const content = dice.chance(0.8)
      ? JSON.stringify(mutateTree(dice, JSON.parse(netlist)), undefined, 1)
      : mutateText(dice, netlist, dice.pick(made));
    return { name: 'netlist.json', content, arguments: useDesign(dice, 'netlist.json') };
  };
}

function programs(): Mutator {
  const paths = examples(/\.elf$/);
  return (dice) => {
    const bytes = readFileSync(dice.pick(paths));
    // The headers are at the start, and the sections and symbols at the end.
    const content = mutateBytes(dice, bytes, [
      [0, 200],
      [bytes.length - 1000, bytes.length],
    ]);
    const memory = [own('memory.v'), `-GWIDTH=${dice.pick([8, 32, 64, 24])}`];
    return { name: 'a.elf', content, arguments: ['run', ...memory, '--elf', 'a.elf', ...SHORTLY] };
  };
}

function images(): Mutator {
  const paths = examples(/\.hex$/);
  return (dice) => {
    const start = (path: string): string => text(path).slice(0, 300);
    const content = mutateText(
      dice,
      start(dice.pick([own('image.hex'), dice.pick(paths)])),
      text(own('image.hex')),
    );
    const sizes = [`-GWIDTH=${dice.pick([4, 32, 72])}`, `-GFIRST=${dice.pick([0, 0, 4, -3])}`];
    return { name: 'image.hex', content, arguments: ['run', own('images.v'), ...sizes] };
  };
}

async function checkpoints(cwd: string): Promise<Mutator> {
  const packr = new Packr({ useRecords: false, variableMapSize: true });
  const saved: [design: string, file: Buffer][] = [];
  for (const design of examples(
    /^checkpoints\/.*\.sv$|^test\/(state|fuzz)\/designs\/(threads|relay|stages)/,
  )) {
    await sluice(['run', design, '--until', '23', '--save', 'saved.ckpt'], { cwd });
    saved.push([design, readFileSync(join(cwd, 'saved.ckpt'))]);
  }
  return (dice) => {
    const [design, file] = dice.pick(saved);
    // The checksum stops any edit of the file, so most edits are made under it.
    const body = inflateRawSync(packr.unpack(file)[3]);
    const content = dice.choose(
      [1, () => mutateBytes(dice, file, [[0, 64]])],
      [2, () => seal(mutateBytes(dice, body))],
      [12, () => seal(packr.pack(mutateTree(dice, packr.unpack(body))))],
    );
    const command = dice.choose(
      [6, () => ['run', design, '--restore', 'a.ckpt', ...SHORTLY, '--save', 'b.ckpt']],
      [1, () => ['checkpoint', 'show', 'a.ckpt']],
      [1, () => ['checkpoint', 'diff', 'a.ckpt', `${ROOT}checkpoints/format-1.ckpt`]],
    );
    return { name: 'a.ckpt', content, arguments: command };
  };
}

async function histories(cwd: string): Promise<Mutator> {
  const restore = (history: string, from: string): string[] => [
    ...['run', own('registers.v'), '-DEDITED', '--cycles', '2'],
    ...['--restore', from, '--transforms', history],
  ];
  const saved = join(cwd, 'registers.ckpt');
  await sluice(['run', own('registers.v'), '--cycles', '5', '--save', saved], { cwd });
  await sluice(restore('guessed.transforms', saved), { cwd });
  const guessed = text(join(cwd, 'guessed.transforms'));
  const steps = "rename lane[*].sum lane[*].total\nmove lane[0] lane[1]\ncreate armed 8'h1\ndelete count\n";
  return (dice) => ({
    name: 'a.transforms',
    content: mutateText(dice, guessed, guessed + steps),
    arguments: restore('a.transforms', saved),
  });
}

function recipes(): Mutator {
  const others = examples(/\.repipe$/);
  return (dice) => ({
    name: 'a.repipe',
    content: mutateText(dice, text(own('stages.repipe')), text(dice.pick(others))),
    arguments: [
      ...['run', own('stages.prp'), '--send', 'raw=1,2,3', ...SHORTLY],
      ...['--repipe', `a.repipe:${dice.pick(['short', 'long', 'whole'])}`],
    ],
  });
}

/** Each makes its mutator, with a scratch folder. */
const READERS = {
  verilog: () => designs('s?v'),
  pyrope: () => designs('prp'),
  lnast: () => designs('lnast'),
  yosys: netlists,
  elf: programs,
  hex: images,
  checkpoint: checkpoints,
  transforms: histories,
  recipes,
  list: () => texts([own('arguments.f')], (_, name) => ['run', '-F', name, ...SHORTLY]),
  regress: () => texts(examples(/\.regress$/), (_, name) => ['regress', name, '--list']),
} satisfies Record<string, (scratch: string) => Mutator | Promise<Mutator>>;

export type ReaderName = keyof typeof READERS;
export const READER_NAMES = Object.keys(READERS) as ReaderName[];

/** Gives the input of each seed. */
export async function inputsOf(reader: ReaderName, scratch: string): Promise<(seed: number) => Input> {
  const mutator = await READERS[reader](scratch);
  return (seed) => mutator(new Dice(seed));
}
