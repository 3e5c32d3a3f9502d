import { scalarNamed } from '../field/quantity.ts';
import type { FieldTile } from '../field/samples.ts';
import type { Notify } from '../scene/messages.ts';
import type { BackendName } from '../study/backend.ts';
import { SpotCheck } from '../study/spot-check.ts';
import { BOTTOM_AXIS_HEIGHT, bottomAxis, sideAxis, sideAxisWidth } from './axes.ts';
import { colorScaleOf, DEFAULT_QUANTITY } from './color-scale.ts';
import { colorbar, colorbarAxis } from './colorbar.ts';
import { type Box, border, type Drawing, FONT_SIZE, label, plain, textWidth } from './drawing.ts';
import type { MapRequest } from './map-request.ts';
import { colorMap } from './map-scene.ts';
import { outlineMarks } from './outline.ts';
import { planeAxis, planeCaption } from './plane-axes.ts';
import { type ScalarMap, scalarMapOnCpu, scalarMapOnGpu } from './scalar-map.ts';
import type { Stage } from './stage.ts';

/** The map's longer side, in the units of the marks: at a column's width the text is about 7 pt. */
const MAP_SIDE = 400;
const FEWEST_PIXELS = 1024;
/** A narrower map is stretched. */
const LEAST_ASPECT = 0.2;
const BAR_WIDTH = 15;
const BAR_GAP = 14;

export interface MapFigure {
  readonly drawing: Drawing;
  readonly range: readonly [number, number];
  /** The largest size of the quantity. */
  readonly peak: number;
}

export async function drawMapFigure(
  stage: Stage,
  request: MapRequest,
  backend: BackendName,
  notify: Notify,
): Promise<MapFigure> {
  const { expansion, plane, view } = request;
  const check = new SpotCheck(plane);
  const task = {
    expansion,
    plane,
    scalar: scalarNamed(view.quantity ?? DEFAULT_QUANTITY),
    watch: (tile: FieldTile) => check.watch(tile),
  };
  const map = backend === 'gpu' && stage.device ? await scalarMapOnGpu(stage.device, task) : await scalarMapOnCpu(task);
  try {
    check.report(backend, expansion, notify);
    if (!Number.isFinite(map.extremes.largest))
      throw new Error('The quantity is too large to draw. Lower the amplitude.');
    if (map.extremes.largest === 0) notify('The quantity is zero all over this map.');
    return await layOut(stage, request, map);
  } finally {
    map.dispose();
  }
}

async function layOut(
  stage: Stage,
  { plane, view, outlines, tuning, ceiling }: MapRequest,
  map: ScalarMap,
): Promise<MapFigure> {
  const longest = Math.max(FEWEST_PIXELS, ...plane.samples);
  const scale = longest / MAP_SIDE;
  const [columns, rows] = plane.size.map((side) =>
    Math.round(longest * Math.max(LEAST_ASPECT, side / Math.max(...plane.size))),
  );
  const [width, height] = [columns / scale, rows / scale];
  const colors = colorScaleOf(view, { ...map.extremes, largest: Math.min(map.extremes.largest, ceiling ?? Infinity) });
  const [across, up] = [planeAxis(plane, 0, width), planeAxis(plane, 1, height)];
  const barAxis = colorbarAxis(colors, view.part, Math.max(2, Math.floor(height / 65)));
  const caption = view.title === undefined ? planeCaption(plane, tuning) : plain(view.title);

  const onPixel = (length: number): number => Math.round(length * scale) / scale;
  const overhang = Math.max(0, (Math.max(textWidth(up.title), textWidth(barAxis.title)) - height) / 2);
  const top = Math.max(overhang, textWidth(caption) > 0 ? 2 * FONT_SIZE : 0.8 * FONT_SIZE);
  const box: Box = { x: onPixel(sideAxisWidth(up)), y: onPixel(top), width, height };
  const bar: Box = { x: onPixel(box.x + width + BAR_GAP), y: box.y, width: onPixel(BAR_WIDTH), height };
  const drawing: Drawing = {
    width: Math.max(bar.x + bar.width + sideAxisWidth(barAxis), box.x + textWidth(caption)),
    height: box.y + height + Math.max(overhang, BOTTOM_AXIS_HEIGHT),
    scale,
    background: '#ffffff',
    marks: [
      { kind: 'image', box, pixels: await colorMap(stage, map, colors, columns, rows) },
      ...outlineMarks(outlines, plane, box, colors.colormap === 'diverging'),
      border(box),
      ...bottomAxis(box, across),
      ...sideAxis(box, up, 'left'),
      ...colorbar(bar, colors.colormap, barAxis),
      label([box.x, box.y - 0.65 * FONT_SIZE], caption, 'start'),
    ],
  };
  return { drawing, range: colors.range, peak: map.extremes.largest };
}
