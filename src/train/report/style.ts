import { Html } from './html.js';

export const STYLE = new Html(`
:root { color-scheme: light dark; --ink: #3b7de8; --faint: #8884; --tint: #3b7de822; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; line-height: 1.2; }
h2 { margin: 2.2rem 0 .4rem; font-size: 1.15rem; }
p { margin: .5rem 0; }
b { unicode-bidi: isolate; }
.verdict { font-size: 1.15rem; padding: .7rem 1rem; background: var(--tint); border-left: 4px solid var(--ink); }
.notice { padding-left: .7rem; border-left: 4px solid #e8a33c; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: .25rem .5rem; text-align: right; vertical-align: top; border-bottom: 1px solid var(--faint); }
.words, .matrix th:first-child { text-align: left; }
td.words { overflow-wrap: anywhere; min-width: 6.5rem; }
.marked { background: var(--tint); font-weight: 600; }
small { display: block; font-weight: 400; }
.matrix th, .matrix td { padding: .15rem .45rem; font-size: .85rem; vertical-align: bottom; }
.upright { writing-mode: vertical-rl; }
.right { background: rgb(42 111 219 / calc(.55 * var(--share))); }
.wrong { background: rgb(225 80 50 / calc(.8 * var(--share))); }
.bars { display: grid; grid-template-columns: fit-content(40%) 1fr max-content; gap: .25rem .7rem; align-items: center; max-width: 36rem; font-variant-numeric: tabular-nums; }
.bars > :nth-child(3n) { text-align: right; }
.bars i { display: block; height: 1rem; min-width: 1px; background: var(--ink); }
.bars .negative { background: #8888; }
.chart { width: 26rem; max-width: 100%; font-size: 12px; fill: currentColor; }
.chart .title { font-size: 14px; font-weight: 600; }
.chart path { fill: none; stroke: var(--ink); stroke-linecap: round; stroke-linejoin: round; }
.chart .line { stroke-width: 2; }
.chart .dots { stroke-width: 4; opacity: .6; }
.chart .grid { stroke: var(--faint); }
.chart .guide { stroke: currentColor; stroke-dasharray: 3 4; }
.atlas { display: block; max-width: 100%; fill: none; stroke-linecap: round; stroke-linejoin: round; }
.atlas text { fill: currentColor; font-size: 20px; text-anchor: middle; }
.atlas .number { fill: #fff; font-size: 28px; font-weight: 600; }
.atlas .grid, .atlas .frame { stroke: var(--faint); stroke-width: 1.5; }
.atlas .areas { fill-rule: evenodd; fill-opacity: .6; stroke-width: 2; }
.atlas .backdrop { opacity: .25; }
.atlas .backdrop .areas { fill-opacity: .15; }
.atlas .cells { shape-rendering: crispEdges; }
.atlas .cells + .backdrop { color: #fff; opacity: .5; }
.atlas .leaders { stroke: currentColor; stroke-width: 2; }
.keys { display: flex; flex-wrap: wrap; gap: .2rem 1.1rem; margin: .4rem 0; padding: 0; font-size: .85rem; }
.keys li { display: flex; align-items: center; gap: .35rem; }
.keys i { flex: none; border-radius: 50%; }
.scale { max-width: 28rem; margin: .4rem 0; font-size: .8rem; white-space: nowrap; }
.scale div { display: flex; justify-content: space-between; }
.scale i { flex: 1; height: .8rem; }
.scale .edges { padding: 0 calc(50% / var(--steps)); }
.edges span { flex: 1; min-width: 0; display: flex; justify-content: center; }
.mistakes { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(16rem, 100%), 1fr)); gap: 1rem; margin-top: 1rem; }
figure { margin: 0; padding-top: .4rem; border-top: 1px solid var(--faint); font-size: .9rem; }
figure > svg { display: block; max-width: 100%; height: auto; }
figure p, dl { margin: 0; opacity: .75; font-size: .85rem; }
.channels { grid-column: 1 / -1; }
dl { display: grid; grid-template-columns: fit-content(50%) 1fr; column-gap: .7rem; }
dd { margin: 0; }
@media (max-width: 30rem) {
  table { font-size: .85rem; }
  th, td { padding: .25rem .3rem; }
  .atlas { max-height: 30rem; }
  .atlas text { font-size: 28px; }
}
`);
