// The lines of a transform history.

import { SluiceError } from '../../support/diagnostics.js';
import { patternOf, wildcardsIn, type Step } from '../transform.js';

const FORMAT = 1;

export const PREAMBLE = `sluice transforms ${FORMAT}
# How state carries over between versions of a design. Correct a wrong guess here. The steps are:
#   rename OLD NEW    move OLD NEW    create NAME [VALUE]    delete NAME    resize NAME OLD NEW
`;

/** The way from one version to another. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly steps: readonly Step[];
}

const FORMS: Readonly<Record<Step['kind'], string>> = {
  rename: 'rename OLD NEW',
  move: 'move OLD NEW',
  create: 'create NAME [VALUE]',
  delete: 'delete NAME',
  resize: 'resize NAME OLD NEW',
};

function quoted(name: string): string {
  return /^[^\s"#]+$/.test(name) ? name : JSON.stringify(name);
}

export function stepText(step: Step): string {
  if (step.kind === 'delete') return `delete ${quoted(step.name)}`;
  if (step.kind === 'resize') return `resize ${quoted(step.name)} ${step.from} ${step.to}`;
  if (step.kind === 'create')
    return `create ${quoted(step.name)}${step.value === undefined ? '' : ` ${step.value}`}`;
  return `${step.kind} ${quoted(step.from)} ${quoted(step.to)}${step.guessed ? '  # a guess' : ''}`;
}

export function edgeText({ from, to, steps }: Edge): string {
  return `\nversion ${to} from ${from}\n${steps.map((step) => `  ${stepText(step)}\n`).join('')}`;
}

type Fail = (message: string) => never;

function wordsOf(line: string, fail: Fail): string[] {
  const words: string[] = [];
  for (const [word] of line.matchAll(/"(?:[^"\\]|\\.)*"|#.*|\S+/g)) {
    if (word.startsWith('#')) break;
    try {
      words.push(word.startsWith('"') ? (JSON.parse(word) as string) : word);
    } catch {
      fail(`${word} is not a complete string`);
    }
  }
  return words;
}

function valueOf(text: string, fail: Fail): bigint {
  const [, sign, digits] = /^(-?)(\d+|0x[\da-f]+|0b[01]+)$/i.exec(text.replaceAll('_', '')) ?? [];
  if (digits === undefined) fail(`expected a value such as 42 or 0xff, not '${text}'`);
  return sign ? -BigInt(digits) : BigInt(digits);
}

function stepOf([kind, ...args]: readonly string[], isGuess: boolean, fail: Fail): Step {
  if (!Object.hasOwn(FORMS, kind)) fail(`expected version, ${Object.keys(FORMS).join(', ')}, not '${kind}'`);
  const [name, second, third] = args;
  const mixed = args.find((arg) => arg.includes('[*]') && patternOf(arg) !== arg);
  if (mixed !== undefined) fail(`in '${mixed}', either every index is [*] or none is`);
  if ((kind === 'rename' || kind === 'move') && args.length === 2) {
    if (wildcardsIn(name) !== wildcardsIn(second)) fail('both names must have the same number of [*]');
    return { kind, from: name, to: second, guessed: isGuess };
  }
  if (kind === 'create' && args.length === 2) return { kind, name, value: valueOf(second, fail) };
  if ((kind === 'create' || kind === 'delete') && args.length === 1) return { kind, name };
  if (kind === 'resize' && args.length === 3) return { kind, name, from: second, to: third };
  return fail(`expected '${FORMS[kind as Step['kind']]}'`);
}

/** Gives nothing for a text that has only comments, and so no first line yet. */
export function parseEdges(text: string, path: string): Edge[] | undefined {
  const edges: (Edge & { steps: Step[] })[] = [];
  const [sources, targets] = [new Set<string>(), new Set<string>()];
  let hasHeader = false;
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const fail: Fail = (message) => {
      throw new SluiceError(`${path}:${index + 1}:${line.search(/\S/) + 1}: error: ${message}`);
    };
    const words = wordsOf(line, fail);
    if (words.length === 0) return;
    if (!hasHeader) {
      const format = Number(/^sluice transforms (\d+)$/.exec(words.join(' '))?.[1]);
      if (!format) fail(`this is not a transform history, which starts with 'sluice transforms ${FORMAT}'`);
      if (format > FORMAT)
        fail(
          `this transform history has format ${format}, and this Sluice reads only up to ${FORMAT}; upgrade it`,
        );
      hasHeader = true;
    } else if (words[0] === 'version') {
      if (words.length !== 4 || words[2] !== 'from') fail("expected 'version NEW from OLD'");
      edges.push({ from: words[3], to: words[1], steps: [] });
      sources.clear();
      targets.clear();
    } else {
      const step = stepOf(words, line.trimEnd().endsWith('# a guess'), fail);
      const source = step.kind === 'delete' ? step.name : 'name' in step ? undefined : step.from;
      if (source !== undefined && sources.size === sources.add(source).size)
        fail(`an earlier step of this version already says what became of '${source}'`);
      const target = step.kind === 'create' ? step.name : step.kind === 'rename' ? step.to : undefined;
      if (target !== undefined && targets.size === targets.add(target).size)
        fail(`an earlier step of this version already says where '${target}' comes from`);
      (edges.at(-1) ?? fail("a step must follow a line 'version NEW from OLD'")).steps.push(step);
    }
  });
  return hasHeader ? edges : undefined;
}
