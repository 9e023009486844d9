// The features of `sluice run` that bring their own options, in the order in which they are applied.

import { checkpointOptions } from './checkpoint-options.js';
import type { RunExtension } from './extension.js';
import { formOptions } from './form-options.js';
import { lockstepExtension } from './lockstep.js';
import { profileOptions } from './profile-options.js';
import { reportExtension } from './report.js';
import { reseedOptions } from './reseed-options.js';

export const RUN_EXTENSIONS: readonly RunExtension[] = [
  profileOptions,
  checkpointOptions,
  reseedOptions,
  reportExtension,
  lockstepExtension,
  formOptions,
];
