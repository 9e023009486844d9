export { DEFAULT_LIMIT, type CheckpointFlags } from './checkpoint/define.js';
