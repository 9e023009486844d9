// Draws a pipeline as SVG: a box for each stage with how it spends its cycles, and an arrow for each link.

import { graphlib, layout } from '@dagrejs/dagre';
import { postOrder } from '../lgraph/traverse.js';
import { markup, percent, rate, type Markup } from './markup.js';
import { holdsUp, LINK_STATES, shareOf, STAGE_STATES, tokensOf, type Link, type Stage } from './pipeline.js';
import type { View } from './view.js';

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** Of the monospaced text, in pixels. */
const [TITLE_CHARACTER, LABEL_CHARACTER] = [8.5, 6.7];
const PADDING = 10;
const ARROW = 9;
/** A link that stalls in more of the cycles than this is coloured. */
const OFTEN = 0.05;

/** The busiest links run left to right. Gives those that would then close a loop, and so must run back. */
function backLinks(links: readonly Link[], stages: readonly Stage[]): Set<Link> {
  const after = stages.map((): number[] => []);
  const back = new Set<Link>();
  for (const link of links.toSorted((a, b) => tokensOf(b) - tokensOf(a))) {
    const [from, to] = [stages.indexOf(link.from), stages.indexOf(link.to)];
    if ([...postOrder([to], (stage) => after[stage])].includes(from)) back.add(link);
    after[back.has(link) ? to : from].push(back.has(link) ? from : to);
  }
  return back;
}

const stalledShare = (link: Link, { cycles }: View): number =>
  link.counts[LINK_STATES.indexOf('stalled')] / cycles;

function labelOf(link: Link, view: View): string[] {
  const stalled = stalledShare(link, view);
  const lines = [link.name, `${rate(tokensOf(link) / view.cycles)}/cycle`];
  return stalled > 0 ? [...lines, `${percent(stalled)} stalled`] : lines;
}

/** What most often keeps it from flowing. */
function captionOf(stage: Stage, { profile }: View): string {
  if (stage.path === undefined) return stage.inputs.length > 0 ? 'output' : 'input';
  const shares = [
    holdsUp(stage, profile),
    shareOf(stage, 'blocked', profile),
    shareOf(stage, 'starved', profile),
  ];
  const most = Math.max(...shares);
  return most === 0
    ? 'flowing 100%'
    : `${['holds up', 'blocked', 'starved'][shares.indexOf(most)]} ${percent(most)}`;
}

function drawStage(stage: Stage, { x, y, width, height }: Box, view: View): Markup {
  const { bottleneck, cycles } = view;
  const isCulprit = bottleneck.kind !== 'none' && bottleneck.stage === stage;
  const [left, top, room] = [x - width / 2, y - height / 2, width - 2 * PADDING];
  let end = left + PADDING;
  const bar = stage.counts.map((count, state) => {
    const length = (room * count) / cycles;
    return markup`<rect class="${STAGE_STATES[state]}" x="${(end += length) - length}" y="${top + 30}" width="${length}" height="14"/>`;
  });
  const shares = STAGE_STATES.map((name, state) => `\n${name} ${percent(stage.counts[state] / cycles)}`);
  return markup`<g><title>${stage.name}${shares}</title>
<rect class="box${stage.path === undefined ? ' outside' : ''}${isCulprit ? ' culprit' : ''}" x="${left}" y="${top}" width="${width}" height="${height}" rx="6"/>
<text class="name" x="${x}" y="${top + 21}">${view.nameOf(stage)}</text>${bar}
<text x="${x}" y="${top + 60}">${captionOf(stage, view)}</text></g>`;
}

/** A smooth line through the points, which is level at each bend, and an arrowhead at the last. */
function arrowThrough(points: readonly Point[], thickness: number): Markup {
  const [before, tip] = points.slice(-2);
  const aim = { x: (tip.x - before.x) / 2, y: tip.y - before.y };
  const length = Math.hypot(aim.x, aim.y) || 1;
  const [dx, dy] = [aim.x / length, aim.y / length];
  const neck = { x: tip.x - ARROW * dx, y: tip.y - ARROW * dy };
  const curves = points.slice(1).map((to, index) => {
    const from = points[index];
    const middle = (from.x + to.x) / 2;
    if (to === tip) return markup` Q${middle} ${from.y} ${neck.x} ${neck.y}`;
    return markup` ${index === 0 ? 'Q' : markup`C${middle} ${from.y} `}${middle} ${to.y} ${to.x} ${to.y}`;
  });
  const half = 3.5 + thickness / 2;
  return markup`<path stroke-width="${thickness}" d="M${points[0].x} ${points[0].y}${curves}"/>
<polygon points="${tip.x},${tip.y} ${neck.x - half * dy},${neck.y + half * dx} ${neck.x + half * dy},${neck.y - half * dx}"/>`;
}

/** A link from a stage to itself hangs from the box, through its label. */
function loopThrough(box: Box, label: Box): Point[] {
  const y = box.y + (Math.sign(label.y - box.y) * box.height) / 2;
  const [near, far] = [box.width / 2 - 2 * PADDING, Math.max(box.width, label.width) / 2];
  const bends = [far, -far].map((dx) => ({ x: box.x + dx, y: label.y }));
  return [{ x: box.x + near, y }, ...bends, { x: box.x - near, y }];
}

function classOf(link: Link, view: View): string {
  const { bottleneck } = view;
  if (bottleneck.kind !== 'none' && bottleneck.links.includes(link)) return 'link culprit';
  return stalledShare(link, view) > OFTEN ? 'link slow' : 'link';
}

function drawLabel(link: Link, { x, y, width, height }: Box, view: View): Markup {
  const top = y - height / 2;
  const lines = labelOf(link, view).map(
    (line, index) => markup`<text x="${x}" y="${top + 13 * (index + 1)}">${line}</text>`,
  );
  return markup`<g class="${classOf(link, view)}"><rect x="${x - width / 2}" y="${top}" width="${width}" height="${height}" rx="4"/>${lines}</g>\n`;
}

export function drawPipeline(view: View): Markup {
  const { stages, links } = view;
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', ranksep: 44, nodesep: 24, edgesep: 14, marginx: 8, marginy: 8 });
  const boxes = stages.map((stage, index) => {
    const width = Math.max(TITLE_CHARACTER * view.nameOf(stage).length, 88) + 2 * PADDING;
    const box = { x: 0, y: 0, width, height: 70 };
    graph.setNode(`s${index}`, box);
    return box;
  });
  const back = backLinks(links, stages);
  const edges = links.map((link, index) => {
    const lines = labelOf(link, view);
    const width = LABEL_CHARACTER * Math.max(...lines.map(({ length }) => length)) + 8;
    const weight = back.has(link) ? 1 : 1 + Math.round((20 * tokensOf(link)) / view.cycles);
    const edge = {
      x: 0,
      y: 0,
      width,
      height: 13 * lines.length + 6,
      weight,
      labelpos: 'c' as const,
      points: [],
    };
    const [from, to] = back.has(link) ? [link.to, link.from] : [link.from, link.to];
    graph.setEdge(`s${stages.indexOf(from)}`, `s${stages.indexOf(to)}`, edge, `l${index}`);
    return edge;
  });
  layout(graph);

  const { width, height } = graph.graph() as Box;
  const arrows = links.map((link, index) => {
    const edge = edges[index];
    const points = link.from === link.to ? loopThrough(boxes[stages.indexOf(link.to)], edge) : edge.points;
    const arrow = arrowThrough(
      back.has(link) ? points.toReversed() : points,
      1 + (5 * tokensOf(link)) / view.cycles,
    );
    return markup`<g class="${classOf(link, view)}">${arrow}</g>\n`;
  });
  const labels = links.map((link, index) => drawLabel(link, edges[index], view));
  // It shrinks to fit the page, but not until its text cannot be read.
  return markup`<svg class="drawing" role="img" aria-label="The pipeline" viewBox="0 0 ${width} ${height}" style="max-width:${1.2 * width}px;min-width:${0.7 * width}px">
${arrows}${labels}${stages.map((stage, index) => drawStage(stage, boxes[index], view))}</svg>`;
}
