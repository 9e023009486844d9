// Finds what a name stands for: in the scopes around it, in packages, or along a hierarchical path.

import { errorAt, suggestion, type SluiceError } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { integerOf } from '../expressions/constants.js';
import type * as ast from '../syntax/ast.js';
import type { Entity, Scope, ScopeEntity } from './scope.js';

/** What a package declares, or passes on from another with `export`. */
function exported(from: Scope, name: string, visited: Set<Scope> = new Set()): Entity | undefined {
  const own = from.own(name);
  if (own || visited.has(from)) return own;
  visited.add(from);
  const { imports } = from.table;
  for (const item of imports) {
    if (item.kind !== 'import' || (item.name !== name && item.name !== '*')) continue;
    const passed = imports.some(
      (other) =>
        other.kind === 'export' &&
        [item.package, '*'].includes(other.package) &&
        [name, '*'].includes(other.name),
    );
    const entity = passed && exported(from.design.packageScope(item.package, item.loc), name, visited);
    if (entity) return entity;
  }
  return undefined;
}

export function packageMember(scope: Scope, from: string, { name, loc }: ast.Name): Entity {
  const source = scope.design.packageScope(from, loc);
  const entity = from === '$unit' ? find(source, name) : exported(source, name);
  const declared =
    from === '$unit' && entity?.kind !== 'routine' ? source.table.entries.get(name)?.loc : undefined;
  if (declared && follows(declared, loc))
    throw errorAt(loc, `'$unit::${name}' is used before it is declared`);
  if (entity) return entity;
  throw errorAt(loc, `package '${from}' has no '${name}'${suggestion(name, source.names())}`);
}

function follows(a: Location, b: Location): boolean {
  return a.file === b.file && a.offset > b.offset;
}

/** With `use`, only the imports before that place count. */
function imported(scope: Scope, name: string, use?: Location): Entity | undefined {
  let found: Entity | undefined;
  for (const item of scope.table.imports) {
    if (item.kind !== 'import' || item.name !== '*' || (use && follows(item.loc, use))) continue;
    const entity = exported(scope.design.packageScope(item.package, item.loc), name);
    if (entity && found && entity !== found)
      throw errorAt(item.loc, `'${name}' is imported from two packages`);
    found ??= entity;
  }
  return found;
}

/** Looks in a scope and in those around it. */
export function find(
  start: Scope,
  name: string,
  accepts?: (entity: Entity) => boolean,
  use?: Location,
): Entity | undefined {
  let implicit: Scope | undefined;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const entity = scope.own(name) ?? imported(scope, name, use);
    if (entity && (!accepts || accepts(entity))) return entity;
    if (scope.table.implicit.has(name)) implicit = scope;
  }
  return accepts ? undefined : implicit?.own(name, implicit.table.implicit.get(name));
}

/** Whether a scope has the name by the time of a place in its module. A `bind` counts as standing at the end. */
export function isDeclaredBefore(start: Scope, name: string, use: Location): boolean {
  const { module } = start.home;
  if (!module || !follows(use, module.loc)) return true;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const entries = [scope.table.entries, scope.table.implicit].flatMap((table) => table.get(name) ?? []);
    const isOwn = entries.length > 0 ? entries.some(({ loc }) => !follows(loc, use)) : scope.isResolved(name);
    if (isOwn || imported(scope, name, use)) return true;
  }
  return false;
}

function moduleScope(scope: Scope): Scope {
  while (scope.parent?.home === scope.home) scope = scope.parent;
  return scope;
}

/** Looks in the instances above as well. A module's own name stands for its instance. */
function findUpward(start: Scope, name: string, accepts: (entity: Entity) => boolean): Entity | undefined {
  if (name === '$root') return { kind: 'scope', scope: start.design.root };
  for (let scope: Scope | undefined = start; scope; scope = scope.home.above) {
    const entity = find(scope, name, accepts);
    if (entity) return entity;
    if (scope.home.module?.name === name) return { kind: 'scope', scope: moduleScope(scope) };
  }
  return undefined;
}

function unknown(start: Scope, { name, loc }: ast.Name, what: string): SluiceError {
  const names: string[][] = [];
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    names.push(scope.names());
    for (const item of scope.table.imports) {
      if (item.kind === 'import') names.push(scope.design.packageScope(item.package, item.loc).names());
    }
  }
  const others = names.flat().filter((other) => other !== name);
  return errorAt(loc, `unknown ${what} '${name}'${suggestion(name, others)}`);
}

/** Skips the scopes that declare a name only after this use of it, if one around them has it too. */
function visibleFrom(start: Scope, { name, loc }: ast.Name): Scope {
  for (let scope = start; scope.parent; scope = scope.parent) {
    const declared = scope.table.entries.get(name)?.loc;
    if (!declared && !scope.isResolved(name)) continue;
    const isLater = declared && follows(declared, loc);
    return isLater && find(scope.parent, name) ? visibleFrom(scope.parent, { name, loc }) : start;
  }
  return start;
}

export function lookUp(scope: Scope, name: ast.Name & { readonly scope?: string }, what = 'name'): Entity {
  const entity = name.scope
    ? packageMember(scope, name.scope, name)
    : (find(visibleFrom(scope, name), name.name, undefined, name.loc) ?? find(scope, name.name));
  if (entity) return entity;
  throw unknown(scope, name, what);
}

/** The scope that a dot after this entity enters. */
export function scopeOf(entity: Entity): ScopeEntity | undefined {
  if (entity.kind !== 'routine') return entity.kind === 'scope' ? entity : undefined;
  const { scope, declaration } = entity;
  return { kind: 'scope', scope: scope.child(declaration.name, declaration) };
}

function memberOf({ scope, modport }: ScopeEntity, { name, loc }: ast.Name): Entity {
  const port = modport?.ports.find((candidate) => candidate.name === name);
  if (port?.value) return { kind: 'value', operand: scope.bind(port.value) };
  const entity = scope.own(name) ?? scope.own(name, scope.table.implicit.get(name));
  if (!entity) {
    const where = scope.path || (scope.home.module?.name ?? '$root');
    throw errorAt(loc, `'${where}' has no '${name}'${suggestion(name, scope.names())}`);
  }
  if (scope.table.imports.some((item) => item.name === name))
    throw errorAt(loc, `'${name}' is only imported there, so a hierarchical name cannot reach it`);
  if (entity.kind === 'modport') return { kind: 'scope', scope, modport: entity.declaration };
  if (!modport || entity.kind !== 'signal') return entity;
  if (!port) throw errorAt(loc, `modport '${modport.name}' has no '${name}'`);
  return port.direction === 'input' ? { ...entity, readOnly: 'an input of the modport' } : entity;
}

const holdsNames = (entity: Entity): boolean => ['scope', 'scopes', 'routine'].includes(entity.kind);

/** The first name of a dotted path. A function's name is its result only if that has members. */
function headOf(scope: Scope, name: ast.Identifier): Entity {
  if (name.scope) return lookUp(scope, name);
  const near = find(scope, name.name);
  if (near && (near.kind !== 'signal' || near.type.kind !== 'array' || !near.type.packed)) return near;
  return findUpward(scope, name.name, holdsNames) ?? lookUp(scope, name);
}

/** What a name or hierarchical path stands for. Gives nothing for a select or any other expression. */
export function resolve(scope: Scope, path: ast.Expression, dotted = false): Entity | undefined {
  if (path.kind === 'identifier') return dotted ? headOf(scope, path) : lookUp(scope, path);
  if (path.kind !== 'member' && path.kind !== 'index') return undefined;
  const base = resolve(scope, path.base, dotted || path.kind === 'member');
  if (path.kind === 'member') {
    const inner = base && scopeOf(base);
    const member = inner && memberOf(inner, path);
    if (
      base?.kind === 'routine' &&
      member?.kind === 'signal' &&
      (base.declaration.lifetime ?? base.scope.home.lifetime) === 'automatic'
    ) {
      throw errorAt(path.loc, `'${path.name}' is automatic, so a hierarchical name cannot reach it`);
    }
    return member;
  }
  if (base?.kind !== 'scopes') return undefined;
  const index = integerOf(scope, path.index);
  const element = base.elements.get(index);
  if (!element)
    throw errorAt(path.index.loc, `there is no instance or generate block with the index ${index}`);
  return element;
}

/** Like `resolve` for what is called or disabled, which a simple name may also find in an instance above. */
export function resolveTarget(
  scope: Scope,
  path: ast.Expression,
  kinds: readonly Entity['kind'][],
  what: string,
): Entity | undefined {
  if (path.kind !== 'identifier' || path.scope) return resolve(scope, path);
  return findUpward(scope, path.name, (entity) => kinds.includes(entity.kind)) ?? lookUp(scope, path, what);
}

const DESCRIPTIONS: Readonly<Record<Entity['kind'], string>> = {
  signal: 'a net or variable',
  value: 'a constant',
  type: 'a type',
  scope: 'an instance or a block',
  scopes: 'an array of instances or blocks',
  routine: 'a task or function',
  import: 'an imported function',
  let: 'a let',
  property: 'a property',
  clocking: 'a clocking block',
  modport: 'a modport',
  genvar: 'a genvar outside its loop',
  instance: 'an instance',
};

export function wrongKind(loc: Location, entity: Entity | undefined, wanted: string): SluiceError {
  return errorAt(loc, `expected ${wanted}${entity ? `, but this is ${DESCRIPTIONS[entity.kind]}` : ''}`);
}
