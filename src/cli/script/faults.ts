// Tells what a user's script has thrown, and where in the user's own code.

import { isAbsolute, relative } from 'node:path';
import { unescape } from 'node:querystring';
import { SluiceError } from '../../support/diagnostics.js';
import { inPackage } from '../../support/package.js';

const OWN_FOLDERS = ['src/', 'runtime/', 'dist/'].map(inPackage);

/** From the working folder, if it is in there. */
function shortened(place: string): string {
  const short = relative('', place);
  return short.startsWith('..') || isAbsolute(short) ? place : short;
}

/** `file:line:col` of the innermost call in the user's own code. */
function placeOf({ stack = '' }: Error): string | undefined {
  const place = [...stack.matchAll(/^\s+at (?:[^/\n]*? \(|async )?(file:\/\/)?(\/.*:\d+:\d+)\)?$/gm)]
    .map(([, isUrl, path]) => (isUrl ? unescape(path) : path))
    .find((path) => !path.includes('/node_modules/') && !OWN_FOLDERS.some((own) => path.startsWith(own)));
  return place && shortened(place);
}

/** The error to report if the script could not even start, as opposed to failing as it ran. */
export function loadFaultOf(error: unknown, path: string): SluiceError | undefined {
  if (!(error instanceof Error)) return undefined;
  const isTransform = error.name === 'TransformError';
  const [, file, line, column, text] = /^(.*):(\d+):(\d+): ERROR: (.*)/m.exec(error.message) ?? [];
  // Esbuild counts columns from 0.
  if (isTransform && file)
    return new SluiceError(`${shortened(file)}:${line}:${Number(column) + 1}: error: ${text}`);
  const isUnresolved = (error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND';
  if (!isTransform && !isUnresolved && (error.name !== 'SyntaxError' || placeOf(error))) return undefined;
  return new SluiceError(`error: cannot load '${path}': ${error.message}`);
}

/** An error of Sluice that has a place in a design keeps that one. */
export function describeFault(error: unknown): string {
  const text = error instanceof SluiceError ? error.message : String(error);
  const needsPlace = error instanceof SluiceError ? text.startsWith('error: ') : true;
  const place = needsPlace && error instanceof Error ? placeOf(error) : undefined;
  return place === undefined ? text : `${place}: ${text}`;
}
