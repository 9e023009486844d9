// Compiles a testbench module, with the user's files that it imports, to one piece of JavaScript. Unlike an imported
// module, that can be replaced and collected, and a worker can be given exactly the same version.

import { createHash } from 'node:crypto';
import { dirname, extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tokenizer } from 'acorn';
import { build, transform, type Loader, type Message, type Plugin } from 'esbuild';
import { errorAt, readSource, SluiceError } from '../support/diagnostics.js';
import type { Bundle } from './testbench.js';

/** Reads files as all sources are read, and lets each know where it is. */
function reader(paths: Set<string>): Plugin {
  return {
    name: 'sluice',
    setup(bundler): void {
      bundler.onLoad({ filter: /\.([cm]?[jt]s|json)$/ }, async ({ path }) => {
        paths.add(path);
        const { text } = readSource(path);
        const loader = extname(path).replace(/\.[cm]?/, '') as Loader;
        if (!text.includes('import.meta') || loader === 'json') return { contents: text, loader };
        const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
        const define = Object.fromEntries(
          Object.entries(meta).map(([key, value]) => [`import.meta.${key}`, JSON.stringify(value)]),
        );
        return {
          contents: (await transform(text, { loader, define, sourcefile: path, sourcemap: 'inline' })).code,
        };
      });
    },
  };
}

function faultOf({ text, location, detail }: Message): SluiceError {
  if (detail instanceof SluiceError) return detail;
  const inner = (detail as { errors?: Message[] } | undefined)?.errors?.[0];
  if (inner) return faultOf(inner);
  const message = text.startsWith('Top-level await')
    ? 'a testbench module cannot await at its top level; await in its default export, which is given the simulation'
    : text;
  if (!location) return errorAt(undefined, message);
  const { line, column, lineText } = location;
  const file = { path: location.file, text: '\n'.repeat(line - 1) + lineText };
  return errorAt({ file, offset: line - 1 + column }, message);
}

/** Adds the files that it reads to `paths`, also if it fails. */
export async function bundleTestbench(given: string, paths: Set<string>): Promise<Bundle> {
  const path = resolve(given);
  paths.add(path);
  readSource(given);
  const { outputFiles } = await build({
    entryPoints: [path],
    outfile: `${path}.js`,
    bundle: true,
    write: false,
    packages: 'external',
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    banner: { js: "'use strict';" },
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
    plugins: [reader(paths)],
  }).catch((error: { errors?: Message[] }) => {
    throw error.errors?.length ? faultOf(error.errors[0]) : error;
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  const tokens = [...tokenizer(code, { ecmaVersion: 'latest' })].map(({ start, end }) =>
    code.slice(start, end),
  );
  return { path, code, map, behaviour: createHash('sha256').update(JSON.stringify(tokens)).digest('hex') };
}
