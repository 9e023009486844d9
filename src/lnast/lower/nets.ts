// Gathers what drives each bit of each net, connects the wires, and reports on latches and conflicts.

import type { NodeId } from '../../lgraph/graph.js';
import type { Warn } from '../../support/diagnostics.js';
import { listIn } from '../../support/lists.js';
import type { Block, Instantiation, Variable } from '../tree.js';
import { ElementMap } from './element-map.js';
import type { Patch } from './patches.js';
import { elementName, type Places } from './places.js';
import type { Plan } from './plan.js';
import { Spans, type Range } from './spans.js';

export interface Driver {
  /** Where `value` starts. */
  readonly from: number;
  readonly value: NodeId;
  readonly source: Block | Instantiation;
  /** Whether the value comes through a latch. */
  readonly holds?: boolean;
}

/** A write by a clocked block or process. It is `sure` if it is known to reach every bit of its range. */
interface Claim extends Range {
  /** Absent if known only at run time. */
  readonly element: number | undefined;
  readonly sure: boolean;
  readonly block: Block;
}

function isContinuous(source: Driver['source']): boolean {
  return source.kind === 'instance' || source.runs === 'assign';
}

export class Nets {
  /** Combinational blocks that share bits with another writer. Only as processes does the last write win. */
  readonly contested = new Set<Block>();
  /** Scratch and loop indexes of combinational blocks. What they hold between runs is not kept, so they get no name. */
  readonly inexact = new Set<Variable>();
  /** For each bit, the driver that stands for all so far. */
  private readonly drivers = new ElementMap(({ width }) => new Spans<Driver | undefined>(width, undefined));
  private readonly overlaps: { variable: Variable; element: number; drivers: Driver[] }[] = [];
  private readonly latches: { variable: Variable; block: Block }[] = [];
  private readonly claims = new Map<Variable, Claim[]>();
  private readonly observed = new Set<Variable>();

  constructor(
    private readonly places: Places,
    private readonly plan: Plan,
    private readonly warn: Warn,
  ) {}

  /** Notes that something reads a value of this variable that it did not assign itself. */
  observe(variable: Variable): void {
    this.observed.add(variable);
  }

  isObserved(variable: Variable): boolean {
    return this.observed.has(variable);
  }

  drive(variable: Variable, element: number, driver: Driver): void {
    const { logic } = this.places;
    const { source } = driver;
    if (driver.holds && source.kind === 'block') this.latches.push({ variable, block: source });
    const spans = this.drivers.get(variable, element);
    for (const span of spans.within(driver.from, driver.from + logic.width(driver.value))) {
      const { from, to, content: earlier } = span;
      if (earlier) this.overlaps.push({ variable, element, drivers: [earlier, driver] });
      if (!earlier || !isContinuous(source)) spans.set(from, to, driver);
      else {
        const value = logic.binary('or', this.bitsOf(earlier, span), this.bitsOf(driver, span));
        spans.set(from, to, { from, value, source });
      }
    }
  }

  /** Notes a write to a variable's storage, to be checked against what drives it like a net. */
  claim({ variable, index, from, value, mask }: Patch, block: Block): void {
    if (!this.places.wires.has(variable)) return;
    const { logic } = this.places;
    const known = index === undefined ? 0n : logic.value(index);
    const element = known === undefined ? undefined : Number(known);
    const sure = element !== undefined && mask === undefined;
    listIn(this.claims, variable).push({ element, from, to: from + logic.width(value), sure, block });
  }

  /** The same for a call, which may write any of it. */
  claimAll(variable: Variable, block: Block): void {
    if (!this.places.wires.has(variable)) return;
    listIn(this.claims, variable).push({
      element: undefined,
      from: 0,
      to: variable.width,
      sure: false,
      block,
    });
  }

  /** An element's value: from `driven` where it has a driver, and elsewhere from its storage or first value. */
  compose(variable: Variable, element: number, driven: (driver: Driver, bits: Range) => NodeId): NodeId {
    const { places } = this;
    const rest = (): NodeId =>
      places.isStored(variable)
        ? places.readElement(variable, element)
        : places.logic.constant(variable.width, variable.init ?? 0);
    const spans = this.drivers.find(variable, element)?.within(0, variable.width);
    if (!spans) return rest();
    const parts = spans.map((span) =>
      span.content ? driven(span.content, span) : places.logic.slice(rest(), span.from, span.to - span.from),
    );
    return parts.length === 1 ? parts[0] : places.logic.concat(parts);
  }

  /** Once all drivers and claims are in. */
  connect(): void {
    const { logic } = this.places;
    for (const [variable, wires] of this.places.wires) {
      logic.loc = variable.loc;
      wires.forEach((wire, element) => {
        const driver = this.compose(variable, element, (source, bits) => this.bitsOf(source, bits));
        logic.connect(wire, driver);
      });
      if (this.isUndriven(variable))
        this.warn(variable.loc, `'${variable.name}' is read but nothing drives it`);
    }
    for (const { variable, block } of this.latches) {
      if (block.runs !== 'comb' || !this.matters(variable, block)) continue;
      this.warn(
        block.loc,
        `latch inferred for '${variable.name}': some path through this block does not assign it`,
      );
    }
    for (const { variable, element, drivers } of this.overlaps) this.checkOverlap(variable, element, drivers);
    for (const [variable, claims] of this.claims)
      for (const claim of claims) this.checkClaim(variable, claim);
  }

  private bitsOf(driver: Driver, { from, to }: Range): NodeId {
    return this.places.logic.slice(driver.value, from - driver.from, to - from);
  }

  private isUndriven(variable: Variable): boolean {
    if (variable.kind === 'bus' || variable.init !== undefined || !this.observed.has(variable)) return false;
    return !this.drivers.variables.has(variable) && !this.places.isStored(variable);
  }

  /** It does not if the variable is just the block's scratch space. */
  private matters(variable: Variable, source: Driver['source']): boolean {
    if (source.kind === 'instance' || source.runs === 'assign') return true;
    return this.observed.has(variable) || !this.plan.usageOf(source).reads.has(variable);
  }

  private checkOverlap(variable: Variable, element: number, drivers: readonly Driver[]): void {
    if (variable.kind === 'bus' || !drivers.some(({ source }) => this.matters(variable, source))) return;
    this.warn(drivers[1].source.loc, `'${elementName(variable, element)}' has several drivers`);
    if (drivers.some(({ source }) => isContinuous(source))) return;
    for (const { source } of drivers) if (source.kind === 'block') this.contested.add(source);
  }

  private checkClaim(variable: Variable, { element, from, to, sure, block }: Claim): void {
    const driven = this.drivers.variables.get(variable);
    const atStart =
      (block.runs === 'setup' || block.runs === 'initial') && this.plan.usageOf(block).pauses === 0;
    for (const at of element === undefined ? (driven?.keys() ?? []) : [element]) {
      for (const { content: driver } of driven?.get(at)?.within(from, to) ?? []) {
        // A combinational block runs at time 0 as well, and may be taken to run last.
        if (!driver || (atStart && !driver.holds) || !this.matters(variable, driver.source)) continue;
        const { source } = driver;
        if (sure && !atStart) this.warn(source.loc, `'${elementName(variable, at)}' has several drivers`);
        if (source.kind === 'block' && !isContinuous(source)) this.contested.add(source);
      }
    }
  }
}
