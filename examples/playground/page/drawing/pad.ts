// The drawing pad: shows the shape, and turns the pointer and the keys into new shapes.
import { geoPath } from 'd3-geo';
import type { GeoGeometryObjects } from 'd3-geo';
import { mapping, translate } from 'tfjs-geo-encodings/geometry';
import type { Geometry } from 'tfjs-geo-encodings/geometry';
import { find, input, on, say } from '../elements.js';
import { partsOf, readShape } from './shape.js';

type Vertex = [number, number];
type Tool = 'Polygon' | 'LineString' | 'MultiPoint' | 'move';

/** A shape that is being drawn, to which the next click adds. */
export interface Draft {
  tool: Tool;
  vertices: readonly Vertex[];
}

export interface PadListener {
  /** `isNewStep` is false for the later changes of one drag, which are undone with its first. */
  onDraw(shape: Geometry | null, draft: Draft | null, isNewStep: boolean): void;
  onFinish(): void;
}

/** A drag adds a vertex each time it has gone this far, and a click nearer than this hits one. */
const REACH = 3;
/** Milliseconds. */
const DOUBLE_CLICK = 500;
const ARROWS: Record<string, Vertex> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const pathOf = geoPath().pointRadius(1);
const isNear = ([ax, ay]: Vertex, [bx, by]: Vertex): boolean =>
  Math.hypot(ax - bx, ay - by) < REACH;
const toolInUse = (): Tool => input('#tools :checked').value as Tool;

/** Too few vertices for the tool's type make a simpler one. */
function geometryOf({ tool: type, vertices }: Draft): object {
  if (vertices.length === 1) return { type: 'Point', coordinates: vertices[0] };
  if (type !== 'Polygon') return { type, coordinates: vertices };
  if (vertices.length === 2) return { type: 'LineString', coordinates: vertices };
  return { type, coordinates: [[...vertices, vertices[0]]] };
}

function hintFor(draft: Draft | null): string {
  if (toolInUse() === 'move') return 'Drag the shape, or use the arrow keys';
  if (!draft) return 'Click for corners, or drag to sketch';
  const canClose = draft.tool === 'Polygon' && draft.vertices.length > 2;
  return canClose ? 'To end, click the first corner or Finish' : 'Add more, or press Finish';
}

export class Pad {
  private readonly outline = find<SVGGElement>('#outline');
  private shape: Geometry | null = null;
  private draft: Draft | null = null;
  /** The pointer that is down, where it went down, and the shape at that time. */
  private drag: { pointer: number; from: Vertex; shape: Geometry | null; steps: number } | null =
    null;
  /** The click that last ended a shape. Its double must not start another. */
  private ending?: { at: Vertex; time: number };

  /** Each call of the listener should lead to one of `show`. */
  constructor(private readonly listener: PadListener) {
    on('#tools', 'change', () => listener.onFinish());
    on('#finish', 'click', () => listener.onFinish());
    on('#pad', 'pointerdown', (event) => this.press(event));
    on('#pad', 'pointermove', (event) => this.follow(event));
    on('#pad', 'lostpointercapture', () => (this.drag = null));
    on('#pad', 'keydown', (event) => {
      if (event.key === 'Enter' || event.key === 'Escape') listener.onFinish();
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.move(this.shape, ARROWS[event.key], !event.repeat);
    });
  }

  show(shape: Geometry | null, draft: Draft | null): void {
    if (shape !== this.shape) this.ending = undefined;
    [this.shape, this.draft] = [shape, draft];
    if (draft) input(`#tools [value=${draft.tool}]`).checked = true;
    this.outline.replaceChildren();
    for (const part of shape ? partsOf(shape) : []) this.trace(part.geomType, mapping(part));
    if (draft) this.trace('corners', { type: 'MultiPoint', coordinates: draft.vertices });
    if (draft?.tool === 'Polygon')
      this.trace('start', { type: 'Point', coordinates: draft.vertices[0] });
    input('#finish').disabled = !draft;
    say('#hint', hintFor(draft));
  }

  private trace(kind: string, geometry: object): void {
    const path = document.createElementNS(this.outline.namespaceURI, 'path');
    path.setAttribute('class', kind);
    path.setAttribute('d', pathOf(geometry as GeoGeometryObjects) ?? '');
    this.outline.append(path);
  }

  private positionOf({ clientX, clientY }: PointerEvent): Vertex {
    const toRegion = this.outline.getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toRegion);
    const snap = (value: number): number => Math.round(10 * Math.max(0, Math.min(100, value))) / 10;
    return [snap(x), snap(y)];
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0 || this.drag) return;
    const from = this.positionOf(event);
    const { ending } = this;
    if (ending && event.timeStamp - ending.time < DOUBLE_CLICK && isNear(from, ending.at)) return;
    if (this.endsDraft(from)) {
      this.ending = { at: from, time: event.timeStamp };
      return this.listener.onFinish();
    }
    find('#pad').setPointerCapture(event.pointerId);
    this.drag = { pointer: event.pointerId, from, shape: this.shape, steps: 0 };
    if (toolInUse() !== 'move') this.add(from, true);
  }

  /** A click on a polygon's first corner does, and a second click on the last. */
  private endsDraft(at: Vertex): boolean {
    const { tool, vertices = [] } = this.draft ?? {};
    if (vertices.length < (tool === 'Polygon' ? 3 : 2)) return false;
    const [x, y] = vertices[vertices.length - 1];
    return Math.hypot(at[0] - x, at[1] - y) < 1 || (tool === 'Polygon' && isNear(at, vertices[0]));
  }

  private follow(event: PointerEvent): void {
    if (this.drag?.pointer !== event.pointerId) return;
    const { from, shape } = this.drag;
    const at = this.positionOf(event);
    if (toolInUse() === 'move')
      this.move(shape, [at[0] - from[0], at[1] - from[1]], this.drag.steps++ === 0);
    else if (!isNear(at, this.draft?.vertices.at(-1) ?? from)) this.add(at, false);
  }

  private add(vertex: Vertex, isNewStep: boolean): void {
    const draft = { tool: toolInUse(), vertices: [...(this.draft?.vertices ?? []), vertex] };
    this.listener.onDraw(readShape(geometryOf(draft)), draft, isNewStep);
  }

  private move(shape: Geometry | null, [xoff, yoff]: Vertex, isNewStep: boolean): void {
    if (shape) this.listener.onDraw(translate(shape, { xoff, yoff }), null, isNewStep);
  }
}
