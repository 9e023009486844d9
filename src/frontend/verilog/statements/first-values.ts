// The event of a signal's first value. With four states a first 0 is a change from X, and testbenches count on
// it. Here the signal was 0 already, so what waits for it also watches a flag that its assignments set.

import type { Block, Body, Expression, Statement, Variable } from '../../../lnast/tree.js';
import { listIn } from '../../../support/lists.js';
import { statementsIn, variablesIn } from '../logic/accesses.js';
import { binary, constant, ref, resize, TRUE, valueOf } from '../../../lnast/build.js';
import type { Unit } from '../scopes/unit.js';
import { BIT } from '../types/types.js';

/** A wait for more signals than this is one for a whole array. */
const MAX_SIGNALS = 64;

/** Some bits of a variable, or of one word of an array. */
interface Watched {
  readonly variable: Variable;
  readonly word?: bigint;
  readonly from: number;
  readonly to: number;
}

type Flagged = Watched & { readonly flag: Variable };

/** The bits of a variable are filed in groups of this many, so that a write to a few need not look at all its flags. */
const GROUP = 64;

class VariableFlags {
  readonly all: Flagged[] = [];
  private readonly byGroup = new Map<string, Flagged[]>();

  add(flagged: Flagged): void {
    this.all.push(flagged);
    for (const key of groupsOf(flagged.word, flagged.from, flagged.to))
      listIn(this.byGroup, key).push(flagged);
  }

  /** At least those that overlap some bits of a word. */
  near(word: bigint | undefined, from: number, to: number): Flagged[] {
    return [...new Set(groupsOf(word, from, to).flatMap((key) => this.byGroup.get(key) ?? []))];
  }
}

function groupsOf(word: bigint | undefined, from: number, to: number): string[] {
  const first = Math.floor(from / GROUP);
  return Array.from({ length: Math.ceil(to / GROUP) - first }, (_, step) => `${word} ${first + step}`);
}

type Flags = Map<Variable, VariableFlags>;

function watchedBy(signal: Expression): Watched | undefined {
  const [whole, from] = signal.op === 'slice' ? [signal.args[0], signal.offset] : [signal, 0];
  if (
    whole.op !== 'ref' ||
    whole.variable.init !== undefined ||
    whole.variable.type === 'real' ||
    whole.variable.kind === 'temporary'
  )
    return undefined;
  const word = whole.args.length > 0 ? valueOf(whole.args[0]) : undefined;
  return whole.args.length > 0 && word === undefined
    ? undefined
    : { variable: whole.variable, word, from, to: from + signal.width };
}

function flagWrites(statement: Statement & { readonly kind: 'assign' | 'defer' }, flags: Flags): Statement[] {
  const { variable, index, offset, width } = statement.target;
  const watched = flags.get(variable);
  // What is computed from X is X. This also leaves `clk = ~clk` as the scheduler looks for it.
  if (!watched || variablesIn([statement.value]).includes(variable)) return [];
  const known = offset ? valueOf(offset) : 0n;
  const low = known === undefined ? undefined : Number(known);
  const element = index && valueOf(index);
  const isFixed = low !== undefined && (!index || element !== undefined);
  return (isFixed ? watched.near(element, low, low + width) : watched.all)
    .filter(
      ({ from, to, word }) =>
        (element === undefined || element === word) &&
        (low === undefined ? to - from === variable.width : low < to && low + width > from),
    )
    .flatMap(({ word = 0n, flag }): Statement[] => {
      const body = [{ ...statement, target: { variable: flag, width: 1 }, value: TRUE }];
      const bits = Math.max(index?.width ?? 0, 32);
      const condition = index ? binary('eq', resize(index, bits), constant(bits, word)) : TRUE;
      if (condition.op === 'const') return condition.value === 1n ? body : [];
      return [{ kind: 'if', branches: [{ condition, body }], otherwise: [] }];
    });
}

function withFlags(body: Body, flags: Flags): Body {
  const inner = (statements: Body): Body => withFlags(statements, flags);
  return body.flatMap((statement): Statement[] => {
    switch (statement.kind) {
      case 'assign':
      case 'defer':
        return [...flagWrites(statement, flags), statement];
      case 'if':
        return [
          {
            ...statement,
            branches: statement.branches.map((branch) => ({ ...branch, body: inner(branch.body) })),
            otherwise: inner(statement.otherwise),
          },
        ];
      case 'case':
        return [{ ...statement, arms: statement.arms.map(inner) }];
      case 'fork':
        return [{ ...statement, branches: statement.branches.map(inner) }];
      default:
        return ['body' in statement ? { ...statement, body: inner(statement.body) } : statement];
    }
  });
}

function writtenIn(blocks: readonly Block[]): Set<Variable> {
  const statements = blocks.flatMap(({ body }) => statementsIn(body));
  return new Set(
    statements.flatMap((statement) => ('target' in statement ? [statement.target.variable] : [])),
  );
}

/** A bit that rises at time 0, after the blocks that start by waiting have done so. */
function startFlag(unit: Unit): Variable {
  return unit.sharedVariable('started', () => {
    const variable = unit.hidden('started', BIT, 'variable');
    unit.items.push({
      kind: 'block',
      runs: 'initial',
      body: [{ kind: 'assign', target: { variable, width: 1 }, value: TRUE }],
    });
    return variable;
  });
}

/** Call it once the unit's blocks are complete. */
export function addFirstValueEvents(unit: Unit): void {
  if (unit.watches.length === 0) return;
  const blocks = unit.items.filter((item) => item.kind === 'block');
  const isProcedural = ({ runs }: Block): boolean => runs === 'initial' || runs === 'always';
  const assigned = writtenIn(blocks.filter(isProcedural));
  const preset = writtenIn(blocks.filter(({ runs }) => runs === 'setup'));
  const driven = writtenIn(blocks.filter((block) => !isProcedural(block)));
  for (const item of unit.items)
    if (item.kind === 'instance') for (const output of item.outputs) if (output) driven.add(output);
  const flags: Flags = new Map();
  const flagOf = (watched: Watched): Variable => {
    const { variable, word, from, to } = watched;
    return unit.sharedVariable(`assigned ${variable.name} ${word} ${from} ${to}`, () => {
      const flag = unit.hidden(`${variable.name}$assigned`, BIT, 'variable');
      const own = flags.get(variable) ?? new VariableFlags();
      flags.set(variable, own);
      own.add({ ...watched, flag });
      return flag;
    });
  };
  for (const { triggers, fromStart } of unit.watches) {
    if (triggers.length > MAX_SIGNALS) continue;
    const added = new Set<Variable>();
    for (const { edge, signal } of triggers) {
      const watched = edge === 'change' ? watchedBy(signal) : undefined;
      if (!watched || preset.has(watched.variable) || unit.delayed.has(watched.variable)) continue;
      if (assigned.has(watched.variable)) added.add(flagOf(watched));
      else if (fromStart && (watched.variable.kind !== 'variable' || driven.has(watched.variable)))
        added.add(startFlag(unit));
    }
    for (const flag of added) triggers.push({ edge: 'change', signal: ref(flag) });
  }
  if (flags.size === 0) return;
  unit.items.forEach((item, at) => {
    if (item.kind === 'block' && isProcedural(item))
      unit.items[at] = { ...item, body: withFlags(item.body, flags) };
  });
}
