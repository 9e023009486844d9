// Parses a file that an earlier compilation may have parsed. A statement that has changed only in layout stays the
// object that it was, by which later steps know it.

import { adopt } from '../../../support/likeness.js';
import type { Reuse } from '../../../support/reuse.js';
import type { Location, SourceFile } from '../../../support/source.js';
import type { Statement } from './ast.js';
import { parseFile } from './statements.js';

function nameOf(statement: Statement): string | undefined {
  if (statement.kind === 'define') return statement.name;
  const target = statement.kind === 'assign' ? statement.targets[0] : undefined;
  const base = target?.kind === 'annotated' ? target.base : target;
  return base?.kind === 'name' ? base.name : undefined;
}

export function parseAgain(reuse: Reuse, path: string, from: Location | undefined): readonly Statement[] {
  const file = reuse.read(path, from);
  const slot = reuse.keep<{ file?: SourceFile; body: Statement[] }>(`pyrope ${path}`, () => ({ body: [] }));
  if (slot.file === file) return slot.body;
  const earlier = new Map(slot.body.map((statement) => [nameOf(statement), statement]));
  slot.body = parseFile(file).map((statement) => {
    const kept = adopt(earlier.get(nameOf(statement)), statement);
    earlier.delete(nameOf(statement));
    return kept;
  });
  slot.file = file;
  return slot.body;
}
