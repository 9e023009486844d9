// The features of `sluice run` that bring their own options, in the order in which they are applied.

import { checkpointOptions } from './checkpoint-options.js';
import type { RunExtension } from './extension.js';

export const RUN_EXTENSIONS: readonly RunExtension[] = [checkpointOptions];
