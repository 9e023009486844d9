// A report as one HTML page, with no script and nothing to fetch.

import { formatCount } from '../run/figures.js';
import { drawPipeline } from './drawing.js';
import { markup, percent, rate, type Markup } from './markup.js';
import {
  cyclesOf,
  holdsUp,
  LINK_STATES,
  shareOf,
  STAGE_STATES,
  tokensOf,
  type Link,
  type Span,
  type Stage,
  type StageState,
  type Track,
} from './pipeline.js';
import { STYLE } from './style.js';
import { drawTimeline } from './timeline.js';
import { causesOf, type View } from './view.js';

/** A longer table keeps the rows that hold tokens up most. */
const MAX_ROWS = 200;

const MEANINGS: Readonly<Record<StageState, string>> = {
  flowing: 'moves its tokens',
  busy: 'works, but keeps a token or moves none',
  waiting: 'has a token, but cannot act',
  blocked: 'an output is full',
  starved: 'has no token',
};

const spanText = ({ first, last }: Span): string => `${formatCount(first)} to ${formatCount(last)}`;

/** The bottleneck in a sentence or two. */
export function verdictOf({ bottleneck, profile, nameOf }: View): string {
  if (bottleneck.kind === 'none')
    return 'No bottleneck: no stage holds tokens up for long, so the pipeline keeps pace with what it is given.';
  const { kind, stage, links } = bottleneck;
  const often = (who: Stage): string => `${percent(holdsUp(who, profile))} of the cycles`;
  const last = links.at(-1);
  if (!last) {
    const who = stage.path === undefined ? `the receiver of '${stage.name}'` : `'${stage.name}'`;
    return `The bottleneck is ${who}, which holds tokens up in ${often(stage)}.`;
  }
  const way = [links[0].from, ...links.map(({ to }) => to)].map(nameOf).join(' → ');
  const cause = {
    stage: `'${stage.name}', which is busy in ${percent(shareOf(stage, 'busy', profile))} of the cycles`,
    loop: `the loop ${way}`,
    supply: `the path ${way}, whose tokens come late or seldom`,
  }[kind];
  return `The bottleneck is ${cause}: '${last.to.name}' waits for '${last.input.name}', and holds tokens up in ${often(last.to)}.`;
}

function bar({ counts }: Track, states: readonly string[]): Markup {
  const parts = counts.map(
    (count, state) => markup`<span class="${states[state]}" style="flex:${count}"></span>`,
  );
  return markup`<td><div class="bar">${parts}</div></td>`;
}

const number = (text: string): Markup => markup`<td class="number">${text}</td>`;
const numberHeads = (names: readonly string[]): Markup[] =>
  names.map((name) => markup`<th class="number">${name}</th>`);

function table<Row>(
  head: Markup,
  rows: readonly Row[],
  weight: (row: Row) => number,
  cells: (row: Row) => Markup,
  isSorted: boolean,
): Markup {
  const ordered = isSorted || rows.length > MAX_ROWS ? rows.toSorted((a, b) => weight(b) - weight(a)) : rows;
  const left = rows.length - MAX_ROWS;
  return markup`<div class="scroll"><table><tr>${head}</tr>
${ordered.slice(0, MAX_ROWS).map((row) => markup`<tr>${cells(row)}</tr>\n`)}</table></div>
${left > 0 ? markup`<p>${formatCount(left)} more hold tokens up no more than these.</p>` : ''}`;
}

function stageTable({ profile, cycles, stages }: View): Markup {
  const cells = (stage: Stage): Markup => {
    const causes = causesOf(stage).map(
      (cause) =>
        markup`<span><i class="${cause.state}"></i>${cause.text} ${percent(cause.cycles / cycles)}</span> `,
    );
    const shares = stage.counts.map((count) => number(percent(count / cycles)));
    return markup`<td>${stage.name}</td>${bar(stage, STAGE_STATES)}${shares}<td class="causes">${causes}</td>`;
  };
  return table(
    markup`<th>stage</th><th></th>${numberHeads(STAGE_STATES)}<th>causes</th>`,
    profile.stages.filter(({ path }) => path !== undefined),
    (stage) => holdsUp(stage, profile),
    cells,
    stages.length < profile.stages.length,
  );
}

function linkTable({ profile, cycles, stages }: View): Markup {
  const end = ({ path, name }: Stage, port: string): string =>
    path === undefined ? name : `${name}.${port}`;
  const cells = (link: Link): Markup => {
    const tokens = tokensOf(link);
    const figures = [
      formatCount(tokens),
      rate(tokens / cycles),
      ...link.counts.slice(1).map((count) => percent(count / cycles)),
    ];
    return markup`<td>${end(link.from, link.name)}</td><td>${end(link.to, link.input.name)}</td>${bar(link, LINK_STATES)}${figures.map(number)}`;
  };
  return table(
    markup`<th>from</th><th>to</th><th></th>${numberHeads(['tokens', 'a cycle', ...LINK_STATES.slice(1)])}`,
    profile.links,
    ({ counts }) => counts[LINK_STATES.indexOf('stalled')],
    cells,
    stages.length < profile.stages.length,
  );
}

/** `remarks` say how the run ended, and the like. */
export function pageOf(view: View, remarks: readonly string[]): string {
  const { profile, bottleneck, stages, scope } = view;
  const { name, counted, timeline } = profile;
  const inside = profile.stages.filter(({ path }) => path !== undefined).length;
  const facts = [
    `${formatCount(inside, 'stage')} and ${formatCount(profile.links.length, 'link')}, in cycles ${spanText(counted)}.`,
    ...remarks,
    ...(stages.length < profile.stages.length
      ? [`The drawing and the timeline show ${stages.length} stages around the bottleneck.`]
      : []),
    ...(scope ? [`The stages drawn are in '${scope.slice(0, -1)}'.`] : []),
  ];
  const legend = STAGE_STATES.map(
    (state) => markup`<span><i class="${state}"></i><b>${state}</b> ${MEANINGS[state]}</span>`,
  );
  const window =
    cyclesOf(timeline) === 0
      ? markup`<p>The cycles that were counted end before the timeline starts.</p>`
      : markup`<p class="legend">Cycles ${spanText(timeline)}. Above each stage are its inputs, where a token has
${LINK_STATES.map((state) => markup`<span><i class="${state}"></i><b>${state === 'empty' ? 'not come' : state}</b></span>`)}</p>
<div class="scroll">${drawTimeline(view)}</div>`;
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}: pipeline report</title>
<style>${STYLE}</style>
<h1>${name}</h1>
<p>${facts.join(' ')}</p>
<p class="verdict ${bottleneck.kind}">${verdictOf(view)}</p>
<div class="scroll">${stages.length > 0 ? drawPipeline(view) : ''}</div>
<p class="legend">${legend}</p>
<h2>Stages</h2>
<p>Shares of all cycles. Causes are counted while a stage does not flow, and one cycle may have several.</p>
${stageTable(view)}
<h2>Timeline</h2>
${window}
<h2>Links</h2>
<p>A link is stalled in a cycle in which its reader leaves a token in it.</p>
${linkTable(view)}
</html>
`.source;
}
