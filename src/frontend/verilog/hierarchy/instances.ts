// Instances of modules and interfaces: their scopes, their parameters, and the modules that they share.

import { elementCount } from '../../../lgraph/names.js';
import { errorAt, suggestion } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import { constantOf } from '../expressions/constants.js';
import { bitsOf } from '../../../lnast/build.js';
import { resolve, wrongKind } from '../scopes/lookup.js';
import { override, parametersOf } from '../scopes/parameters.js';
import {
  elementsOf,
  Scope,
  type Entity,
  type Home,
  type Position,
  type ScopeArray,
  type ScopeEntity,
  type WantedInterface,
} from '../scopes/scope.js';
import { Unit } from '../scopes/unit.js';
import type * as ast from '../syntax/ast.js';
import { boundsOf } from '../types/resolve.js';
import {
  holdsHandles,
  initialValue,
  lengthOf,
  spell,
  unpack,
  type Bounds,
  type Type,
} from '../types/types.js';
import { connectionsOf, connectMerged, connectShared, type Site } from './connections.js';
import { expandGenerate, isGenerate } from './generate.js';
import { boundaryOf, moduleOf, portsOf, type SharedModule } from './ports.js';
import { elaboratePrimitive } from './primitives.js';

/** Without a `timescale, as in Icarus. */
export const DEFAULT_TIMESCALE: ast.Timescale = { unit: 0, precision: 0 };

/** Merged instances, and modules with other parameters than before: each is elaborated and compiled by itself. */
function countElaboration({ design }: Scope, loc: ast.Located['loc']): void {
  if (design.root.unit.count('elaboration') < LIMITS.elaborations) return;
  throw errorAt(
    loc,
    `the design has more than ${LIMITS.elaborations} instances that cannot share their code, as their parameters differ or they are merged`,
  );
}

export function moduleScope(
  design: Scope['design'],
  module: ast.Module,
  position: Omit<Position, 'home'>,
  home: Pick<Home, 'above' | 'depth' | 'interfaceAt'>,
): Scope {
  const { timescale = DEFAULT_TIMESCALE, lifetime, loc } = module;
  const parent = design.packageScope('$unit', loc);
  return new Scope(design, design.tableOf(module), {
    ...position,
    parent,
    home: { ...home, module, timescale, lifetime },
  });
}

function definitionOf(
  { design: { library } }: Scope,
  { module: name, loc }: ast.Instance,
): ast.Module | ast.Primitive {
  const definition = library.definition(name);
  if (!definition) throw errorAt(loc, `unknown module '${name}'${suggestion(name, library.modules.keys())}`);
  return definition;
}

function indexesOf(bounds: Bounds): number[] {
  const { left, right } = bounds;
  return Array.from({ length: lengthOf(bounds) }, (_, step) => left + Math.sign(right - left) * step);
}

/** The leftmost first. */
function sitesOf(parent: Scope, instance: ast.Instance, module: ast.Module): Site[] {
  if (instance.name === undefined)
    throw errorAt(instance.loc, `an instance of '${module.name}' needs a name`);
  const dimensions = instance.dimensions.map((dimension) => boundsOf(parent, dimension));
  const size = elementCount(dimensions);
  if (size > LIMITS.instances)
    throw errorAt(instance.loc, `this makes more than ${LIMITS.instances} instances`);
  parent.unit.effort.spend(size * (1 + module.ports.length), instance.loc);
  let names = [instance.name];
  for (const indexes of dimensions.map(indexesOf))
    names = names.flatMap((name) => indexes.map((index) => `${name}[${index}]`));
  return names.map((name, at) => ({
    parent,
    instance,
    module,
    name,
    position: names.length - 1 - at,
    count: names.length,
  }));
}

/** Arranges scopes, the leftmost first, under the indexes of some dimensions. */
function arrange(scopes: readonly ScopeEntity[], dimensions: readonly Bounds[]): ScopeEntity | ScopeArray {
  if (dimensions.length === 0) return scopes[0];
  const size = scopes.length / lengthOf(dimensions[0]);
  const row = (at: number): ScopeEntity | ScopeArray =>
    arrange(scopes.slice(at * size, (at + 1) * size), dimensions.slice(1));
  return { kind: 'scopes', elements: new Map(indexesOf(dimensions[0]).map((index, at) => [index, row(at)])) };
}

function connectionTo(site: Site, { name }: ast.Name): ast.Expression {
  const expression = connectionsOf(site).get(site.module.ports.findIndex((port) => port.name === name));
  if (!expression) throw errorAt(site.instance.loc, `the port '${name}' must be connected`);
  return expression;
}

function interfaceAt(
  site: Site,
  scope: Scope,
  port: ast.Declarator,
  wanted: WantedInterface,
): ScopeEntity | ScopeArray {
  const expression = connectionTo(site, port);
  const entity = resolve(site.parent, expression);
  if (entity?.kind !== 'scope' && entity?.kind !== 'scopes')
    throw wrongKind(expression.loc, entity, 'an interface');
  const dimensions = port.unpacked.map((dimension) => boundsOf(scope, dimension));
  const size = elementCount(dimensions);
  const all = elementsOf(entity);
  if (all.length !== size && all.length !== size * site.count)
    throw errorAt(expression.loc, `expected ${size} interfaces, but these are ${all.length}`);
  const first = all.length === size ? 0 : (site.count - 1 - site.position) * size;
  const views = all.slice(first, first + size).map((view): ScopeEntity => {
    const { module } = view.scope.home;
    if (module?.kind !== 'interface' || module.name !== (wanted.interface ?? module.name))
      throw errorAt(
        expression.loc,
        `expected an interface${wanted.interface ? ` of type '${wanted.interface}'` : ''}`,
      );
    if (wanted.modport === undefined) return view;
    const modport = view.scope.own(wanted.modport);
    if (modport?.kind !== 'modport')
      throw errorAt(port.loc, `interface '${module.name}' has no modport '${wanted.modport}'`);
    return { ...view, modport: modport.declaration };
  });
  return arrange(views, dimensions);
}

function checkDepth(depth: number, { module, loc }: ast.Instance): void {
  if (depth <= LIMITS.recursion) return;
  throw errorAt(
    loc,
    `instances are nested more than ${LIMITS.recursion} deep: does module '${module}' instantiate itself without end?`,
  );
}

function instanceScope(site: Site, isMerged: boolean): Scope {
  const { parent, instance, module, name } = site;
  const depth = parent.home.depth + 1;
  checkDepth(depth, instance);
  if (isMerged) countElaboration(parent, instance.loc);
  const scope: Scope = isMerged
    ? moduleScope(parent.design, module, parent.inside(name), {
        depth,
        above: parent,
        interfaceAt: (port, wanted) => interfaceAt(site, scope, port, wanted),
      })
    : moduleScope(
        parent.design,
        module,
        { unit: new Unit(false, parent.unit.effort), path: '', prefix: '' },
        { depth },
      );
  const names = [...parametersOf(module)];
  instance.parameters.forEach(({ name: given, value, loc }, at) => {
    if (given === undefined && at >= names.length)
      throw errorAt(loc, `too many parameters: module '${module.name}' has ${names.length}`);
    if (value) override(scope, module, given ?? names[at], { scope: parent, expression: value }, loc);
  });
  for (const item of isMerged ? module.items : []) {
    if (item.kind !== 'port' || item.direction !== 'ref') continue;
    for (const port of item.declarators)
      scope.define(port.name, { kind: 'value', operand: parent.bind(connectionTo(site, port)) });
  }
  return scope;
}

function count(unit: Unit, instances: number, { loc }: ast.Instance): void {
  unit.instances += instances;
  if (unit.instances > LIMITS.instances)
    throw errorAt(loc, `the design has more than ${LIMITS.instances} instances`);
}

/** The scopes of an instance, or of an array of them, if it is merged. */
function mergedScopes(parent: Scope, instance: ast.Instance): [Site, Scope][] | undefined {
  const module = definitionOf(parent, instance);
  if (module.kind === 'primitive' || !parent.design.survey.isMerged(instance.name ?? '', module))
    return undefined;
  return parent.once(instance, () => {
    const sites = sitesOf(parent, instance, module);
    count(parent.unit, sites.length, instance);
    return sites.map((site) => [site, instanceScope(site, true)]);
  });
}

export function instanceEntity(parent: Scope, instance: ast.Instance): Entity {
  const scopes = mergedScopes(parent, instance)?.map(([, scope]): ScopeEntity => ({ kind: 'scope', scope }));
  return scopes
    ? arrange(
        scopes,
        instance.dimensions.map((dimension) => boundsOf(parent, dimension)),
      )
    : { kind: 'instance' };
}

/** Hands the values of the `defparam`s in and below a scope to their parameters, before those are needed. */
export function applyDefparams(scope: Scope, descend = true): void {
  if (!scope.design.survey.hasDefparams) return;
  for (const item of scope.table.items) {
    if (item.kind !== 'defparam') continue;
    scope.once(item, () => {
      const { target, value, loc } = item;
      const entity =
        target.kind === 'member' ? resolve(scope, target.base, true) : ({ kind: 'scope', scope } as const);
      const module = entity?.kind === 'scope' ? entity.scope.home.module : undefined;
      if (entity?.kind !== 'scope' || !module || !('name' in target))
        throw errorAt(target.loc, 'expected the name of a parameter');
      override(entity.scope, module, target.name, { scope, expression: value }, loc);
    });
  }
  if (!descend) return;
  for (const item of scope.table.items) {
    if (item.kind === 'instance')
      for (const [, inner] of mergedScopes(scope, item) ?? []) applyDefparams(inner);
  }
  for (const item of scope.table.items) {
    const expansion = isGenerate(item) && expandGenerate(scope, item);
    if (expansion) for (const inner of elementsOf(expansion.entity)) applyDefparams(inner.scope);
  }
}

/** A handle means something only in one compilation. */
function bitsKey({ design }: Scope, type: Type, bits = 0n): string {
  if (type.kind === 'string') return JSON.stringify(design.constantTasks.textOf(bits));
  return (
    bits.toString(16) + (holdsHandles(type) && bits !== 0n ? ` in ${design.reuse?.identity(design)}` : '')
  );
}

function keyOf(scope: Scope, module: ast.Module): string {
  const values = [...parametersOf(module)].map((name) => {
    const entity = scope.own(name);
    if (entity?.kind === 'type')
      return `${spell(entity.type)} ${bitsKey(scope, entity.type, initialValue(unpack(entity.type).word))}`;
    if (entity?.kind !== 'value') return '';
    const { type, unknown, literal } = entity.operand;
    const { x = '', z = '' } = unknown?.(type) ?? {};
    return `${spell(type)} ${bitsKey(scope, type, bitsOf(constantOf(scope, entity.operand)))} ${x} ${z} ${literal === undefined}`;
  });
  return values.join('\n');
}

/** Elaborates the module at the top of a unit. */
export function elaborateModule(scope: Scope, module: ast.Module): SharedModule {
  applyDefparams(scope);
  const ports = portsOf(scope, module);
  const boundary = boundaryOf(scope, ports);
  scope.design.elaborateItems(scope);
  return {
    module: moduleOf(scope.unit, module.name, boundary, module.loc),
    inputs: ports.filter((port) => port.direction !== 'output'),
    outputs: ports.filter((port) => port.direction !== 'input'),
    instances: scope.unit.instances,
    height: scope.unit.height,
  };
}

function sharedModule(scope: Scope, module: ast.Module): SharedModule {
  const { design } = scope;
  return design.once([module], `shared ${keyOf(scope, module)}`, () => {
    countElaboration(scope, module.loc);
    const shared = elaborateModule(scope, module);
    // Each instance binds the default of an input anew, in a scope of this compilation.
    if (shared.inputs.some(({ fallback }) => fallback)) design.reuse?.spoil();
    return shared;
  });
}

export function elaborateInstance(parent: Scope, instance: ast.Instance): void {
  const module = definitionOf(parent, instance);
  if (module.kind === 'primitive') return elaboratePrimitive(parent, instance, module);
  if (parent.home.module?.kind === 'program') throw errorAt(instance.loc, 'a program cannot have instances');
  const merged = mergedScopes(parent, instance);
  if (merged) {
    for (const [site, scope] of merged) {
      connectMerged(site, portsOf(scope, module));
      parent.design.elaborateItems(scope);
    }
    return;
  }
  const sites = sitesOf(parent, instance, module);
  const shared = sharedModule(instanceScope(sites[0], false), module);
  // A module that was first met near the top has not been held to the depth that it has here.
  checkDepth(parent.home.depth + 1 + shared.height, instance);
  parent.unit.height = Math.max(parent.unit.height, shared.height + 1);
  count(parent.unit, sites.length * (shared.instances + 1), instance);
  for (const site of sites) connectShared(site, shared);
}
