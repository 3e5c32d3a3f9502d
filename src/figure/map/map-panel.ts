import { Color, Mesh, OrthographicCamera, PlaneGeometry, Scene } from 'three/webgpu';
import { type PlaneGrid, sampleCount } from '../../field/grid.ts';
import type { Extremes } from '../../field/quantity.ts';
import { dot, subtract } from '../../math/vector.ts';
import type { View } from '../../scene/view.ts';
import { backdropOf, type ColorScale, isOnLight } from '../color-scale.ts';
import { arrowHead, type Box, type Mark, type Point } from '../drawing.ts';
import { PaintBox } from '../paint-box.ts';
import { disposeMesh, type Panel, Showing } from '../panel.ts';
import type { FieldSource, StoredField } from '../stored-field.ts';
import { ceilingOf, type Subject } from '../subject.ts';
import { outlineMarks, toBox } from './outline.ts';
import { planeAxis, planeCaption } from './plane-axes.ts';
import { streamlines } from './streamlines.ts';

/** A narrower map is stretched. */
const LEAST_ASPECT = 0.2;
const FLOW_SAMPLES = 500;

/** A field on a plane. */
export class MapPanel implements Panel {
  /** What is seen. It may be moved within the plane, and the picture follows until a new panel is ready. */
  window: PlaneGrid;
  fields: StoredField[] = [];
  private view: View = {};
  private mesh?: Mesh;
  private lines?: Promise<Point[][]>;
  private readonly scene = new Scene();
  private readonly camera = new OrthographicCamera();
  private readonly paintBox = new PaintBox();
  private readonly showing = new Showing();
  private readonly ceilings = new Map<string, number | undefined>();

  constructor(
    readonly subject: Subject,
    readonly plane: PlaneGrid,
    private readonly source: FieldSource,
  ) {
    this.window = plane;
  }

  get aspect(): number {
    return Math.min(1 / LEAST_ASPECT, Math.max(LEAST_ASPECT, this.plane.size[1] / this.plane.size[0]));
  }

  async load(view: View): Promise<Extremes> {
    this.view = view;
    if (!this.mesh) {
      this.fields = [await this.source(this.plane)];
      this.mesh = new Mesh(new PlaneGeometry(1, 1), this.paintBox.materialFor(this.fields[0]));
      this.scene.add(this.mesh);
    }
    const key = `${view.quantity} ${view.range}`;
    if (!this.ceilings.has(key)) this.ceilings.set(key, ceilingOf(this.subject, this.plane, view));
    return this.showing.apply(this.fields, view, this.ceilings.get(key));
  }

  async compose(colors: ColorScale) {
    const { camera, scene, plane, window } = this;
    this.paintBox.use(colors);
    // The mesh is the unit square, so that f32 holds at any zoom.
    const [x, y] = this.offset().map((shift, axis) => shift / plane.size[axis]);
    const [width, height] = window.size.map((side, axis) => side / plane.size[axis] / 2);
    Object.assign(camera, {
      left: x - width,
      right: x + width,
      bottom: y - height,
      top: y + height,
      near: -1,
      far: 1,
    }).updateProjectionMatrix();
    scene.background = new Color().setRGB(...backdropOf(colors));
    return { scene, camera };
  }

  async marks(box: Box, colors: ColorScale): Promise<Mark[]> {
    const { window } = this;
    const outlines = outlineMarks(this.subject.outlines, window, box, isOnLight(colors));
    if (!this.view.streamlines) return outlines;
    this.lines ??= this.trace();
    const [right, up] = this.offset();
    const style = {
      kind: 'path',
      color: isOnLight(colors) ? '#222222' : '#7fe3ff',
      width: 0.7,
      opacity: 0.8,
      clip: box,
    } as const;
    const flow = (await this.lines).flatMap((line): Mark[] => {
      const points = line.map(([x, y]) => toBox([x - right, y - up], window, box));
      const middle = points.length >> 1;
      return [
        { ...style, points },
        { ...style, points: arrowHead(points[middle - 1], points[middle], 4) },
      ];
    });
    return [...flow, ...outlines];
  }

  axes(width: number, height: number) {
    return { across: planeAxis(this.window, 0, width), up: planeAxis(this.window, 1, height) };
  }

  caption() {
    return planeCaption(this.window, this.subject.tuning);
  }

  dispose(): void {
    if (this.mesh) disposeMesh(this.mesh);
    for (const resource of [...this.fields, this.paintBox.palette]) resource.dispose();
  }

  /** Of the window's centre from the plane's. */
  private offset(): number[] {
    return [this.plane.u, this.plane.v].map((axis) => dot(subtract(this.window.center, this.plane.center), axis));
  }

  private async trace(): Promise<Point[][]> {
    if (sampleCount(this.plane) < 2 ** 21) return streamlines(this.plane, await this.fields[0].values());
    const coarse: PlaneGrid = { ...this.plane, samples: [FLOW_SAMPLES, FLOW_SAMPLES] };
    const field = await this.source(coarse);
    return streamlines(coarse, await field.values().finally(() => field.dispose()));
  }
}
