export { checkpointCommand } from './checkpoint/index.js';
