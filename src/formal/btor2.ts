// Writes a model as BTOR2, the format of word-level model checkers.

import { ones } from '../support/bits.js';
import { bottomUpOn, type Term, type TermNode } from './formula/terms.js';
import type { Model } from './model.js';

const OPERATORS: Readonly<Record<string, string>> = {
  shl: 'sll',
  lshr: 'srl',
  ashr: 'sra',
  mux: 'ite',
  load: 'read',
};

/** A symbol ends at white space, and a comment starts at a semicolon. */
function symbol(name: string): string {
  return name.replace(/[^!-~]|;/gu, '_');
}

class Lines {
  readonly lines: string[] = [];
  private readonly sorts = new Map<string, number>();

  /** Gives the number of the line. */
  add(...words: (string | number)[]): number {
    return this.lines.push(`${this.lines.length + 1} ${words.join(' ')}\n`);
  }

  sort(width: number, addressWidth?: number): number {
    const text =
      addressWidth === undefined ? `bitvec ${width}` : `array ${this.sort(addressWidth)} ${this.sort(width)}`;
    const sort = this.sorts.get(text) ?? this.add('sort', text);
    this.sorts.set(text, sort);
    return sort;
  }

  constant(value: bigint, width: number): number {
    return this.add('const', this.sort(width), value.toString(2).padStart(width, '0'));
  }
}

/** A state that is filled with one value and never changes, with a write on top for each other word. */
function addTable(lines: Lines, { width, addressWidth, fill, words }: TermNode & { op: 'table' }): number {
  const sort = lines.sort(width, addressWidth);
  const value = lines.constant(fill, width);
  let array = lines.add('state', sort);
  lines.add('init', sort, array, value);
  lines.add('next', sort, array, array);
  for (const [address, word] of words)
    array = lines.add(
      'write',
      sort,
      array,
      lines.constant(address, addressWidth),
      lines.constant(word, width),
    );
  return array;
}

function addTerm({ terms }: Model, lines: Lines, node: TermNode, args: readonly number[]): number {
  const { width } = node;
  const word = lines.sort(width);
  switch (node.op) {
    case 'const':
      return lines.constant(node.value, width);
    case 'table':
      return node.words.size === 0 ? lines.constant(node.fill, width) : addTable(lines, node);
    case 'slice':
      return lines.add('slice', word, args[0], node.offset + width - 1, node.offset);
    case 'sext':
      return lines.add('sext', word, args[0], width - terms.width(node.args[0]));
    case 'concat': {
      let bits = terms.width(node.args[0]);
      return args.reduce((low, high, index) => {
        bits += terms.width(node.args[index]);
        return lines.add('concat', lines.sort(bits), high, low);
      });
    }
    case 'write': {
      const [array, enable, address, value, mask] = args;
      const sort = lines.sort(width, node.addressWidth);
      const blend = (): number => {
        const kept = lines.add(
          'and',
          word,
          lines.add('read', word, array, address),
          lines.add('not', word, mask),
        );
        return lines.add('or', word, kept, lines.add('and', word, value, mask));
      };
      const written = terms.value(node.args[4]) === ones(width) ? value : blend();
      return lines.add('ite', sort, enable, lines.add('write', sort, array, address, written), array);
    }
    default:
      return lines.add(OPERATORS[node.op] ?? node.op, word, ...args);
  }
}

export function writeBtor2(model: Model): string {
  const { terms, inputs, state, outputs, failures } = model;
  const lines = new Lines();
  const known = new Array<number | undefined>(terms.nodes.length);
  const lineOf = bottomUpOn<TermNode, number>(
    terms.nodes,
    (node, args) => addTerm(model, lines, node, args),
    known,
  );
  const sortOf = (term: Term): number => lines.sort(terms.width(term), terms.addressWidth(term));
  for (const { name, variable } of inputs)
    known[variable] = lines.add('input', sortOf(variable), symbol(name));
  for (const { name, variable, first } of state) {
    // The format wants a first value before its state.
    const value = lineOf(first);
    known[variable] = lines.add('state', sortOf(variable), symbol(name));
    lines.add('init', sortOf(variable), lineOf(variable), value);
  }
  for (const { variable, next } of state) lines.add('next', sortOf(variable), lineOf(variable), lineOf(next));
  for (const { name, term } of outputs) lines.add('output', lineOf(term), symbol(name));
  for (const { name, term } of failures) lines.add('bad', lineOf(term), symbol(name));
  return [...model.heading.map((line) => `; ${line}\n`), ...lines.lines].join('');
}
