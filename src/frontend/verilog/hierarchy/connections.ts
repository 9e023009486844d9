// Connects the ports of an instance to its parent.

import type { Expression, Variable } from '../../../lnast/tree.js';
import { errorAt, suggestion } from '../../../support/diagnostics.js';
import { convert } from '../expressions/convert.js';
import { checkWhole, computed, emit, selfDetermined, type Operand } from '../expressions/operand.js';
import { bits, partsOf } from '../expressions/places.js';
import { selectBits } from '../expressions/selects.js';
import { constant, ref, valueOf } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import { find, isDeclaredBefore } from '../scopes/lookup.js';
import type { Scope } from '../scopes/scope.js';
import { watchable } from '../statements/timing.js';
import type * as ast from '../syntax/ast.js';
import { isUnpackedArray, sameShape, vector } from '../types/types.js';
import { drive, joinNets } from './drivers.js';
import type { Port, SharedModule } from './ports.js';

/** One instance, which may be an element of an array of them. */
export interface Site {
  readonly parent: Scope;
  readonly instance: ast.Instance;
  readonly module: ast.Module;
  readonly name: string;
  /** Its place in the array, counted from the right. */
  readonly position: number;
  readonly count: number;
}

/** By the ports' positions. A port that is named but left open is there, with no value. */
export function connectionsOf({
  parent,
  instance,
  module,
}: Site): ReadonlyMap<number, ast.Expression | undefined> {
  return parent.once(instance.connections, () => {
    const positions = new Map(module.ports.map(({ name }, position) => [name, position]));
    const given = new Map<number, ast.Expression | undefined>();
    instance.connections.forEach(({ name, value, loc }, at) => {
      const position = name === undefined ? at : positions.get(name);
      if (position === undefined) {
        throw errorAt(
          loc,
          `module '${module.name}' has no port '${name}'${suggestion(
            name ?? '',
            module.ports.map((port) => port.name ?? ''),
          )}`,
        );
      }
      if (position >= module.ports.length)
        throw errorAt(loc, `too many connections: module '${module.name}' has ${module.ports.length} ports`);
      if (given.has(position)) throw errorAt(loc, `port '${name}' is connected twice`);
      given.set(position, value);
    });
    const loc = instance.wildcard;
    module.ports.forEach(({ name }, position) => {
      if (loc && name !== undefined && !given.has(position) && find(parent, name))
        given.set(position, { kind: 'identifier', name, loc });
    });
    return given;
  });
}

/** Keeps what is computed without statements. */
function remembered<Result>(compute: (code: Code) => Result): (code: Code) => Result {
  let known: Result | undefined;
  return (code) => {
    const before = code.body.length;
    const result = known ?? compute(code);
    if (code.body.length === before) known = result;
    return result;
  };
}

/** The same operand, whose value and parts are listed once for all the instances that take a share of them. */
function divisible(whole: Operand): Operand {
  const { type, loc, locate } = whole;
  return selfDetermined(
    type,
    loc,
    remembered((code) => emit(code, whole)),
    locate && remembered((code) => bits(partsOf(locate(code), loc))),
  );
}

/** An element of an array of instances takes its share of a connection that is wide enough for all. */
function shareOf({ parent, position, count }: Site, whole: Operand, { inner: { type } }: Port): Operand {
  if (whole.type.width === type.width && isUnpackedArray(whole.type) === isUnpackedArray(type)) return whole;
  if (whole.type.width !== type.width * count) {
    throw errorAt(
      whole.loc,
      `this has ${whole.type.width} bits, but an array of ${count} instances needs ${type.width} or ${type.width * count}`,
    );
  }
  return selectBits(
    parent.once(whole, () => divisible(whole)),
    type,
    position * type.width,
    whole.loc,
  );
}

function outerOf(site: Site, port: Port): Operand | undefined {
  const { parent, instance, module } = site;
  const connections = connectionsOf(site);
  const expression = connections.get(port.position);
  const { type } = port.inner;
  const fallback = port.direction === 'input' ? port.fallback : undefined;
  const { wildcard } = instance;
  if (
    fallback &&
    wildcard &&
    expression?.loc === wildcard &&
    !isDeclaredBefore(parent, port.name, wildcard)
  ) {
    parent.design.warn(
      wildcard,
      `'${port.name}' is declared only after this '.*', so that port takes its default`,
    );
    return fallback.scope.bind(fallback.expression, type);
  }
  if (expression) {
    const bind = (): Operand =>
      parent.bind(expression, port.direction === 'input' || expression.kind === 'pattern' ? type : undefined);
    return site.count === 1 ? bind() : shareOf(site, parent.once(expression, bind), port);
  }
  const isLeftOut = !connections.has(port.position);
  const isSkipped = instance.connections[0]?.name === undefined;
  if ((isLeftOut || isSkipped) && fallback) return fallback.scope.bind(fallback.expression, type);
  if (isLeftOut && wildcard) throw errorAt(wildcard, `'.*' finds nothing for the port '${port.name}'`);
  if (port.direction !== 'input') return undefined;
  const isPulledUp = module.unconnectedDrive === 'pull1' || port.signal?.netType === 'tri1';
  if (isPulledUp) return computed(type, instance.loc, constant(checkWhole(type, instance.loc).width, -1));
  return undefined;
}

function warnOfOpenInputs(site: Site, ports: readonly Port[]): void {
  const { parent, instance, module } = site;
  const connections = connectionsOf(site);
  const names = ports
    .filter(
      ({ direction, position, fallback, signal }) =>
        direction === 'input' && !connections.has(position) && !fallback && signal?.netType !== 'tri1',
    )
    .map(({ name }) => `'${name}'`);
  if (names.length === 0 || instance.wildcard || module.unconnectedDrive === 'pull1') return;
  const [noun, verb, result] =
    names.length === 1 ? ['input', 'is', 'it reads'] : ['inputs', 'are', 'they read'];
  parent.design.warn(
    instance.loc,
    `${noun} ${names.join(', ')} of '${instance.name}' ${verb} not connected, so ${result} 0`,
  );
}

/** Connects an instance that is merged into its parent. */
export function connectMerged(site: Site, ports: readonly Port[]): void {
  const { parent, module } = site;
  warnOfOpenInputs(site, ports);
  for (const port of ports) {
    const { direction, inner, signal } = port;
    const outer = outerOf(site, port);
    if (!outer) continue;
    const { loc } = outer;
    const parts =
      direction === 'input' || !outer.locate ? [] : partsOf(outer.locate(Code.start(parent, 'dead')));
    const isNet = parts.length > 0 && parts.every((part) => part.signal.netType);
    const isShared =
      direction === 'inout' ||
      (parent.design.survey.sharesOutputs(module) &&
        sameShape(inner.type, outer.type) &&
        !isUnpackedArray(inner.type));
    if (isNet && isShared && signal?.netType) joinNets(parent, signal, outer, loc);
    else if (direction === 'inout' && !signal)
      throw errorAt(inner.loc, 'an inout port that is a select or a concatenation is not supported');
    else if (direction === 'output') drive(parent, outer, { ...inner, loc }, { loc });
    else drive(parent, inner, outer, { loc, fromOutside: true });
  }
}

/** The variable that an output can drive with nothing in between, if its connection is one. */
function directTarget(site: Site, outer: Operand, { inner }: Port, output: Variable): Variable | undefined {
  const place = outer.locate?.(Code.start(site.parent, 'dead'));
  if (
    place?.kind !== 'bits' ||
    place.parts.length !== 1 ||
    site.parent.design.survey.pulls ||
    !sameShape(outer.type, inner.type)
  )
    return undefined;
  const [{ signal, index, offset, guard, width }] = place.parts;
  const isWhole =
    !index && valueOf(offset) === 0n && valueOf(guard) === 1n && width === signal.variable.width;
  const isPlain =
    !signal.readOnly &&
    !signal.redirect &&
    !signal.delay &&
    signal.overrides.length === 0 &&
    output.kind !== 'bus';
  return isWhole && isPlain ? signal.variable : undefined;
}

export function connectShared(
  site: Site,
  { module, inputs: inputPorts, outputs: outputPorts }: SharedModule,
): void {
  const { parent, instance } = site;
  const name = parent.prefix + site.name;
  warnOfOpenInputs(site, inputPorts);
  const inputs = inputPorts.map((port): Expression => {
    const { type } = port.inner;
    const outer = outerOf(site, port);
    return outer
      ? watchable(Code.start(parent), outer.loc, (code) => convert(code, outer, type, true))
      : constant(type.width, 0);
  });
  const outputs = outputPorts.map((port, at) => {
    const outer = outerOf(site, port);
    if (!outer) return undefined;
    const direct = directTarget(site, outer, port, module.outputs[at]);
    if (direct) return direct;
    const { type } = port.inner;
    const net = parent.unit.hidden(`${name}$${port.name}`, vector(type.width), 'net', outer.loc);
    const tristate = module.outputs[at].kind === 'bus' || port.signal?.floatsAt !== undefined;
    drive(parent, outer, { ...computed(type, outer.loc, ref(net)), tristate }, { loc: outer.loc });
    return net;
  });
  parent.unit.items.push({ kind: 'instance', name, module, inputs, outputs, loc: instance.loc });
}
