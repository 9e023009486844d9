// One walk over a piece of source, for what has to be known before any of it is elaborated.
// It looks nothing up, so it errs on the side of reporting too much.

import { listIn } from '../../../support/lists.js';
import type * as ast from '../syntax/ast.js';

type Node = ast.Item | ast.Statement | ast.Expression | ast.DataType;

type OverrideKind = ast.Override['kind'];

/** The names whose bits an expression hands on unchanged. */
export function passedOn(value: ast.Expression): string[] {
  if (value.kind === 'identifier') return [value.name];
  if (value.kind === 'conditional')
    return [...value.arms.map((arm) => arm.value), value.otherwise].flatMap(passedOn);
  return 'parts' in value ? value.parts.flatMap(passedOn) : 'base' in value ? passedOn(value.base) : [];
}

function mayBeZ(value: ast.Expression): boolean {
  if (value.kind === 'number') return value.zMask !== 0n;
  if (value.kind === 'fill') return value.bit === 'z';
  if (value.kind === 'conditional')
    return [...value.arms.map((arm) => arm.value), value.otherwise].some(mayBeZ);
  return 'parts' in value && value.parts.some(mayBeZ);
}

export class Mentions {
  /** Every simple name that is used. */
  readonly used = new Set<string>();
  readonly declared = new Set<string>();
  /** The names that may belong to an instance above: those that start a dotted path, are called or are disabled. */
  readonly heads = new Set<string>();
  /** The names that are followed by a dot. */
  readonly passed = new Set<string>();
  readonly disabled = new Set<string>();
  /** What is overridden: as `force a`, or for a name in a dotted path as `force .a`. */
  readonly overridden = new Set<`${OverrideKind} ${string}`>();
  /** The packages that it imports or names. */
  readonly packages = new Set<string>();
  /** The named types of ports, which may be interfaces. */
  readonly portTypes = new Set<string>();
  /** It has a port through which no plain value goes. */
  sharesPorts = false;
  /** It may drive a Z. */
  floats = false;
  /** It has a net or driver for which Z and 0 differ. */
  pulls = false;
  monitors = false;
  /** The targets and the values of the continuous assignments, which may pass a Z on. */
  private readonly copies: [targets: ast.Expression | ast.Name, value: ast.Expression][] = [];
  /** What procedural code gives a Z. */
  private readonly variables = new Set<string>();
  readonly ports: Record<ast.Direction, string[]> = { input: [], output: [], inout: [], ref: [] };
  readonly usedAgain = new Set<string>();
  /** What is given a Z or a strength, and the nets that are made for several drivers. */
  readonly tristate = new Set<string>();
  readonly instances: ast.Instance[] = [];
  hasDefparams = false;

  constructor(nodes: readonly Node[]) {
    const stack: object[] = [nodes];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (Array.isArray(node)) {
        for (const element of node as unknown[])
          if (typeof element === 'object' && element) stack.push(element);
        continue;
      }
      if (!this.visit(node)) continue;
      for (const key in node) {
        const value: unknown = (node as Record<string, unknown>)[key];
        if (typeof value === 'object' && value && key !== 'loc' && key !== 'wildcard') stack.push(value);
      }
    }
  }

  /** Whether a Z on an input may come out of an output. */
  passesZ(): boolean {
    const reached = this.copiesOf(this.ports.input);
    return this.ports.output.some((name) => reached.has(name));
  }

  /** These names, and all to which continuous assignments hand their bits on. */
  copiesOf(names: readonly string[]): Set<string> {
    const targetsOf = new Map<string, string[][]>();
    for (const [target, value] of this.copies) {
      const targets = 'kind' in target ? passedOn(target) : [target.name];
      for (const name of passedOn(value)) listIn(targetsOf, name).push(targets);
    }
    const reached = new Set(names);
    // Each list of targets is emptied, so that it is gone through once.
    for (const name of reached)
      for (const targets of targetsOf.get(name) ?? [])
        for (const target of targets.splice(0)) reached.add(target);
    return reached;
  }

  mayBeNet(name: string): boolean {
    return !this.variables.has(name);
  }

  private use(name: string): void {
    (this.used.has(name) ? this.usedAgain : this.used).add(name);
  }

  private visitData(node: ast.NetDeclaration | ast.PortDeclaration | ast.ParameterDeclaration): void {
    const isResolved = 'netType' in node && /^(tri[01]|triand|trior|wand|wor)$/.test(node.netType ?? '');
    for (const declarator of node.declarators) {
      const { name, init } = declarator;
      if (isResolved || (init && (mayBeZ(init) || ('strength' in node && node.strength))))
        this.tristate.add(name);
      if (!init || node.kind === 'parameter') continue;
      this.copies.push([declarator, init]);
      this.use(name);
    }
  }

  private addTristate(target: ast.Expression): void {
    for (const name of passedOn(target)) this.tristate.add(name);
  }

  /** Tells whether to look inside the node. */
  private visit(object: object): boolean {
    if ('unpacked' in object) this.declared.add((object as ast.Declarator).name);
    const node = object as Node;
    if ('scope' in node && typeof node.scope === 'string') this.packages.add(node.scope);
    if ('package' in node) this.packages.add(node.package);
    switch (node.kind) {
      case 'identifier':
        this.use(node.name);
        return false;
      case 'number':
        this.floats ||= node.zMask !== 0n;
        return false;
      case 'fill':
        this.floats ||= node.bit === 'z';
        return false;
      case 'member':
        return this.visitPath(node.base, true);
      case 'call':
        return this.visitPath(node.callee, false);
      case 'systemCall':
        return this.visitSystemCall(node);
      case 'disable':
        if ('name' in node.target) this.disabled.add(node.target.name);
        return this.visitPath(node.target, false);
      case 'force':
      case 'release':
        return this.visitOverridden('force', node.target);
      case 'proceduralAssign':
      case 'deassign':
        return this.visitOverridden('proceduralAssign', node.target);
      case 'named':
      case 'binary':
      case 'index':
      case 'slice':
        return true;
      default:
        this.visitItem(node);
        return true;
    }
  }

  private visitItem(node: Node): void {
    if (node.kind !== undefined && 'name' in node && node.name !== undefined) this.declared.add(node.name);
    if ('strength' in node && node.strength) this.pulls = this.floats = true;
    if ('netType' in node && /^(tri1|wand|triand)$/.test(node.netType ?? '')) this.pulls = true;
    if (node.kind === 'continuousAssign') this.copies.push([node.target, node.value]);
    if (node.kind === 'continuousAssign' && (node.strength || mayBeZ(node.value)))
      this.addTristate(node.target);
    if (node.kind === 'assign' && mayBeZ(node.value)) {
      this.addTristate(node.target);
      for (const name of passedOn(node.target)) this.variables.add(name);
    }
    if (node.kind === 'net' || node.kind === 'port' || node.kind === 'parameter') this.visitData(node);
    if (node.kind === 'instance') this.instances.push(node);
    if (node.kind === 'defparam') this.hasDefparams = true;
    if (node.kind === 'interfacePort') this.sharesPorts = true;
    if (node.kind === 'gate') {
      this.pulls ||= /^(pullup|r.mos)$/.test(node.type);
      this.floats ||= /if|mos|pull/.test(node.type);
      if ((node.strength || /if|mos|pull/.test(node.type)) && node.terminals.length > 0)
        this.addTristate(node.terminals[0]);
    }
    if (node.kind !== 'port') return;
    const direction = node.direction ?? node.inheritedDirection ?? 'inout';
    this.sharesPorts ||= direction === 'inout' || direction === 'ref';
    for (const { name } of node.declarators) this.ports[direction].push(name);
    if (node.type.kind === 'named') this.portTypes.add(node.type.name);
  }

  private visitPath(path: ast.Expression, isPassed: boolean): true {
    while (path.kind === 'index') path = path.base;
    if (path.kind === 'identifier' && !path.scope) this.heads.add(path.name);
    if (isPassed && (path.kind === 'identifier' || path.kind === 'member')) this.passed.add(path.name);
    return true;
  }

  private visitSystemCall({ name, args: [first] }: ast.SystemCall): boolean {
    this.monitors ||= name.startsWith('$monitor');
    if (name === '$printtimescale' && first) this.visitPath(first, true);
    // The runtime finds these scopes by itself.
    return name !== '$dumpvars';
  }

  private visitOverridden(kind: OverrideKind, target: ast.Expression): true {
    if (target.kind === 'concat') for (const part of target.parts) this.visitOverridden(kind, part);
    if (target.kind === 'identifier') this.overridden.add(`${kind} ${target.name}`);
    if (target.kind === 'member') this.overridden.add(`${kind} .${target.name}`);
    if ('base' in target) this.visitOverridden(kind, target.base);
    return true;
  }
}

const known = new WeakMap<ast.Module | ast.Item, Mentions>();

/** `nodes` are those of the piece of source, which is walked only once however often it is compiled. */
export function mentionsOf(
  source: ast.Module | ast.Item,
  nodes: readonly Node[] = [source as ast.Item],
): Mentions {
  let mentions = known.get(source);
  if (!mentions) known.set(source, (mentions = new Mentions(nodes)));
  return mentions;
}
