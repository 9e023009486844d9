// Draws what each stage, and each link into it, did in each cycle of a window.

import { formatCount } from '../run/figures.js';
import { markup, type Markup } from './markup.js';
import { cyclesOf, LINK_STATES, STAGE_STATES, TIMELINE_CYCLES, type Span, type Track } from './pipeline.js';
import type { View } from './view.js';

const [WIDTH, WIDEST_CELL, CHARACTER, AXIS] = [1120, 28, 7.3, 22];
const [STAGE_ROW, LINK_ROW] = [18, 12];
/** The least room between two ticks, and the cycles that may lie between them. */
const [TICK_ROOM, TICK_CYCLES] = [120, [5, 10, 20]];

const cellOf = (span: Span): number => Math.min(WIDEST_CELL, Math.floor(WIDTH / cyclesOf(span)));

/** One rectangle for each run of cycles in the same state. */
function runsOf({ name, states }: Track, names: readonly string[], span: Span, height: number): Markup[] {
  const stateAt = (cycle: number): number => states[cycle % TIMELINE_CYCLES];
  const cell = cellOf(span);
  const runs: Markup[] = [];
  for (let start = span.first, end; start <= span.last; start = end) {
    for (end = start + 1; end <= span.last && stateAt(end) === stateAt(start);) end++;
    const state = names[stateAt(start)];
    const when = end === start + 1 ? `cycle ${start}` : `cycles ${start} to ${end - 1}`;
    runs.push(
      markup`<rect class="${state}" x="${cell * (start - span.first)}" width="${cell * (end - start)}" height="${height}"><title>${name}: ${state} in ${when}</title></rect>`,
    );
  }
  return runs;
}

export function drawTimeline(view: View): Markup {
  const span = view.profile.timeline;
  const rows: Markup[] = [];
  let [y, longest] = [AXIS, 0];
  const addRow = (track: Track, label: string, isStage: boolean): void => {
    const height = isStage ? STAGE_ROW : LINK_ROW;
    const runs = runsOf(track, isStage ? STAGE_STATES : LINK_STATES, span, height - 2);
    rows.push(
      markup`<g transform="translate(0 ${y})"><text class="${isStage ? 'name' : 'port'}" x="-8" y="${height / 2 + 3}">${label}</text>${runs}</g>\n`,
    );
    [y, longest] = [y + height + (isStage ? 8 : 0), Math.max(longest, label.length)];
  };
  for (const stage of view.stages) {
    for (const { name, links } of stage.inputs)
      if (links.some(({ counts }) => counts[LINK_STATES.indexOf('empty')] < view.cycles))
        addRow(links[0], name, false);
    addRow(stage, view.nameOf(stage), true);
  }
  const cell = cellOf(span);
  const step = TICK_CYCLES.find((cycles) => cycles * cell >= TICK_ROOM) ?? 1;
  const ticks: Markup[] = [];
  for (let cycle = span.first; cycle <= span.last; cycle++) {
    const x = cell * (cycle - span.first);
    if (cycle % step === 0 || (cycle === span.first && cyclesOf(span) < step))
      ticks.push(
        markup`<line x1="${x}" x2="${x}" y1="15" y2="${y - 8}"/><text class="tick" x="${x}" y="11">${formatCount(cycle)}</text>`,
      );
  }
  const left = CHARACTER * longest + 16;
  const width = left + WIDTH + 40;
  return markup`<svg class="timeline" role="img" aria-label="The timeline" viewBox="${-left} 0 ${width} ${y}" style="max-width:${width}px;min-width:${0.7 * width}px">
${rows}${ticks}</svg>`;
}
