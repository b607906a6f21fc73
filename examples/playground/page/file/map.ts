// The map of a file: zoomed and panned by pointer, buttons or keys, and picked from.
import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import type { Bounds } from 'tfjs-geo-encodings/geometry';
import { find, on } from '../elements.js';
import type { Outline } from './load.js';
import { Painter, stacked } from './marks.js';
import type { Mark, View } from './marks.js';

const MAX_ZOOM = 1e7;
/** Milliseconds of drawing in a frame. */
const SLICE = 12;
const PANS: Record<string, [number, number]> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

const contextOf = (canvas: HTMLCanvasElement): CanvasRenderingContext2D =>
  canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;

/**
 * The features are drawn off screen, a slice in each frame. Until that is done, the last whole
 * picture is shown, moved and scaled, so the map follows the pointer however large the file is.
 */
export class MapView {
  private readonly canvas = find<HTMLCanvasElement>('#map');
  private readonly selection = select(this.canvas);
  private readonly zoom = zoom<HTMLCanvasElement, unknown>().scaleExtent([0.5, MAX_ZOOM]);
  private bounds: Bounds = [0, 0, 1, 1];
  /** The length of a unit of x, in units of y. */
  private stretch = 1;
  private marks: Mark[] = [];
  private picked?: Outline;
  private picture?: { canvas: HTMLCanvasElement; view: View };
  /** Counts the changes, so that an outdated drawing stops. */
  private version = 0;

  constructor(private readonly onPick: (index: number) => void) {
    this.selection.call(this.zoom.clickDistance(4).on('zoom', () => this.redraw()));
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    on('#map', 'click', ({ offsetX, offsetY }) => this.pickAt(offsetX, offsetY));
    on('#map', 'keydown', (event) => this.onKey(event));
    on('#zoom-in', 'click', () => this.zoom.scaleBy(this.selection, 2));
    on('#zoom-out', 'click', () => this.zoom.scaleBy(this.selection, 0.5));
    on('#zoom-all', 'click', () => this.zoom.transform(this.selection, zoomIdentity));
    on('#zoom-to', 'click', () => this.picked && this.zoomTo(this.picked.bounds));
  }

  /** Degrees keep their proportions at the middle latitude. */
  frame(bounds: Bounds, isInDegrees: boolean): void {
    const latitude = Math.min(80, Math.abs(bounds[1] + bounds[3]) / 2);
    this.stretch = isInDegrees ? Math.cos((latitude * Math.PI) / 180) : 1;
    [this.bounds, this.picture] = [bounds, undefined];
    this.zoom.transform(this.selection, zoomIdentity);
  }

  show(marks: readonly Mark[]): void {
    this.marks = stacked(marks);
    this.redraw();
  }

  highlight(outline: Outline | undefined): void {
    this.picked = outline;
    this.present();
  }

  /** Pixels for each unit of y, at which a box just fits. It is infinite for a point. */
  private scaleFor([x0, y0, x1, y1]: Bounds): number {
    const { clientWidth, clientHeight } = this.canvas;
    return 0.92 * Math.min(clientWidth / (this.stretch * (x1 - x0)), clientHeight / (y1 - y0));
  }

  private view({ k, x, y } = zoomTransform(this.canvas)): View {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const [x0, y0, x1, y1] = this.bounds;
    const scale = k * (x0 === x1 && y0 === y1 ? 1 : this.scaleFor(this.bounds));
    const [scaleX, scaleY] = [scale * this.stretch, -scale];
    const spacing = k * Math.sqrt((width * height) / (1 + this.marks.length));
    return {
      ...{ scaleX, scaleY, width, height },
      shiftX: x + (k * width - scaleX * (x0 + x1)) / 2,
      shiftY: y + (k * height - scaleY * (y0 + y1)) / 2,
      radius: Math.max(1.4, Math.min(4, spacing / 7)),
    };
  }

  private zoomTo(bounds: Bounds): void {
    const { scaleX, scaleY, shiftX, shiftY, width, height } = this.view(zoomIdentity);
    const wanted = (0.5 * this.scaleFor(bounds)) / -scaleY;
    const k = Number.isFinite(wanted) ? wanted : Math.max(16, zoomTransform(this.canvas).k);
    const x = (scaleX * (bounds[0] + bounds[2])) / 2 + shiftX;
    const y = (scaleY * (bounds[1] + bounds[3])) / 2 + shiftY;
    const centred = zoomIdentity.translate(width / 2, height / 2);
    const scaled = centred.scale(Math.max(1, Math.min(MAX_ZOOM, k)));
    this.zoom.transform(this.selection, scaled.translate(-x, -y));
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { key } = event;
    const { k } = zoomTransform(this.canvas);
    if (key in PANS) this.zoom.translateBy(this.selection, PANS[key][0] / k, PANS[key][1] / k);
    else if (/^[+=-]$/.test(key)) this.zoom.scaleBy(this.selection, key === '-' ? 0.5 : 2);
    else if (key === 'Enter')
      this.pickAt(this.canvas.clientWidth / 2, this.canvas.clientHeight / 2);
    else return;
    event.preventDefault();
  }

  private pickAt(x: number, y: number): void {
    const painter = new Painter(contextOf(document.createElement('canvas')), this.view());
    const mark = painter.markAt(this.marks, x, y);
    if (mark) this.onPick(mark.index);
  }

  private async redraw(): Promise<void> {
    const version = ++this.version;
    const isOutdated = (): Promise<boolean> =>
      new Promise((resolve) => requestAnimationFrame(() => resolve(version !== this.version)));
    this.canvas.ariaBusy = 'true';
    this.present();
    if ((await isOutdated()) || this.canvas.clientWidth === 0) return;
    const [canvas, view] = [document.createElement('canvas'), this.view()];
    const context = cleared(canvas, view);
    const painter = new Painter(context, view);
    let since = performance.now();
    for (const [i, mark] of this.marks.entries()) {
      painter.draw(mark);
      if (i % 256 !== 255) continue;
      // A canvas puts its work off until it is read, which would hide that work from the clock.
      context.getImageData(0, 0, 1, 1);
      if (performance.now() - since < SLICE) continue;
      if (await isOutdated()) return;
      since = performance.now();
    }
    this.picture = { canvas, view };
    this.present();
    this.canvas.ariaBusy = 'false';
  }

  private present(): void {
    const view = this.view();
    const context = cleared(this.canvas, view);
    if (this.picture) {
      const { canvas, view: old } = this.picture;
      const k = view.scaleY / old.scaleY;
      const [x, y] = [view.shiftX - k * old.shiftX, view.shiftY - k * old.shiftY];
      context.drawImage(canvas, x, y, k * old.width, k * old.height);
    }
    if (this.picked) new Painter(context, view).highlight(this.picked);
  }
}

/** Gives the canvas the device's pixels, and its context those of the page. */
function cleared(canvas: HTMLCanvasElement, { width, height }: View): CanvasRenderingContext2D {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const context = contextOf(canvas);
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}
