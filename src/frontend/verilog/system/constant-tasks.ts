// Runs the runtime's pure functions during elaboration, so that constants can use strings and `$sformatf`.

import type { Operand, TaskHost, ValueOperand, ValueType } from '../../../../runtime/task-interface.js';
import { Tasks } from '../../../../runtime/tasks/index.js';
import type { Callee } from '../../../lnast/evaluate.js';
import type { Call } from '../../../lnast/tree.js';
import { truncate } from '../../../support/bits.js';
import { formatLocation } from '../../../support/source.js';
import type { Warn } from '../../../support/diagnostics.js';

function cell(type: ValueType, width: number, value = 0n): ValueOperand {
  return {
    kind: 'value',
    type,
    width,
    read: () => value,
    write: (bits) => void (value = truncate(bits, width)),
  };
}

function unavailable(): never {
  throw new Error('a pure function reached for the simulation');
}

export class ConstantTasks {
  private tasks: Tasks | undefined;
  /** Keeps every string alive: a constant may hold its handle. */
  private readonly handles = new Set<number>();

  constructor(private readonly warn: Warn) {}

  calleeOf(call: Call): Callee {
    const { name, result } = call;
    if (!result || !(name.startsWith('string.') || name === '$sformatf' || name === '$psprintf'))
      return undefined;
    // `%m` and `%t` depend on where and when they are printed.
    if (name.startsWith('$') && call.args.some((arg) => arg.kind === 'text' && /%[-\d]*[tm]/i.test(arg.text)))
      return undefined;
    return (values) => {
      const operands = call.args.map((arg, index): Operand => {
        if (arg.kind === 'value') return cell(arg.type, arg.value.width, values[index]);
        return arg.kind === 'text' ? arg : { kind: 'empty' };
      });
      return this.run(name, operands, cell(result.type, result.place.width), call);
    };
  }

  handleOf(text: string): bigint {
    return text === '' ? 0n : this.run('string.from', [{ kind: 'text', text }], cell('string', 32));
  }

  textOf(handle: bigint): string {
    if (handle === 0n) return '';
    const string = [cell('string', 32, handle)];
    const length = Number(this.run('string.len', string, cell('signed', 32)));
    const bits = this.run('string.bits', string, cell('unsigned', 8 * length));
    return Buffer.from(bits.toString(16).padStart(2 * length, '0'), 'hex').toString('latin1');
  }

  private run(name: string, operands: readonly Operand[], result: ValueOperand, call?: Call): bigint {
    this.tasks ??= new Tasks(this.host(), {});
    const where = formatLocation(call?.loc);
    this.tasks.bind({ name, operands, result, scope: call?.scope ?? '', where, timeUnit: 0 })();
    if (result.type === 'string') this.handles.add(Number(result.read()));
    return result.read();
  }

  private host(): TaskHost {
    return {
      timePrecision: 0,
      plusargs: [],
      seed: 0,
      now: () => 0,
      warn: (message) => this.warn(undefined, message),
      stateWords: () => [Int32Array.from(this.handles)],
      cycle: unavailable,
      print: unavailable,
      fail: unavailable,
      finish: unavailable,
      signals: unavailable,
      probe: unavailable,
      onStep: unavailable,
    };
  }
}
