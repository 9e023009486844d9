// Lists the names that a module, package, block or subroutine declares, each with how to resolve it.

import { errorAt } from '../../../support/diagnostics.js';
import { formatLocation, type Location } from '../../../support/source.js';
import { tie } from '../hierarchy/drivers.js';
import { blocksOf, expandGenerate, isGenerate, type Generate } from '../hierarchy/generate.js';
import { instanceEntity } from '../hierarchy/instances.js';
import type * as ast from '../syntax/ast.js';
import { checkRedeclaration } from '../syntax/parse/subroutines.js';
import { declaredType, enumOf, memberNames, typeOf, withDimensions } from '../types/resolve.js';
import { dimensionsOf, holdsHandles, LOGIC, type Type } from '../types/types.js';
import { find, packageMember } from './lookup.js';
import { parameterType, parameterValue } from './parameters.js';
import type { Entity, Scope, Table, TableEntry, WantedInterface } from './scope.js';
import { declareSignal, operandOf } from './signals.js';

/** In the old style, a port's direction and its type may be declared apart. */
interface Data {
  port?: readonly [ast.PortDeclaration, ast.Declarator];
  storage?: readonly [ast.NetDeclaration | ast.VariableDeclaration, ast.Declarator];
}

function defaultNetType(scope: Scope): ast.NetType {
  const type = scope.home.module?.defaultNetType ?? 'wire';
  return type === 'none' ? 'wire' : type;
}

const hasRange = (type: ast.DataType): boolean =>
  !(type.kind === 'implicit' || type.kind === 'vector') || type.packed.length > 0;

const rangesOf = (type: Type): string =>
  dimensionsOf(type)
    .map(({ left, right }) => `${left}:${right}`)
    .join();

function interfacePort(scope: Scope, port: ast.Declarator, wanted: WantedInterface): Entity {
  if (scope.home.interfaceAt) return scope.home.interfaceAt(port, wanted);
  throw errorAt(port.loc, `'${port.name}' is an interface port, which the top module cannot have`);
}

function dataEntity(scope: Scope, declaration: Data[keyof Data] & object, { port }: Data): Entity {
  const [source, declarator] = declaration;
  const { name, loc, init } = declarator;
  if (
    source.kind === 'port' &&
    !source.direction &&
    source.type.kind === 'named' &&
    !source.type.scope &&
    (source.type.name === name || !find(scope, source.type.name))
  ) {
    if (scope.design.library.definition(source.type.name)?.kind === 'interface')
      return interfacePort(scope, declarator, { interface: source.type.name });
  }
  if (source.kind === 'net' && holdsHandles(declaredType(scope, source.type, declarator))) {
    throw errorAt(loc, `'${name}' is a net, so it cannot hold a string or an array whose size changes`);
  }
  if (source.kind === 'variable' && source.isConst && init && !scope.home.module)
    return parameterValue(scope, source.type, declarator);
  const direction = port && (port[0].direction ?? port[0].inheritedDirection ?? 'inout');
  const portType = port?.[0].type;
  if (portType && source.kind !== 'port') checkRedeclaration(name, portType, source.type, loc);
  if (source.kind === 'port' && direction === 'inout' && (source.isVar || init))
    throw errorAt(loc, `'${name}' is an inout, so it cannot ${init ? 'have a default' : 'be a variable'}`);
  let word = typeOf(scope, portType && !hasRange(source.type) && hasRange(portType) ? portType : source.type);
  if (
    portType &&
    hasRange(portType) &&
    source.kind !== 'port' &&
    rangesOf(typeOf(scope, portType)) !== rangesOf(word)
  ) {
    throw errorAt(loc, `the range of '${name}' differs from that in its port declaration`);
  }
  if ([portType, source.type].some((type) => type && 'signing' in type && type.signing === 'signed'))
    word = { ...word, signed: true };
  const type = withDimensions(
    scope,
    word,
    declarator.unpacked.length > 0 ? declarator.unpacked : (port?.[1].unpacked ?? []),
  );
  const isNet =
    direction === 'input' ||
    direction === 'inout' ||
    (source.kind === 'port' && direction === 'output' && !source.isVar && source.type.kind === 'implicit');
  const netType =
    (source.kind === 'variable' ? undefined : source.netType) ?? (isNet ? defaultNetType(scope) : undefined);
  const delay = source.kind === 'net' && source.delay && !init ? { scope, delay: source.delay } : undefined;
  return declareSignal(scope, {
    name,
    loc,
    type,
    netType,
    direction,
    delay,
    init,
    isConst: source.kind === 'variable' && source.isConst,
  });
}

function statementsOf(statement: ast.Statement): readonly (ast.Statement | undefined)[] {
  switch (statement.kind) {
    case 'block':
      return statement.body;
    case 'if':
    case 'case':
      return [...statement.arms.map((arm) => arm.body), statement.otherwise];
    case 'randcase':
      return statement.arms.map((arm) => arm.body);
    case 'assertion':
      return [statement.pass, statement.fail];
    default:
      return 'body' in statement ? [statement.body] : [];
  }
}

class TableBuilder implements Table {
  readonly entries = new Map<string, TableEntry>();
  readonly implicit = new Map<string, TableEntry>();
  readonly imports: ast.PackageImport[] = [];
  readonly anonymous = new Map<ast.Item | ast.Statement, string>();
  defaultClocking: ast.Clocking | undefined;
  defaultDisable: ast.DefaultDisable | undefined;
  private readonly data = new Map<string, Data>();
  private readonly types = new Set<ast.DataType>();
  /** Conditional constructs may share a name, as only one may be chosen. */
  private readonly generated = new Set<string>();
  private readonly generates: Generate[] = [];
  /** The names that the ranges of enums have declared. */
  private numbered = 0;

  constructor(readonly items: readonly ast.Item[]) {}

  add({ name, loc }: ast.Name, create: TableEntry['create'], value?: ast.Expression): void {
    const earlier = this.entries.get(name);
    if (earlier) throw errorAt(loc, `'${name}' is already declared, at ${formatLocation(earlier.loc)}`);
    this.entries.set(name, { loc, create, value });
  }

  addItems(): this {
    for (const item of this.items) this.addItem(item);
    this.generates.forEach((item, at) => this.addGenerate(item, at + 1));
    return this;
  }

  /** An argument or the result of a subroutine, as a hierarchical name finds it. */
  addFormal(type: ast.DataType, declarator: ast.Declarator): void {
    const { name, loc } = declarator;
    this.addEnums(type);
    this.add(declarator, (scope) =>
      declareSignal(scope, { name, loc, type: declaredType(scope, type, declarator) }),
    );
  }

  addBlocks(statement: ast.Statement | undefined): void {
    if (!statement) return;
    if (statement.kind === 'block' && statement.name !== undefined) {
      const { name, loc } = statement;
      this.add({ name, loc }, (scope) => ({ kind: 'scope', scope: scope.child(name, statement) }));
    } else if (statement.kind === 'block' && statement.declarations.length > 0) {
      this.anonymous.set(statement, `$block${this.anonymous.size}`);
    } else for (const inner of statementsOf(statement)) this.addBlocks(inner);
  }

  private addEnums(type: ast.DataType | undefined): void {
    if (!type || this.types.has(type)) return;
    this.types.add(type);
    if (type.kind === 'struct' || type.kind === 'union')
      for (const member of type.members) this.addEnums(member.type);
    if (type.kind !== 'enum') return;
    for (const member of type.members) {
      const names = memberNames(member, this.numbered);
      if (member.range) this.numbered += names.length;
      for (const name of names) {
        this.add({ name, loc: member.loc }, (scope) => enumOf(scope, type).members.own(name));
      }
    }
  }

  private addData(
    source: ast.PortDeclaration | ast.NetDeclaration | ast.VariableDeclaration,
    declarator: ast.Declarator,
  ): void {
    const earlier = this.data.get(declarator.name);
    const completes = earlier && !(source.kind === 'port' ? earlier.port : earlier.storage);
    const data = completes ? earlier : {};
    if (source.kind === 'port') data.port = [source, declarator];
    else data.storage = [source, declarator];
    if (completes) return;
    this.data.set(declarator.name, data);
    this.add(declarator, (scope) =>
      dataEntity(scope, data.storage ?? ([source, declarator] as NonNullable<Data['port']>), data),
    );
  }

  private addImplicit(expression: ast.Expression | undefined): void {
    if (expression?.kind === 'concat') for (const part of expression.parts) this.addImplicit(part);
    if (expression?.kind !== 'identifier' || expression.scope) return;
    const { name, loc } = expression;
    if (this.implicit.has(name) || this.data.has(name)) return;
    const create = (scope: Scope): Entity | undefined => {
      if (scope.home.module?.defaultNetType === 'none') return undefined;
      const signal = declareSignal(scope, { name, loc, type: LOGIC, netType: defaultNetType(scope) });
      if (signal.netType === 'tri1') tie(scope, operandOf(signal, loc), 1, 'pull');
      return signal;
    };
    this.implicit.set(name, { loc, create });
  }

  /** The branches of one construct may share a name. Those without one are called `genblk` and its number. */
  private addGenerate(item: Generate, number: number): void {
    let digits = `${number}`;
    while (this.entries.has(`genblk${digits}`)) digits = `0${digits}`;
    this.anonymous.set(item, `genblk${digits}`);
    const names = new Map<string, Location>(
      blocksOf(item).map((block) => [block.name ?? `genblk${digits}`, block.loc]),
    );
    for (const [name, loc] of names) {
      const earlier = this.entries.get(name);
      if (earlier && (item.kind === 'generateFor' || !this.generated.has(name)))
        throw errorAt(loc, `'${name}' is already declared, at ${formatLocation(earlier.loc)}`);
      this.generated.add(name);
      const create = (scope: Scope): Entity | undefined => {
        const expansion = expandGenerate(scope, item);
        return expansion?.name === name ? expansion.entity : earlier?.create(scope);
      };
      this.entries.set(name, { loc, create });
    }
  }

  private addItem(item: ast.Item): void {
    if (isGenerate(item)) this.generates.push(item);
    if (item.kind === 'clocking' && item.isDefault) this.defaultClocking ??= item;
    if (item.kind === 'defaultDisable') this.defaultDisable ??= item;
    if ('type' in item && typeof item.type !== 'string') this.addEnums(item.type);
    switch (item.kind) {
      case 'port':
      case 'net':
      case 'variable':
        return item.declarators.forEach((declarator) => this.addData(item, declarator));
      case 'interfacePort':
        return item.declarators.forEach((declarator) =>
          this.add(declarator, (scope) => interfacePort(scope, declarator, item)),
        );
      case 'parameter':
        return item.declarators.forEach((declarator) =>
          this.add(declarator, (scope) => parameterValue(scope, item.type, declarator), declarator.init),
        );
      case 'typeParameter':
        return item.declarators.forEach((declarator) =>
          this.add(declarator, (scope) => parameterType(scope, declarator)),
        );
      case 'typedef':
        return this.add(item, (scope) => ({ kind: 'type', type: declaredType(scope, item.type, item) }));
      case 'import':
      case 'export':
        this.imports.push(item);
        if (item.kind === 'import' && item.name !== '*' && !this.entries.has(item.name)) {
          this.add(item, (scope) => packageMember(scope, item.package, item));
        }
        return;
      case 'function':
      case 'task':
        return this.add(item, (scope) => ({ kind: 'routine', declaration: item, scope }));
      case 'dpiImport':
        return this.add(item, (scope) => ({ kind: 'import', declaration: item, scope }));
      case 'let':
      case 'property':
      case 'modport':
      case 'clocking':
        if (item.name === undefined || (item.kind === 'clocking' && !item.event)) return;
        return this.add(
          { name: item.name, loc: item.loc },
          (scope) => ({ kind: item.kind, declaration: item, scope }) as Entity,
        );
      case 'genvar':
        return this.add(item, () => ({ kind: 'genvar' }));
      case 'instance':
        for (const { value, implicit } of item.connections) if (!implicit) this.addImplicit(value);
        if (item.name !== undefined)
          this.add({ name: item.name, loc: item.loc }, (scope) => instanceEntity(scope, item));
        return;
      case 'gate':
        item.terminals.forEach((terminal) => this.addImplicit(terminal));
        if (item.name !== undefined)
          this.add({ name: item.name, loc: item.loc }, () => ({ kind: 'instance' }));
        return;
      case 'continuousAssign':
        return this.addImplicit(item.target);
      case 'specify':
        return item.delayed.forEach((assignment) => this.addImplicit(assignment.target));
      case 'process':
        return this.addBlocks(item.body);
      default:
    }
  }
}

export function tableOfItems(items: readonly ast.Item[]): Table {
  return new TableBuilder(items).addItems();
}

export function tableOfCode(source: ast.Block | ast.Subroutine): Table {
  const builder = new TableBuilder(source.declarations).addItems();
  if (source.kind !== 'block') for (const port of source.ports) builder.addFormal(port.type, port);
  for (const statement of source.body) builder.addBlocks(statement);
  return builder;
}
