// The style sheet of a report. Each state has one colour, in bars, legends and the timeline alike.

import { markup } from './markup.js';

export const STYLE = markup`
:root { color-scheme: light; --ink: #1c2530; --faint: #5b6673; --rule: #d9dee4; --alarm: #c62828; }
body { margin: 24px auto; padding: 0 24px; max-width: 1320px; font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: #fff; }
h1 { margin: 0; font-size: 22px; }
h2 { margin: 28px 0 4px; font-size: 16px; }
p { margin: 4px 0 10px; color: var(--faint); }
code, svg text, td { font-family: ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace; }
.verdict { padding: 10px 14px; border-left: 4px solid var(--alarm); background: #fdf1f0; color: var(--ink); font-size: 15px; }
.verdict.none { border-color: #2a9d8f; background: #eef8f6; }
.scroll { overflow-x: auto; }

.flowing, .moved { --state: #2a9d8f; }
.busy { --state: #c62828; }
.waiting { --state: #7b52ab; }
.blocked, .stalled { --state: #f0a830; }
.starved, .empty { --state: #e1e5ea; }
rect { fill: var(--state); }
i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; background: var(--state); }
.legend span { display: inline-block; margin-right: 16px; }
.legend b { color: var(--ink); font-weight: 600; }
.bar { display: flex; width: 180px; height: 12px; }
.bar span { background: var(--state); }

svg { display: block; width: 100%; }
svg text { font-size: 11px; fill: var(--ink); }
.drawing { margin: 12px auto; text-anchor: middle; }
.drawing .name { font-size: 14px; font-weight: 700; }
.box { fill: #fff; stroke: #8793a1; stroke-width: 1.2; }
.box.outside { stroke-dasharray: 4 3; }
.box.culprit { fill: #fdf1f0; stroke: var(--alarm); stroke-width: 3; }
.link { color: #8793a1; }
.link.slow { color: #f0a830; }
.link.culprit { color: var(--alarm); }
.link path { fill: none; stroke: currentColor; }
.link polygon { fill: currentColor; }
.link rect { fill: #fff; stroke: currentColor; stroke-width: 0.6; }
.link text:first-of-type { font-weight: 700; }
.timeline { text-anchor: end; }
.timeline rect { shape-rendering: crispEdges; }
.timeline line { stroke: #1c253040; }
.timeline .name { font-size: 12px; font-weight: 700; }
.timeline .port, .timeline .tick { font-size: 10px; fill: var(--faint); }
.timeline .tick { text-anchor: middle; }

table { border-collapse: collapse; }
th, td { padding: 4px 14px 4px 0; border-bottom: 1px solid var(--rule); text-align: left; white-space: nowrap; font-size: 12.5px; }
th { color: var(--faint); font-weight: 600; }
.number { text-align: right; }
td.causes { white-space: normal; min-width: 300px; }
td.causes span { display: inline-block; margin-right: 14px; }
`;
