// Module resolution for a user's script. Node runs this in its loader thread.

import type { ResolveHook } from 'node:module';

export const resolve: ResolveHook = async (specifier, context, next) => {
  // The library is the one that this command belongs to, so a script needs no installation beside it.
  if (specifier === 'sluice-sim') return next(new URL('../index.js', import.meta.url).href, context);
  const resolved = await next(specifier, context);
  // Testbenches use top-level await, whatever the nearest package.json says.
  const isOwnTypeScript = /\.ts$/.test(resolved.url) && !resolved.url.includes('/node_modules/');
  return isOwnTypeScript ? { ...resolved, format: 'module' } : resolved;
};
