// The directives that outlive preprocessing, because they say how the text after them is to be read.

import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import type { Module, Timescale } from './ast.js';
import { isVersion, NET_TYPES, type Version } from './keywords.js';

export interface Settings extends Pick<Module, 'timescale' | 'defaultNetType' | 'unconnectedDrive'> {
  /** The open `` `begin_keywords `` directives, the innermost first. */
  readonly keywords?: { readonly version: Version; readonly outer: Settings['keywords'] };
}

export const DEFAULT_SETTINGS: Settings = { defaultNetType: 'wire' };

export const TIME_UNITS: Readonly<Record<string, number>> = {
  s: 0,
  ms: -3,
  us: -6,
  ns: -9,
  ps: -12,
  fs: -15,
};

interface Directive {
  /** Sticky. */
  readonly syntax: RegExp;
  readonly expected?: string;
  /** Gives nothing if the arguments are wrong. */
  apply(settings: Settings, args: readonly string[], loc: Location): Settings | undefined;
}

export function checkTimescale(timescale: Timescale, loc: Location): Timescale {
  if (timescale.precision > timescale.unit)
    throw errorAt(loc, 'the time precision is coarser than the time unit');
  return timescale;
}

const GAP = String.raw`(?:\s|//.*\n|/\*(?:[^*]|\*(?!/))*\*/)*`;
const TIME = String.raw`${GAP}1(0{0,2})${GAP}([munpf]?s)\b`;
const WORD = new RegExp(String.raw`${GAP}(\w+)`, 'y');
const NOTHING = /(?:)/y;

const DIRECTIVES: Readonly<Record<string, Directive>> = {
  timescale: {
    syntax: new RegExp(`${TIME}${GAP}/${TIME}`, 'y'),
    expected: 'a unit and a precision, such as 1ns/10ps,',
    apply(settings, [unitZeros, unitName, precisionZeros, precisionName], loc) {
      const unit = unitZeros.length + TIME_UNITS[unitName];
      const precision = precisionZeros.length + TIME_UNITS[precisionName];
      return { ...settings, timescale: checkTimescale({ unit, precision }, loc) };
    },
  },
  default_nettype: {
    syntax: WORD,
    expected: "a net type or 'none'",
    apply: (settings, [type]) =>
      type === 'none' || NET_TYPES.has(type)
        ? { ...settings, defaultNetType: type as Module['defaultNetType'] }
        : undefined,
  },
  unconnected_drive: {
    syntax: WORD,
    expected: "'pull0' or 'pull1'",
    apply: (settings, [pull]) =>
      pull === 'pull0' || pull === 'pull1' ? { ...settings, unconnectedDrive: pull } : undefined,
  },
  nounconnected_drive: {
    syntax: NOTHING,
    apply: (settings) => ({ ...settings, unconnectedDrive: undefined }),
  },
  resetall: { syntax: NOTHING, apply: ({ keywords }) => ({ ...DEFAULT_SETTINGS, keywords }) },
  begin_keywords: {
    syntax: new RegExp(`${GAP}"(.*?)"`, 'y'),
    expected: 'a version, such as "1364-2005" or "1800-2017",',
    apply: (settings, [version]) =>
      isVersion(version) ? { ...settings, keywords: { version, outer: settings.keywords } } : undefined,
  },
  end_keywords: {
    syntax: NOTHING,
    apply(settings, _args, loc) {
      if (!settings.keywords) throw errorAt(loc, '`end_keywords without `begin_keywords');
      return { ...settings, keywords: settings.keywords.outer };
    },
  },
};

export const SETTING_DIRECTIVES: ReadonlySet<string> = new Set(Object.keys(DIRECTIVES));

export interface SettingChange {
  readonly directive: string;
  readonly loc: Location;
  readonly settings: Settings;
  /** The offset after the directive's arguments. */
  readonly end: number;
}

/** Reads the directive whose backtick is at `start`. */
export function readSetting(text: string, start: number, before: Settings, loc: Location): SettingChange {
  const name = /\w*/y;
  name.lastIndex = start + 1;
  const directive = name.exec(text)?.[0] ?? '';
  if (!SETTING_DIRECTIVES.has(directive)) throw errorAt(loc, "unexpected character '`'");
  const { syntax, expected, apply } = DIRECTIVES[directive];
  syntax.lastIndex = name.lastIndex;
  const match = syntax.exec(text);
  const settings = match && apply(before, match.slice(1), loc);
  if (!settings) throw errorAt(loc, `expected ${expected} after \`${directive}`);
  return { directive, loc, settings, end: syntax.lastIndex };
}
