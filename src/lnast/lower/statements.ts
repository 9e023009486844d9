// What both ways of lowering statements share: as dataflow (`execution.ts`), and as a process (`thread.ts`).

import type { Logic } from '../../lgraph/logic.js';
import type { Body, Call, Label, Statement } from '../tree.js';

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

export type Assignment = StatementOf<'assign' | 'defer'>;
export type Loop = StatementOf<'while' | 'repeat'>;
/** What only a thread can do. */
export type ThreadControl = StatementOf<'disable' | 'delay' | 'postpone' | 'wait' | 'fork' | 'children'>;

export abstract class StatementLowering {
  constructor(protected readonly logic: Logic) {}

  protected abstract assign(statement: Assignment): void;
  protected abstract conditional(statement: StatementOf<'if'>): void;
  protected abstract multiway(statement: StatementOf<'case'>): void;
  protected abstract loop(statement: Loop): void;
  protected abstract labelled(label: Label, body: Body): void;
  protected abstract exit(label: Label): void;
  protected abstract call(call: Call): void;
  protected abstract control(statement: ThreadControl): void;

  protected statement(statement: Statement): void {
    this.logic.loc = statement.loc ?? this.logic.loc;
    switch (statement.kind) {
      case 'assign':
      case 'defer':
        return this.assign(statement);
      case 'if':
        return this.conditional(statement);
      case 'case':
        return this.multiway(statement);
      case 'while':
      case 'repeat':
        return this.loop(statement);
      case 'block':
        return this.labelled(statement.label, statement.body);
      case 'exit':
        return this.exit(statement.label);
      case 'call':
        return this.call(statement.call);
      default:
        return this.control(statement);
    }
  }
}
