// The public API. Nothing else is a promise.

export { SluiceError } from '../runtime/errors.js';
export { load } from './api/load.js';
export type {
  AnyPorts,
  Condition,
  DeclaredState,
  Device,
  FluidPortInfo,
  ImportedFunction,
  LinkHandle,
  LoadOptions,
  MemoryHandle,
  PortInfo,
  PortWidths,
  Readiness,
  ReceiveOptions,
  RunOptions,
  SignalHandle,
  Simulation,
  SourceOptions,
  StopReason,
  TraceOptions,
  Value,
} from './api/types.js';
export {
  GraphBuilder,
  type Bits,
  type Clocking,
  type Driven,
  type FlopOptions,
  type Memory,
  type Operand,
  type SubInstance,
} from './lgraph/builder.js';
export {
  PipeBuilder,
  StageBuilder,
  type FluidInput,
  type FluidOutput,
  type Rule,
} from './lgraph/builder-fluid.js';
export type { Design, Graph } from './lgraph/graph.js';
export { loadElf, type ElfOptions, type LoadedElf } from './riscv/index.js';
export { fork, restoreCheckpoint, saveCheckpoint } from './state/checkpoints.js';
export { recordHistory } from './state/history.js';
export type {
  ForkOptions,
  History,
  HistoryOptions,
  Moment,
  PastTraceOptions,
  RestoreOptions,
} from './state/types.js';
export { switchForm } from './api/fluid/switching.js';
export { sample, type Estimate, type SampleOptions, type Sampler } from './sampling/index.js';
export type { TransformOptions } from './passes/fluid/transform/index.js';
export {
  lockstep,
  type Lockstep,
  type LockstepMismatch,
  type LockstepOptions,
} from './riscv/lockstep/index.js';
export { randomProgram, type RandomProgramOptions } from './riscv/random/index.js';
export { checkEquivalence } from './api/equivalence.js';
export type {
  Counterexample,
  Difference,
  Equivalence,
  EquivalenceOptions,
  EquivalenceSide,
} from './formal/lec/types.js';
export { openLive } from './live/open.js';
export type {
  Divergence,
  InstanceInfo,
  LiveEvent,
  LiveOptions,
  LiveRunOptions,
  LiveSimulation,
  LiveStatus,
  LiveStop,
} from './live/types.js';
