// The fluid side of a simulation: tokens to and from the top, and the end of a run in which nothing moves.

import type { FluidPort, Graph, NodeId } from '../../lgraph/graph.js';
import { membersOf, routesOf, type Member, type Route, type Terminal } from '../../lgraph/links.js';
import type { Logic } from '../../lgraph/logic.js';
import { findSignal } from '../../lgraph/names.js';
import { joinPath } from '../../lgraph/traverse.js';
import { CROSSED } from '../../passes/fluid/boundary.js';
import { anyOf } from '../../passes/fluid/extension.js';
import { ACTIVE } from '../../passes/fluid/sleep.js';
import { waitsName } from '../../passes/fluid/stage.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import type { Session } from '../session.js';
import type { Target } from '../targets.js';
import type { Test } from '../tests.js';
import type { FluidPortInfo, LinkHandle, ReceiveOptions, Value } from '../types.js';
import { bitsOf } from '../values.js';
import { findDeadlock } from './deadlock.js';
import { Receiver, Sender } from './endpoints.js';
import { scheduleOf } from './readiness.js';
import { nameOf, tokensIn } from './registers.js';

function infoOf(
  { name, data, valid, stop }: FluidPort,
  along: Graph['inputs'],
  against: Graph['inputs'],
): FluidPortInfo {
  const { width } = along[data];
  return { name, width, data: along[data].name, valid: along[valid].name, stop: against[stop].name };
}

export class FluidBench {
  readonly inputs: readonly FluidPortInfo[];
  readonly outputs: readonly FluidPortInfo[];
  private readonly members: readonly Member[];
  private readonly senders = new Map<string, Sender>();
  /** By the number of the port, which is the order in which tokens of one cycle arrive. */
  private readonly receivers: (Receiver | undefined)[];
  private device: { readonly key: string; detach(): void } | undefined;
  private rest: { readonly test: Test | undefined } | undefined;

  constructor(private readonly session: Session) {
    const { top } = session.recipe.design;
    this.inputs = top.fluid?.inputs.map((port) => infoOf(port, top.inputs, top.outputs)) ?? [];
    this.outputs = top.fluid?.outputs.map((port) => infoOf(port, top.outputs, top.inputs)) ?? [];
    this.members = top.fluid ? membersOf(top, top.fluid) : [];
    this.receivers = this.outputs.map(() => undefined);
  }

  send(name: string, tokens: readonly Value[]): void {
    const port = this.inputs[this.numberOf(name, 'input')];
    const bits = tokens.map((token) => bitsOf(token, port.width, name));
    const sender = this.senders.get(name) ?? new Sender(this.session, port);
    this.senders.set(name, sender);
    this.listen();
    sender.add(bits);
  }

  receive(name: string, { ready = true, onToken }: ReceiveOptions): bigint[] {
    const number = this.numberOf(name, 'output');
    const schedule = scheduleOf(ready, number, this.session.seed);
    const receiver = (this.receivers[number] ??= new Receiver(this.session, this.outputs[number]));
    receiver.configure(schedule, onToken);
    this.listen();
    return receiver.tokens;
  }

  /** Takes note of the tokens that have moved, and sets the ports for the next edge. */
  serve(): void {
    for (const sender of this.senders.values()) sender.serve();
    for (const receiver of this.receivers) receiver?.serve();
  }

  links(): LinkHandle[] {
    return this.routes().map((route) => ({
      from: nameOf(route.writer),
      to: nameOf(route.reader),
      tokens: () => tokensIn(this.session.build, route),
    }));
  }

  /** Holds after a cycle in which nothing happened. Nothing for a design that can never be known to rest. */
  restTest(): Test | undefined {
    if (this.rest) return this.rest.test;
    const stages = this.members.filter(({ fluid }) => fluid.kind === 'stage');
    const targets = this.targetsOf([...stages.map(({ path }) => joinPath(path, ACTIVE)), CROSSED]);
    const holds = (values: readonly NodeId[], logic: Logic): NodeId => logic.not(anyOf(logic, values));
    const canRest = this.isClocked() && targets.length > stages.length;
    return (this.rest = { test: canRest ? { key: 'rest', targets, holds } : undefined }).test;
  }

  /** Once `restTest` holds. A deadlock is reported as a failure. */
  judgeRest(): 'idle' | 'deadlock' {
    const { build, scheduler } = this.session;
    const routes = this.routes();
    const waitsOn = (ports: readonly Terminal[]): boolean[] => {
      const probe = build.probe(this.targetsOf(ports.map((port) => waitsName(nameOf(port)))));
      probe.run();
      return ports.map((_, index) => probe.scratch.limbs[index] !== 0);
    };
    const counts = routes.map((route) => tokensIn(build, route).length);
    const report = findDeadlock({ routes, counts, waitsOn }, scheduler.cycle);
    if (report === undefined) return 'idle';
    this.session.fail(report);
    return 'deadlock';
  }

  private routes(): Route[] {
    return this.members.length > 0 ? routesOf(this.members) : [];
  }

  /** Leaves out the names that the design does not have. */
  private targetsOf(names: readonly string[]): Target[] {
    return names.flatMap((name) => {
      const found = findSignal(this.session.recipe.closed, name);
      return found ? [{ ...found, name, element: 0 }] : [];
    });
  }

  private isClocked(): boolean {
    const { design, drivenClock } = this.session.recipe;
    return design.top.fluid !== undefined && design.top.inputs[design.top.fluid.clock].name === drivenClock;
  }

  private numberOf(name: string, kind: 'input' | 'output'): number {
    const names = (kind === 'input' ? this.inputs : this.outputs).map((port) => port.name);
    if (!names.includes(name))
      throw errorAt(undefined, `the top module has no fluid ${kind} '${name}'${suggestion(name, names)}`);
    if (!this.isClocked())
      throw errorAt(undefined, `tokens move on '${name}' only if the simulator drives the top's own clock`);
    return names.indexOf(name);
  }

  /** Generated code is left only after a token has crossed, or while one waits for a receiver that may take it. */
  private listen(): void {
    const willing = this.receivers.flatMap((receiver) => (receiver?.schedule ? [receiver.port.valid] : []));
    const key = JSON.stringify(willing);
    if (this.device?.key === key) return;
    this.device?.detach();
    const targets = this.targetsOf([CROSSED, ...willing]);
    const test: Test = { key, targets, holds: (values, logic) => anyOf(logic, values) };
    this.device = { key, detach: this.session.watch.attach({ onCycle: () => this.serve() }, test) };
  }
}
