// Which variables a body may read before it has assigned them, from one look at each statement.

import { valueOf } from '../../../lnast/build.js';
import type { Body, Call, Statement, Target, Variable } from '../../../lnast/tree.js';
import { ones } from '../../../support/bits.js';
import { expressionsOf, variablesIn } from './accesses.js';
import { Path, PathWalk } from './paths.js';

/** It takes a designer's word that a loop which always assigns a part of a variable assigns all of it. */
export class Exposure extends PathWalk {
  readonly exposed = new Set<Variable>();
  /** The targets of non-blocking assignments. */
  readonly outliving = new Set<Variable>();
  readonly written = new Set<Variable>();
  private loops = 0;

  /** `results` are read once the body has ended. */
  constructor(body: Body, results: readonly Variable[] = []) {
    super();
    const path = new Path();
    if (this.run(body, path)) this.read(results, path);
  }

  protected step(statement: Statement, path: Path): boolean {
    // What a wait, a fork or a non-blocking assignment touches must still be there later.
    this.read(variablesIn(expressionsOf(statement)), statement.kind === 'wait' ? new Path() : path);
    switch (statement.kind) {
      case 'if':
        return this.oneOf([...statement.branches.map(({ body }) => body), statement.otherwise], path);
      case 'case':
        return this.cases(statement, path);
      case 'block':
        return this.block(statement, path);
      case 'exit':
        return this.exit(statement.label, path);
      case 'while':
      case 'repeat':
        this.loops++;
        this.oneOf([statement.body], path);
        this.loops--;
        break;
      case 'assign':
        this.write(statement.target, path);
        break;
      case 'defer':
        this.outliving.add(statement.target.variable);
        this.written.add(statement.target.variable);
        break;
      case 'call':
        this.call(statement.call, path);
        break;
      case 'fork':
        for (const body of statement.branches) this.run(body, new Path());
    }
    return true;
  }

  private read(variables: readonly Variable[], path: Path): void {
    for (const variable of variables)
      if (path.get(variable)?.bits !== ones(variable.width)) this.exposed.add(variable);
  }

  private write({ variable, index, offset, width }: Target, path: Path): void {
    this.written.add(variable);
    const all = ones(variable.width);
    const shift = offset ? valueOf(offset) : 0n;
    if (!index && shift !== undefined && shift < variable.width) {
      path.set(variable, { bits: (path.get(variable)?.bits ?? 0n) | ((ones(width) << shift) & all) });
    } else if (this.loops > 0) path.set(variable, { bits: all });
  }

  private call({ args, result }: Call, path: Path): void {
    for (const arg of args) {
      if (!('place' in arg)) continue;
      this.read([arg.place], path);
      this.written.add(arg.place);
    }
    if (result) this.write({ variable: result.place, width: result.place.width }, path);
  }
}
