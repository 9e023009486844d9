// Places in the source that a netlist was made from, as its `src` attributes give them.

import { SluiceError } from '../../support/diagnostics.js';
import { formatLocation, type Location } from '../../support/source.js';
import type { Named, NetlistModule } from './netlist.js';

/** The source may be absent or may have changed, so the location is in one blank line with the right number. */
export function locationOf(item: Named): Location | undefined {
  for (const place of item.attributes.get('src')?.split('|') ?? []) {
    const match = /^(.+):([1-9]\d{0,8})(?:\.(\d{1,5})(?:-.*)?)?$/.exec(place);
    if (!match) continue;
    const file = { path: match[1], text: ' '.repeat(Math.max(Number(match[3] ?? 1) - 1, 0)) };
    return { file: { ...file, renumbers: { file, by: Number(match[2]) - 1 } }, offset: file.text.length };
  }
  return undefined;
}

/** A module's name in the source: Yosys adds its parameters to it. */
export function sourceName({ name }: Named): string {
  return /^\$paramod[^\\]*\\([^\\]+)/.exec(name)?.[1] ?? name;
}

/** The error for a fault in a module, or in one of its cells, ports or memories. */
export function netlistError(module: NetlistModule, item: Named, message: string): SluiceError {
  const loc = locationOf(item);
  const subject = `${item === module ? '' : `'${item.name}' in `}module '${sourceName(module)}'`;
  if (!loc) return new SluiceError(`${module.path}: error: ${message} (${subject})`);
  return new SluiceError(`${formatLocation(loc)}: error: ${message} (${subject} of ${module.path})`);
}
