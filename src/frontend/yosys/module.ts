// Turns one module of a netlist into a graph.

import type { Graph, NodeId, Signal } from '../../lgraph/graph.js';
import { suggestion } from '../../support/diagnostics.js';
import { ARITHMETIC_CELLS } from './arithmetic-cells.js';
import { Cell, Draft, type Translate } from './cell.js';
import { EFFECT_CELLS } from './effect-cells.js';
import { LOGIC_CELLS } from './logic-cells.js';
import { addMemories, isMemoryCell } from './memories.js';
import type { NetlistModule, NetlistNet, NetlistPort } from './netlist.js';
import { netlistError, sourceName } from './places.js';
import { placeFlops } from './registers.js';
import { STATE_CELLS, toWordLevel } from './state-cells.js';

/** A module that a cell instantiates. */
export interface Child {
  readonly module: NetlistModule;
  readonly graph: Graph;
}

const TRANSLATIONS: ReadonlyMap<string, Translate> = new Map(
  Object.entries({ ...ARITHMETIC_CELLS, ...LOGIC_CELLS, ...STATE_CELLS, ...EFFECT_CELLS }),
);

/** Cells that describe timing, coverage or former scopes, and change no value. */
const INERT = /^\$(specify[23]|specrule|cover|scopeinfo)$/;
const FORMAL = /^\$(ff|_FF_|any(const|seq|init)|all(const|seq)|initstate|live|fair)$/;

// An inout port is both: an input for what the net carries, and an output for what the module drives onto it.
const inputsOf = ({ ports }: NetlistModule): NetlistPort[] =>
  ports.filter((port) => port.direction !== 'output');
const outputsOf = ({ ports }: NetlistModule): NetlistPort[] =>
  ports.filter((port) => port.direction !== 'input');

function unknownCell(type: string): string {
  if (FORMAL.test(type)) return `a ${type} cell has a meaning only in formal verification`;
  if (type === '$fsm') return "a $fsm cell is not supported; run 'fsm_map' in Yosys";
  if (type.startsWith('$') && !type.startsWith('$paramod')) return `cells of type ${type} are not supported`;
  return `module '${type}' is not in the netlist; read its model into Yosys too`;
}

function addInstance(cell: Cell, { module, graph }: Child): void {
  const { name, parameters, connections } = cell.source;
  const { instances } = cell.draft;
  const names = new Set(module.ports.map((port) => port.name));
  const connected = (port: string): boolean => cell.has(port) && cell.width(port) > 0;
  if (parameters.size > 0 || connections.has('$1')) {
    throw cell.error("this instance has parameters or ports by position; run 'hierarchy' in Yosys");
  }
  const stray = [...connections.keys()].find((port) => connected(port) && !names.has(port));
  if (stray) throw cell.error(`module '${graph.name}' has no port '${stray}'${suggestion(stray, names)}`);
  const inputs = graph.inputs.map((port) =>
    connected(port.name) ? cell.input(port.name, port.width) : cell.logic.constant(port.width, 0),
  );
  const instance = instances.push({ name, graph, inputs, order: [instances.length] }) - 1;
  outputsOf(module).forEach(({ name: output, bits: { length: width } }, port) => {
    if (!connected(output)) return;
    cell.draft.nets.drive(
      cell.bits(output, width),
      cell.logic.add({ op: 'output', width, args: [], instance, port }),
    );
  });
}

function addCells(draft: Draft, childOf: (cell: Cell) => Child | undefined): void {
  const memoryCells: Cell[] = [];
  for (const source of draft.module.cells) {
    const cell = new Cell(toWordLevel(source), draft);
    const translate = TRANSLATIONS.get(cell.source.type);
    if (translate) translate(cell);
    else if (isMemoryCell(source.type)) memoryCells.push(cell);
    else if (!INERT.test(source.type)) {
      const child = childOf(cell);
      if (!child) throw cell.error(unknownCell(source.type));
      addInstance(cell, child);
    }
  }
  addMemories(draft, memoryCells);
}

/** The nets with a name from the source: first those inside, which name a register better than a port does. */
function namedNets({ nets, ports }: NetlistModule): NetlistNet[] {
  const portNames = new Set(ports.map(({ name }) => name));
  return [...nets.filter(({ name, hidden }) => !hidden && !portNames.has(name)), ...ports];
}

function signalOf({ name, bits, signed, offset, ascending }: NetlistNet, node: NodeId): Signal {
  const top = offset + bits.length - 1;
  const bounds = ascending ? { left: offset, right: top } : { left: top, right: offset };
  return {
    name,
    width: bits.length,
    type: signed ? 'signed' : 'unsigned',
    bits: bounds,
    dimensions: [],
    nodes: [node],
  };
}

function driveInputs({ module, logic, nets }: Draft, direction: 'input' | 'inout'): void {
  inputsOf(module).forEach((input, port) => {
    const { bits } = input;
    if (input.direction === direction)
      nets.drive(bits, logic.add({ op: 'input', width: bits.length, args: [], port }));
  });
}

/** What the module drives onto each inout port. Call it before those ports drive their nets themselves. */
function inoutDrivers({ module, nets }: Draft): Map<NetlistPort, NodeId> {
  const inouts = module.ports.filter(({ direction }) => direction === 'inout');
  const bits = inouts.flatMap((port) => port.bits.filter((bit) => typeof bit === 'number'));
  if (new Set(bits).size < bits.length) {
    throw netlistError(
      module,
      module,
      "inout ports that are joined are not supported; run 'flatten' in Yosys",
    );
  }
  return new Map(inouts.map((port) => [port, nets.driven(port.bits)]));
}

/** `childOf` gives the module that a cell instantiates, if the netlist has it. */
export function translateModule(module: NetlistModule, childOf: (cell: Cell) => Child | undefined): Graph {
  const draft = new Draft(module);
  const { logic, nets, storage, stores, effects, processes, instances, signals } = draft;
  const named = namedNets(module);
  addCells(draft, childOf);
  const registers = placeFlops(draft, named);
  driveInputs(draft, 'input');
  const driven = inoutDrivers(draft);
  driveInputs(draft, 'inout');
  // A bit is read through the first name that it gets, which should be where it comes from.
  for (const net of new Set([...registers, ...inputsOf(module), ...named])) {
    signals.push(signalOf(net, nets.name(net.bits)));
  }
  const outputs = outputsOf(module).map((port) => {
    return { name: port.name, width: port.bits.length, node: driven.get(port) ?? nets.name(port.bits) };
  });
  nets.connect();
  const inputs = inputsOf(module).map(({ name, bits }) => ({ name, width: bits.length }));
  const { nodes } = logic;
  return {
    name: sourceName(module),
    inputs,
    outputs,
    nodes,
    storage,
    stores,
    effects,
    processes,
    instances,
    signals,
  };
}
