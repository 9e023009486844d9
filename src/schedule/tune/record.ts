// Samples a job: code that leaves the value of each of its words in a row of scratch limbs, and the rows so taken.

import { limbCount } from '../../../runtime/state.js';
import type { NodeId } from '../../lgraph/graph.js';
import type { Dice } from '../../support/dice.js';
import { addTo } from '../../support/lists.js';
import { selected, selectLoad, selectOperation, type Selected } from '../control/select.js';
import { limbAt, load, lowMask, store } from '../kernel/expr.js';
import type { Code, Place, Statement } from '../kernel/ir.js';
import { usersIn, type Action, type Callee, type Job } from '../words/word.js';
import { Column, Profile } from './profile.js';

export class Recording {
  /** How many rows it stands for. */
  offered = 0;
  private readonly slots = new Map<NodeId, number>();
  private readonly first: number;
  private readonly limbs: number = 0;
  private rows: Int32Array[] = [];

  constructor(
    private readonly job: Job,
    private readonly capacity: number,
    reserve: (limbs: number) => number,
  ) {
    const users = usersIn(job, true);
    for (const [id, { op, width }] of job.words.nodes.entries()) {
      if (users[id] === 0 || op === 'const' || op === 'call') continue;
      this.slots.set(id, this.limbs);
      this.limbs += limbCount(width);
    }
    this.first = reserve(this.limbs);
  }

  get count(): number {
    return this.rows.length;
  }

  /** Computes every word, in order and with no regard to speed, and then makes these calls. Writes no state. */
  recorder(calls: readonly Action[]): Code {
    const results = new Map<NodeId, NodeId[]>();
    const { nodes } = this.job.words;
    for (const id of this.slots.keys()) {
      if (nodes[id].op === 'result') addTo(results, nodes[id].args[0], id);
    }
    const code = nodes.flatMap((node, id): Code => {
      if (node.op === 'call' && results.has(id))
        return [
          ...this.invoke(node, node.args),
          ...(results.get(id) ?? []).map((result) => this.compute(result)),
        ];
      return this.slots.has(id) && node.op !== 'result' ? [this.compute(id)] : [];
    });
    for (const call of calls) {
      if (call.kind === 'invoke')
        code.push({
          kind: 'if',
          test: this.form(call.enable).test,
          yes: this.invoke(call.callee, call.args),
          no: [],
        });
    }
    return code;
  }

  /** Goes on as if only every other row had been offered. */
  halve(dice: Dice): void {
    const share = Math.ceil(this.offered / 2) / this.rows.length;
    this.rows = this.rows.filter(() => dice.chance(share));
    this.offered = share < 1 ? this.rows.length : Math.ceil(this.offered / 2);
  }

  /** Offers the row that the recorder has just left. Each has the same chance to stay. */
  take(scratch: Int32Array, dice: Dice): void {
    const at = this.rows.length < this.capacity ? this.rows.length : dice.between(0, this.offered);
    this.offered++;
    if (at < this.capacity) this.rows[at] = scratch.slice(this.first, this.first + this.limbs);
  }

  profile(): Profile {
    const { rows, job } = this;
    const all = new Int32Array(rows.length * this.slots.size);
    const columns = new Array<Column | undefined>(job.words.nodes.length).fill(undefined);
    let end = 0;
    for (const [id, slot] of this.slots) {
      columns[id] = columnOf(rows, slot, job.words.width(id) > 32, all.subarray(end, (end += rows.length)));
    }
    return new Profile(job.words, rows.length, columns);
  }

  private placeOf(id: NodeId): Place {
    return limbAt('scratch', this.first + (this.slots.get(id) ?? 0), this.job.words.width(id));
  }

  private form(id: NodeId): Selected {
    const node = this.job.words.nodes[id];
    if (node.op === 'const') return selectOperation(node, []);
    return selected(node.width, load(this.placeOf(id), lowMask(node.width)));
  }

  private invoke({ call, slots }: Callee, args: readonly NodeId[]): Code {
    const forms = args.map((arg) => this.form(arg));
    return [
      ...forms.map(({ width, value }, index) => store(limbAt('scratch', slots[index], width), value)),
      call,
    ];
  }

  private compute(id: NodeId): Statement {
    const node = this.job.words.nodes[id];
    const place = this.placeOf(id);
    if (node.op === 'result') return store(place, load(limbAt('scratch', node.slot, node.width)));
    if (node.op === 'call') throw new Error('a call has no value');
    const operands = node.args.map((arg) => this.form(arg));
    const taking = (operand: number): Code => [store(place, operands[operand].value)];
    switch (node.op) {
      case 'load':
        return store(place, selectLoad(node, node.width, operands.at(0)).value);
      case 'mux':
        return { kind: 'if', test: operands[0].test, yes: taking(1), no: taking(2) };
      case 'select': {
        const operandOf = new Map(node.arms.map((arm, index) => [arm, index + 2]));
        // Many words may share a large table, and have an arm or two of their own.
        const { labels } = node.table;
        const listed = operandOf.has(labels.length) ? [...labels.keys()] : node.arms;
        const cases = listed.map((arm) => ({
          labels: labels[arm].map((label) => Number(label) | 0),
          body: taking(operandOf.get(arm) ?? 1),
        }));
        const otherwise = taking(operandOf.get(labels.length) ?? 1);
        return {
          kind: 'switch',
          selector: operands[0].value,
          cases: cases.filter(({ labels }) => labels.length > 0),
          otherwise,
        };
      }
      default:
        return store(place, selectOperation(node, operands).value);
    }
  }
}

function columnOf(rows: readonly Int32Array[], slot: number, isWide: boolean, values: Int32Array): Column {
  const mix = isWide ? 0x2c1b3c6d : 0;
  const upper = slot + Number(isWide);
  for (let row = 0; row < rows.length; row++)
    values[row] = rows[row][slot] ^ Math.imul(rows[row][upper], mix);
  return new Column(values);
}
