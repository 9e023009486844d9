// The fluid side of a simulation: tokens to and from the top, and the end of a run in which nothing moves.

import type { FluidPort, Graph } from '../../lgraph/graph.js';
import { membersOf, routesOf, type Member, type Route, type Terminal } from '../../lgraph/links.js';
import { CROSSED } from '../../passes/fluid/boundary.js';
import { anyOf } from '../../passes/fluid/extension.js';
import { waitsName } from '../../passes/fluid/register.js';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import type { Recipe } from '../recipe.js';
import type { Session } from '../session.js';
import { scalarsNamed } from '../targets.js';
import type { Test } from '../conditions.js';
import type { FluidPortInfo, LinkHandle, ReceiveOptions, Value } from '../types.js';
import { bitsOf } from '../values.js';
import { FLUID_DEVICE } from '../watch.js';
import { findDeadlock } from './deadlock.js';
import { Receiver, Sender } from './endpoints.js';
import { scheduleOf } from './readiness.js';
import { nameOf, tokensIn } from './registers.js';
import { Rest } from './rest.js';
import { checkSaved, type SavedBench, type SavedReceiver } from './saved.js';

function infoOf(
  { name, data, valid, stop }: FluidPort,
  along: Graph['inputs'],
  against: Graph['inputs'],
): FluidPortInfo {
  const { width } = along[data];
  return { name, width, data: along[data].name, valid: along[valid].name, stop: against[stop].name };
}

/** What follows from one form of the design. */
interface Shape {
  readonly inputs: readonly FluidPortInfo[];
  readonly outputs: readonly FluidPortInfo[];
  readonly members: readonly Member[];
  watched?: { readonly rest: Rest | undefined };
}

export class FluidBench {
  private readonly shapes = new WeakMap<Recipe, Shape>();
  private readonly senders = new Map<string, Sender>();
  /** In the order of the ports, which is the order in which tokens of one cycle arrive. */
  private receivers: Receiver[] = [];
  /** What was restored for outputs that `receive` has not named yet. */
  private readonly waiting = new Map<string, SavedReceiver>();
  private device: { readonly key: string; detach(): void } | undefined;

  constructor(private readonly session: Session) {}

  get inputs(): readonly FluidPortInfo[] {
    return this.shape.inputs;
  }

  get outputs(): readonly FluidPortInfo[] {
    return this.shape.outputs;
  }

  private get shape(): Shape {
    const { recipe } = this.session;
    let shape = this.shapes.get(recipe);
    if (!shape) {
      const { top } = recipe.design;
      shape = {
        inputs: top.fluid?.inputs.map((port) => infoOf(port, top.inputs, top.outputs)) ?? [],
        outputs: top.fluid?.outputs.map((port) => infoOf(port, top.outputs, top.inputs)) ?? [],
        members: top.fluid ? membersOf(top, top.fluid) : [],
      };
      this.shapes.set(recipe, shape);
    }
    return shape;
  }

  send(name: string, tokens: readonly Value[]): void {
    const port = this.inputs[this.numberOf(name, 'input')];
    const bits = tokens.map((token) => bitsOf(token, port.width, name));
    const sender = this.senderAt(port);
    this.listen();
    sender.add(bits);
  }

  receive(name: string, { ready = true, onToken }: ReceiveOptions): bigint[] {
    const number = this.numberOf(name, 'output');
    const schedule = scheduleOf(ready, number, this.session.seed);
    const receiver = this.receiverAt(this.outputs[number]);
    receiver.configure(schedule, onToken);
    this.listen();
    return receiver.tokens;
  }

  /** Takes note of the tokens that have moved, and sets the ports for the next edge. */
  serve(): void {
    for (const sender of this.senders.values()) sender.serve();
    for (const receiver of this.receivers) receiver.serve();
  }

  /** Plain data. Nothing if no port has been used. */
  save(): SavedBench | undefined {
    if (this.senders.size + this.receivers.length === 0) return undefined;
    return {
      senders: [...this.senders].map(([name, sender]) => [name, sender.save()]),
      receivers: this.receivers.map((receiver) => [receiver.port.name, receiver.save()]),
    };
  }

  /** Takes what `save` gave. It pokes nothing, as the ports are restored with the design's state. */
  restore(given: unknown): void {
    const saved = checkSaved(given);
    const present = (ports: readonly FluidPortInfo[], name: string): FluidPortInfo | undefined => {
      const port = ports.find((other) => other.name === name);
      if (!port) this.session.warn(`warning: the fluid port '${name}' is gone, and so are its saved tokens`);
      return port;
    };
    this.waiting.clear();
    for (const endpoint of [...this.senders.values(), ...this.receivers]) endpoint.restore(undefined);
    for (const [name, sender] of saved.senders) {
      const port = present(this.inputs, name);
      if (port) this.senderAt(port).restore(sender);
    }
    for (const [name, state] of saved.receivers) {
      if (present(this.outputs, name)) this.waiting.set(name, state);
    }
    for (const receiver of this.receivers) this.receiverAt(receiver.port);
    if (this.senders.size > 0) this.listen();
  }

  /** Follows the session to another form or version of its design. Ports that this lacks are forgotten. */
  rebind(): void {
    const { inputs, outputs } = this;
    for (const name of this.senders.keys()) {
      if (!inputs.some((port) => port.name === name)) this.senders.delete(name);
    }
    this.receivers = outputs.flatMap(({ name }) => this.receivers.filter(({ port }) => port.name === name));
    if (this.device) this.listen();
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
    const { shape } = this;
    shape.watched ??= { rest: this.isClocked() ? Rest.of(this.session, shape.members) : undefined };
    return shape.watched.rest?.test;
  }

  /** Once `restTest` holds: how the run ends, if it does. A deadlock is reported as a failure. */
  judgeRest(): 'idle' | 'deadlock' | undefined {
    const { build, scheduler, recipe } = this.session;
    if (!this.shape.watched?.rest?.isReached(build)) return undefined;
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
    const { members } = this.shape;
    return members.length > 0 ? routesOf(members) : [];
  }

  private senderAt(port: FluidPortInfo): Sender {
    const sender = this.senders.get(port.name) ?? new Sender(this.session, port);
    this.senders.set(port.name, sender);
    return sender;
  }

  private receiverAt(port: FluidPortInfo): Receiver {
    let receiver = this.receivers.find((other) => other.port.name === port.name);
    if (!receiver) {
      this.receivers.push((receiver = new Receiver(this.session, port)));
      this.rebind();
    }
    if (this.waiting.has(port.name)) receiver.restore(this.waiting.get(port.name));
    this.waiting.delete(port.name);
    return receiver;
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
    const willing = this.receivers.flatMap((receiver) => (receiver.schedule ? [receiver.port.valid] : []));
    const key = JSON.stringify(willing);
    if (this.device?.key === key) return;
    this.device?.detach();
    const targets = scalarsNamed(this.session.recipe.closed, [CROSSED, ...willing]);
    const test: Test = { key, targets, holds: (values, logic) => anyOf(logic, values) };
    const device = { name: FLUID_DEVICE, onCycle: (): void => this.serve() };
    this.device = { key, detach: this.session.watch.attach(device, test) };
  }
}
