// The fluid side of a simulation: tokens to and from the top, and the end of a run in which nothing moves.

import type { FluidPort, Graph } from '../../lgraph/graph.js';
import { membersOf, routesOf, type Member, type Route, type Terminal } from '../../lgraph/links.js';
import { CROSSED } from '../../passes/fluid/boundary.js';
import { anyOf } from '../../passes/fluid/extension.js';
import { waitsName } from '../../passes/fluid/stage.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import type { Session } from '../session.js';
import { scalarsNamed } from '../targets.js';
import type { Test } from '../tests.js';
import type { FluidPortInfo, LinkHandle, ReceiveOptions, Value } from '../types.js';
import { bitsOf } from '../values.js';
import { findDeadlock } from './deadlock.js';
import { Receiver, Sender } from './endpoints.js';
import { scheduleOf } from './readiness.js';
import { nameOf, tokensIn } from './registers.js';
import { Rest } from './rest.js';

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
  private watched: { readonly rest: Rest | undefined } | undefined;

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

  /** Holds after a cycle in which nothing may have happened. Nothing for a design that is never known to rest. */
  restTest(): Test | undefined {
    this.watched ??= { rest: this.isClocked() ? Rest.of(this.session, this.members) : undefined };
    return this.watched.rest?.test;
  }

  /** Once `restTest` holds: how the run ends, if it does. A deadlock is reported as a failure. */
  judgeRest(): 'idle' | 'deadlock' | undefined {
    const { build, scheduler, recipe } = this.session;
    if (!this.watched?.rest?.isReached(build)) return undefined;
    const routes = this.routes();
    const waitsOn = (ports: readonly Terminal[]): boolean[] => {
      const probe = build.probe(
        scalarsNamed(
          recipe.closed,
          ports.map((port) => waitsName(nameOf(port))),
        ),
      );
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
    const targets = scalarsNamed(this.session.recipe.closed, [CROSSED, ...willing]);
    const test: Test = { key, targets, holds: (values, logic) => anyOf(logic, values) };
    this.device = { key, detach: this.session.watch.attach({ onCycle: () => this.serve() }, test) };
  }
}
