#!/usr/bin/env node
// The `sluice` command.

import { runCommandLine } from './program.js';
import { Terminal } from './terminal.js';

process.exitCode = await runCommandLine(process.argv.slice(2), new Terminal());
