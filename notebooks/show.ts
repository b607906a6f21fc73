// Puts pictures, charts and tables into a notebook's output.
import { init, registerMap } from 'echarts';
import type { EChartsOption } from 'echarts';
import type { Tile } from 'tfjs-geo-encodings';
import { plotPanels } from 'tfjs-geo-encodings/plot';
import type { FigureOptions, Panel } from 'tfjs-geo-encodings/plot';
import { display } from 'tslab';
import type { Place } from './atlas';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00'];
const VIRIDIS =
  '#440154 #482878 #3e4989 #31688e #26828e #1f9e89 #35b779 #6ece58 #b5de2b #fde725'.split(' ');

export function showPanels(panels: Panel[], options?: FigureOptions): void {
  display.svg(plotPanels(panels, options));
}

/** Numbers are rounded to three decimals. */
export function showTable(rows: Record<string, string | number>[]): void {
  const cell = (value: string | number): string =>
    typeof value === 'number' ? String(Number(value.toFixed(3))) : value;
  const heads = Object.keys(rows[0]);
  const lines = [heads, heads.map(() => '---'), ...rows.map((row) => Object.values(row).map(cell))];
  display.markdown(lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n'));
}

/** Each series is a list of [x, y]. */
export function showLines(x: string, y: string, lines: Record<string, number[][]>): void {
  const axis = { type: 'value', nameLocation: 'middle' } as const;
  showChart(640, 300, {
    grid: { left: 64, right: 24, top: 40, bottom: 48 },
    xAxis: { ...axis, name: x, nameGap: 28 },
    yAxis: { ...axis, name: y, nameGap: 42 },
    legend: { top: 8, itemGap: 24, itemStyle: { opacity: 0 } },
    series: Object.entries(lines).map(([name, points]) => {
      return { type: 'line', name, data: points, showSymbol: false };
    }),
  });
}

/** A map with each place in the colour of its group, which counts from 0. */
export function showGroups(places: Place[], groups: number[]): void {
  // ECharts takes coordinates for degrees and narrows them, unless `aspectScale` is 1.
  registerMap('places', { type: 'FeatureCollection', features: places } as never);
  const pieces = COLOURS.slice(0, Math.max(...groups) + 1).map((color, value) => {
    return { value, color, label: `Cluster ${value + 1}` };
  });
  const data = places.map(({ properties }, i) => ({ name: properties.name, value: groups[i] }));
  const layout = { aspectScale: 1, layoutCenter: ['55%', '50%'], layoutSize: 440 };
  showChart(560, 450, {
    visualMap: { type: 'piecewise', pieces },
    series: { type: 'map', map: 'places', data, itemStyle: { borderColor: 'white' }, ...layout },
  });
}

/** A map in degrees, with each tile coloured by its value. */
export function showHeat(name: string, tiles: Tile[], values: number[], max: number): void {
  const features = tiles.map((tile) => ({ ...tile, properties: { name: String(tile.id) } }));
  registerMap('tiles', { type: 'FeatureCollection', features } as never);
  const data = tiles.map(({ id }, i) => ({ name: String(id), value: values[i] }));
  const inRange = { color: ['#440154', '#21918c', '#fde725'] };
  showChart(640, 330, {
    title: { text: name, left: 'center', top: 0, textStyle: { fontSize: 14 } },
    visualMap: { min: 0, max, text: [String(max), '0'], inRange },
    series: { type: 'map', map: 'tiles', data, itemStyle: { borderWidth: 0 } },
  });
}

/** Values of square cells, row by row from the north, in ten bands of colour, under some dots. */
export function showSurface(
  name: string,
  values: number[],
  columns: number,
  dots: number[][] = [],
): void {
  const [side, least, most] = [520 / columns, Math.min(...values), Math.max(...values)];
  const height = Math.round((side * values.length) / columns);
  const paths = VIRIDIS.map(() => '');
  values.forEach((value, i) => {
    const band = Math.floor((VIRIDIS.length * (value - least)) / (most - least || 1));
    paths[Math.min(band, VIRIDIS.length - 1)] +=
      `M${i % columns} ${Math.floor(i / columns)}h1v1h-1z`;
  });
  const cells = paths.map((path, band) => `<path fill="${VIRIDIS[band]}" d="${path}"/>`);
  const marks = dots.map(
    ([column, row]) => `<circle cx="${column + 0.5}" cy="${row + 0.5}" r="0.3" fill="white"/>`,
  );
  const title = `${name}, from ${least.toFixed(1)} (dark) to ${most.toFixed(1)} (light)`;
  display.svg(`<svg xmlns="http://www.w3.org/2000/svg" width="520" height="${height + 28}">
<rect width="100%" height="100%" fill="white"/>
<text x="260" y="18" text-anchor="middle" font-family="sans-serif" font-size="14">${title}</text>
<g class="map" transform="translate(0 28) scale(${side})"><g shape-rendering="crispEdges">${cells.join('')}</g>${marks.join('')}</g>
</svg>`);
}

function showChart(width: number, height: number, option: EChartsOption): void {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  chart.setOption({ animation: false, backgroundColor: 'white', color: COLOURS, ...option });
  display.svg(chart.renderToSVGString());
  chart.dispose();
}
