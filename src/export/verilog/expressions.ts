// Writes nodes as expressions.
//
// Every operand has the width of its operator, so Verilog's sizing rules extend nothing. Signedness spreads
// through an expression, so each result says whether it is signed and an operator that cares casts its operands.

import type { Node, NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import type { BinaryOp, Operation } from '../../lgraph/ops.js';
import { bitsToReal, type RealFunction } from '../../lgraph/reals.js';
import { bitField, truncate } from '../../support/bits.js';
import { errorAt } from '../../support/diagnostics.js';
import { spell } from './identifiers.js';
import type { LegalGraph } from './legalize.js';
import { selectOf, type Net, type Nets } from './nets.js';

/** How a value is to be read. `bits` leaves it as it comes; `name` and `false` are for events and conditions. */
export type Reading = 'bits' | 'signed' | 'unsigned' | 'real' | 'name' | 'false';

interface Text {
  readonly text: string;
  /** The outermost operator, if there is one: `unary` for any prefix. */
  readonly operator?: string;
  readonly signed?: boolean;
  /** An unsigned expression around it would change its value. */
  readonly needsSign?: boolean;
  /** The real whose bits it is. */
  readonly real?: string;
}

const SYMBOLS: Record<BinaryOp, string> = {
  ...{
    and: '&',
    or: '|',
    xor: '^',
    add: '+',
    sub: '-',
    mul: '*',
    udiv: '/',
    sdiv: '/',
    urem: '%',
    srem: '%',
  },
  ...{ eq: '==', ult: '<', slt: '<', shl: '<<', lshr: '>>', ashr: '>>>', pow: '**' },
};
const REAL_SYMBOLS: Partial<Record<RealFunction, string>> = {
  ...{ add: '+', sub: '-', mul: '*', div: '/', mod: '%', eq: '==', lt: '<', le: '<=' },
};
const COMPARISONS = ['==', '!=', '<', '>=', '>', '<='];
const CHAINS = ['&', '|', '^', '+', '&&', '||'];
/** Lexers limit the length of a token. */
const MAX_LITERAL_BITS = 1024;

export function literal(width: number, value: bigint): string {
  if (width === 1) return `1'b${value}`;
  if (value < 256n) return `${width}'d${value}`;
  if (width <= MAX_LITERAL_BITS) return `${width}'h${value.toString(16)}`;
  const parts: string[] = [];
  for (let from = 0; from < width; from += MAX_LITERAL_BITS) {
    const bits = Math.min(MAX_LITERAL_BITS, width - from);
    parts.push(literal(bits, bitField(value, from, bits)));
  }
  return `{${parts.reverse().join(', ')}}`;
}

function realLiteral(bits: bigint): string {
  const real = bitsToReal(bits);
  if (!Number.isFinite(real) || Object.is(real, -0)) return `$bitstoreal(${literal(64, bits)})`;
  const text = /[.e]/.test(String(real)) ? String(real) : `${real}.0`;
  return real < 0 ? `(${text})` : text;
}

function cast(value: Text, signed: boolean): Text {
  if (signed === Boolean(value.signed)) return value;
  if (signed && /^\d+'[dh]\w+$/.test(value.text)) return { text: value.text.replace("'", "'s"), signed };
  return { text: `$${signed ? 'signed' : 'unsigned'}(${value.text})`, signed };
}

/** As an operand of `outer`. Parentheses go wherever a reader might want them. */
function enclosed({ text, operator, needsSign }: Text, outer: string, isLeft = false): string {
  if (needsSign) return `$signed(${text})`;
  if (operator === undefined || (operator === 'unary' && outer !== 'unary')) return text;
  const chains = operator === outer && isLeft && CHAINS.includes(outer);
  const tests = COMPARISONS.includes(operator) && ['&&', '||', '?'].includes(outer);
  return chains || tests || (outer === ':' && (operator !== '?' || !isLeft)) ? text : `(${text})`;
}

function infix(a: Text, operator: string, b: Text, signed = false): Text {
  return { text: `${enclosed(a, operator, true)} ${operator} ${enclosed(b, operator)}`, operator, signed };
}

function prefix(operator: string, a: Text, signed = false): Text {
  return { text: operator + enclosed(a, 'unary'), operator: 'unary', signed };
}

export class Expressions {
  private readonly logic: Logic;

  /** `netOf` gives the name of each node that is not to be written out. */
  constructor(
    private readonly legal: LegalGraph,
    private readonly nets: Nets,
    private readonly netOf: (id: NodeId) => Net | undefined,
  ) {
    this.logic = legal.logic;
  }

  operand(id: NodeId, reading: Reading = 'bits'): string {
    if (reading === 'real') return this.real(id);
    if (reading === 'false') return this.negation(id).text;
    if (reading === 'bits' || reading === 'name') return this.text(id).text;
    return cast(this.text(id), reading === 'signed').text;
  }

  /** All of some bits are 1, or 0 where they are read as `false`. */
  conjunction(tests: readonly { readonly node: NodeId; readonly as?: Reading }[]): string {
    const texts = tests.map(({ node, as }) => (as === 'false' ? this.negation(node) : this.text(node)));
    return texts.reduce((all, test) => infix(all, '&&', test)).text;
  }

  /** The expression for a node, though it has a name. */
  definition(id: NodeId): string {
    return this.expand(this.logic.nodes[id]).text;
  }

  private text(id: NodeId): Text {
    const net = this.netOf(id);
    return net ? { text: spell(net.name), signed: net.signed } : this.expand(this.logic.nodes[id]);
  }

  private inlined(id: NodeId): Node | undefined {
    return this.netOf(id) ? undefined : this.logic.nodes[id];
  }

  private expand(node: Node): Text {
    const [a] = node.args;
    switch (node.op) {
      case 'input':
      case 'output':
      case 'wire':
        throw new Error(`a node '${node.op}' has no name`);
      case 'const':
        return { text: literal(node.width, node.value) };
      case 'time':
        return this.legal.ticksPerUnit === 1
          ? { text: '$time' }
          : { text: '$realtobits($realtime)', real: '$realtime' };
      case 'read': {
        const { name, signed } = this.nets.storage[node.storage];
        const reading = this.legal.hasIntegerIndexes(node.storage) ? 'signed' : 'unsigned';
        return {
          text: spell(name) + node.args.map((index) => `[${this.operand(index, reading)}]`).join(''),
          signed,
        };
      }
      case 'not':
        return node.width === 1 ? this.negation(a) : this.signKeeping('~', a);
      case 'parity':
        return { text: prefix('^', this.text(a)).text, operator: 'parity' };
      case 'slice':
        return { text: this.bits(a, node.offset, node.width) };
      case 'concat':
        return { text: this.concatenation(node.args) };
      case 'sext':
        return { text: this.extension(a, node.width) };
      case 'mux':
        return this.conditional(node);
      case 'select':
        throw new Error('a select is written as a statement');
      case 'real':
        return this.realOperation(node);
      default:
        return this.binary(node.op, node);
    }
  }

  private signKeeping(operator: string, id: NodeId): Text {
    const value = this.text(id);
    return prefix(operator, value, value.signed);
  }

  private negation(id: NodeId): Text {
    const node = this.inlined(id);
    if (node?.op === 'not') return this.text(node.args[0]);
    if (node?.op === 'eq' || node?.op === 'ult' || node?.op === 'slt') return this.comparison(node, true);
    return prefix('!', this.text(id));
  }

  private comparison({ op, args }: Node, negated: boolean): Text {
    const [a, b] = args.map((arg) => this.text(arg));
    if (op === 'eq') return infix(a, negated ? '!=' : '==', b);
    const [left, right] =
      op === 'slt' || (a.signed && b.signed) ? [a, b].map((side) => cast(side, op === 'slt')) : [a, b];
    if (this.logic.value(args[0]) !== undefined) return infix(right, negated ? '<=' : '>', left);
    return infix(left, negated ? '>=' : '<', right);
  }

  private binary(op: BinaryOp, node: Node): Text {
    const { width, args } = node;
    if (op === 'eq' || op === 'ult' || op === 'slt') return this.comparison(node, false);
    if (op === 'sub' && this.logic.value(args[0]) === 0n) return this.signKeeping('-', args[1]);
    const [a, b] = args.map((arg) => this.text(arg));
    const symbol = SYMBOLS[op];
    const decrement = truncate(-(this.logic.value(args[1]) ?? 0n), width);
    if (op === 'add' && decrement > 0n && decrement < 1n << BigInt(width - 1))
      return infix(a, '-', { text: literal(width, decrement) });
    switch (op) {
      case 'sdiv':
      case 'srem':
      case 'ashr':
        return { ...infix(cast(a, true), symbol, cast(b, op !== 'ashr'), true), needsSign: true };
      case 'udiv':
      case 'urem':
      case 'pow':
        return infix(cast(a, false), symbol, cast(b, false));
      case 'shl':
      case 'lshr':
        return infix(a, symbol, cast(b, false), a.signed);
      default:
        if (width === 1 && (op === 'and' || op === 'or')) return infix(a, symbol + symbol, b);
        return infix(a, symbol, b, a.signed && b.signed);
    }
  }

  /** Of a named node, a word of a memory, or a slice of either. */
  private bits(id: NodeId, offset: number, width: number): string {
    const node = this.inlined(id);
    if (node?.op === 'slice') return this.bits(node.args[0], node.offset + offset, width);
    const net = node?.op === 'read' ? this.nets.storage[node.storage] : (this.netOf(id) as Net);
    return this.text(id).text + selectOf(net, offset, width);
  }

  private concatenation(parts: readonly NodeId[]): string {
    const texts: string[] = [];
    for (let end = parts.length, start = end - 1; end > 0; end = start--) {
      while (parts[start - 1] === parts[start]) start--;
      const { text } = this.text(parts[start]);
      texts.push(end - start > 1 ? `{${end - start}{${text}}}` : text);
    }
    return texts.length === 1 ? texts[0] : `{${texts.join(', ')}}`;
  }

  private extension(id: NodeId, width: number): string {
    const own = this.logic.width(id);
    const { text } = this.text(id);
    return own === 1 ? `{${width}{${text}}}` : `{{${width - own}{${this.bits(id, own - 1, 1)}}}, ${text}}`;
  }

  private conditional({ width, args: [condition, whenTrue, whenFalse] }: Node): Text {
    const [yes, no] = [this.text(whenTrue), this.text(whenFalse)];
    const [ifTrue, ifFalse] = [whenTrue, whenFalse].map((arm) =>
      width === 1 ? this.logic.value(arm) : undefined,
    );
    if (ifTrue === 0n) return infix(this.negation(condition), '&&', no);
    if (ifFalse === 1n) return infix(this.negation(condition), '||', yes);
    const test = this.text(condition);
    if (ifTrue === 1n) return infix(test, '||', no);
    if (ifFalse === 0n) return infix(test, '&&', yes);
    const text = `${enclosed(test, '?')} ? ${enclosed(yes, ':', true)} : ${enclosed(no, ':')}`;
    return { text, operator: '?', signed: yes.signed && no.signed };
  }

  private real(id: NodeId): string {
    const value = this.logic.value(id);
    if (value !== undefined) return realLiteral(value);
    const { real, text } = this.text(id);
    return real ?? `$bitstoreal(${text})`;
  }

  private realOperation(node: Operation<NodeId> & Node & { op: 'real' }): Text {
    const { fn, args } = node;
    const bitsOf = (real: string): Text => ({ text: `$realtobits(${real})`, real });
    if (fn === 'fromSigned' || fn === 'fromUnsigned')
      return bitsOf(`(1.0 * $${fn === 'fromSigned' ? 'signed' : 'unsigned'}(${this.operand(args[0])}))`);
    if (fn === 'single') throw errorAt(node.loc, "a 'shortreal' cannot be written as Verilog");
    const reals = args.map((arg) => this.real(arg));
    const [a, b] = reals;
    const operator = REAL_SYMBOLS[fn];
    if (operator)
      return node.width === 1
        ? { text: `${a} ${operator} ${b}`, operator }
        : bitsOf(`(${a} ${operator} ${b})`);
    // The assignment to its name does the rounding.
    if (fn === 'round') return { text: a };
    if (fn === 'trunc') return bitsOf(`(${a} < 0.0 ? $ceil(${a}) : $floor(${a}))`);
    return bitsOf(fn === 'neg' ? `(-${a})` : `$${fn}(${reals.join(', ')})`);
  }
}
