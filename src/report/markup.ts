// HTML and SVG from templates. Whatever is put into one is text, unless it came from a template too.

export class Markup {
  constructor(readonly source: string) {}
}

type Content = string | number | Markup | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'number') return String(Math.round(content * 100) / 100);
  if (typeof content !== 'string') return content.map(sourceOf).join('');
  return content.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(parts.reduce((source, part, index) => source + sourceOf(contents[index - 1]) + part));
}

/** A share that is neither none nor all never reads as 0% or 100%. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return '<1%';
  return share < 1 && share >= 0.995 ? '>99%' : `${Math.round(100 * share)}%`;
}

/** Tokens a cycle. */
export function rate(share: number): string {
  return share > 0 && share < 0.005 ? '<0.01' : share.toFixed(2);
}
