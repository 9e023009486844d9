// Calls of system tasks and functions.

import { SIGNATURES } from '../../../runtime/tasks/signatures.js';
import type { NodeId, StorageId, TaskArgument, TaskCall } from '../../lgraph/graph.js';
import { errorAt } from '../../support/diagnostics.js';
import { literal } from './expressions.js';
import { spell } from './identifiers.js';
import type { LegalGraph } from './legalize.js';
import type { Net, Nets } from './nets.js';
import { line, type Line, type Piece } from './statements.js';

type Argument = TaskArgument<NodeId, StorageId>;

/** The bytes of the variable that holds a module's path. */
const PATH_BYTES = 1024;
const ESCAPES = new Map(Object.entries({ '\n': '\\n', '\t': '\\t', '"': '\\"', '\\': '\\\\' }));

function quoted(text: string): string {
  const escape = (character: string): string =>
    ESCAPES.get(character) ?? `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${text.replace(/[^ -~]|["\\]/g, escape)}"`;
}

export class Calls {
  /** Set once a call needs its module's path where `%m` would give more. It is to be filled at the start. */
  path: Net | undefined;

  constructor(
    private readonly legal: LegalGraph,
    private readonly nets: Nets,
  ) {}

  /** `isLabelled` says that the call is inside a named block. */
  lines(call: TaskCall, isLabelled = false): Line[] {
    const { name, result } = call;
    if (name === 'memory.load') return this.load(call);
    this.check(call);
    if (name === '$dumpvars') return [line(name)];
    const before: Line[] = [];
    const after: Line[] = [];
    const variable = (place: StorageId, type: string): string => {
      const target = spell(this.nets.storage[place].name);
      if (type !== 'real') return target;
      const copy = this.nets.invent(64, 'real').name;
      before.push(line(`${copy} = $bitstoreal(${target})`));
      after.push(line(`${target} = $realtobits(${copy})`));
      return copy;
    };
    const args = this.formatted(call, isLabelled).map((arg): Piece => {
      if (typeof arg === 'string') return arg;
      if (arg.kind === 'value') return { node: arg.value, as: arg.type === 'string' ? 'bits' : arg.type };
      if (arg.kind === 'text') return quoted(arg.text);
      return arg.kind === 'empty' ? '' : variable(arg.place, arg.kind === 'variable' ? arg.type : '');
    });
    if (name === '$fatal' && call.args[0]?.kind === 'text') args.unshift('1');
    const list = args.length > 0 ? ['(', ...args.flatMap((arg) => [', ', arg]).slice(1), ')'] : [];
    const dropped = SIGNATURES.get(name)?.result;
    const target = result ? variable(result.place, result.type) : dropped && this.nets.invent(32, 'reg').name;
    return [...before, line(target ? `${target} = ${name}` : name, ...list), ...after];
  }

  private check({ name, args, result, loc }: TaskCall): void {
    const hasString = [...args, result].some((arg) => arg && 'type' in arg && arg.type === 'string');
    if (hasString || name.startsWith('string.'))
      throw errorAt(loc, "a value of type 'string' cannot be written as Verilog");
    if (SIGNATURES.has(name) && !name.startsWith('$'))
      throw errorAt(loc, 'a queue, a dynamic array or an associative array cannot be written as Verilog');
    if (!name.startsWith('$'))
      throw errorAt(loc, `a call of the imported function '${name}' cannot be written as Verilog`);
  }

  /** The arguments, changed so that `%m` and `%t` print what they did in the caller's scope and time unit. */
  private formatted(call: TaskCall, isLabelled: boolean): (Argument | string)[] {
    const format = SIGNATURES.get(call.name)?.format;
    if (!format || format.style === 'scan') return [...call.args];
    const done: (Argument | string)[] = call.args.slice(0, format.from);
    const rest = call.args.slice(format.from).reverse();
    const scope = call.scope && `.${call.scope.replaceAll('%', '%%')}`;
    for (let arg = rest.pop(); arg; arg = rest.pop()) {
      const at = done.push(arg) - 1;
      if (arg.kind !== 'text' || (format.style === 'first' && at > format.from)) continue;
      const text = arg.text.replace(/%[-+]*\d*(?:\.\d*)?([^]?)/g, (conversion, letter: string) => {
        if (/m/i.test(letter) && isLabelled)
          done.push((this.path ??= this.nets.invent(8 * PATH_BYTES, 'reg', 'path')).name);
        if (/m/i.test(letter)) return (isLabelled ? '%0s' : conversion) + scope;
        const value = /[%l]/i.test(letter) ? undefined : rest.pop();
        if (value) done.push(/t/i.test(letter) ? this.inTimeUnits(value, call) : value);
        return conversion;
      });
      done[at] = { kind: 'text', text };
    }
    return done;
  }

  private inTimeUnits(arg: Argument, { timeUnit }: TaskCall): Argument {
    const { logic, timescale } = this.legal;
    if (arg.kind !== 'value' || timeUnit === timescale.unit) return arg;
    const fn = arg.type === 'signed' ? 'fromSigned' : 'fromUnsigned';
    const real =
      arg.type === 'real' ? arg.value : logic.add({ op: 'real', fn, width: 64, args: [arg.value] });
    return { kind: 'value', type: 'real', value: this.legal.scaled(real, 10 ** (timeUnit - timescale.unit)) };
  }

  /** An image of hexadecimal words and addresses, as an assignment for each word. */
  private load({ args: [image, memory], loc }: TaskCall): Line[] {
    if (image.kind !== 'text' || memory.kind !== 'memory' || /[^\s\da-f@]/i.test(image.text))
      throw errorAt(loc, 'this memory image cannot be written as Verilog');
    const { name, width } = this.nets.storage[memory.place];
    let address = 0;
    return (image.text.match(/\S+/g) ?? []).flatMap((word) => {
      if (!word.startsWith('@'))
        return [line(`${spell(name)}[${address++}] = ${literal(width, BigInt(`0x${word}`))}`)];
      address = parseInt(word.slice(1), 16);
      return [];
    });
  }
}
