// Module resolution for a user's script. Node runs this in its loader thread.

import { readFileSync } from 'node:fs';
import type { ResolveHook } from 'node:module';
import { entryPoint } from '../../support/package.js';

/** Testbenches use imports and top-level await, whatever the nearest package.json says. */
function isOwnModule(url: string): boolean {
  if (!url.startsWith('file:') || url.includes('/node_modules/')) return false;
  return (
    url.endsWith('.ts') ||
    (url.endsWith('.js') && /^\s*(import|export)[\s{*'"]/m.test(readFileSync(new URL(url), 'utf8')))
  );
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  // The library is the one that this command belongs to, so a script needs no installation beside it.
  if (specifier === 'sluice-sim') return next(entryPoint('index').href, context);
  const resolved = await next(specifier, context);
  return resolved.format !== 'module' && isOwnModule(resolved.url)
    ? { ...resolved, format: 'module' }
    : resolved;
};
