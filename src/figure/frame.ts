/** Axes, captions and the colour bar around one or more panels. */
import type { View } from '../scene/view.ts';
import { type Axis, BOTTOM_AXIS_HEIGHT, bottomAxis, sideAxis, sideAxisWidth } from './axes.ts';
import type { ColorScale } from './color-scale.ts';
import { colorbar, colorbarAxis } from './colorbar.ts';
import { type Box, border, FONT_SIZE, label, type Mark, plain, type RichText, textWidth } from './drawing.ts';
import type { Panel } from './panel.ts';

const BAR_WIDTH = 15;
const BAR_GAP = 14;
const PANEL_GAP = 16;

export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly marks: readonly Mark[];
}

export interface FrameRequest {
  readonly panels: readonly Panel[];
  readonly views: readonly View[];
  readonly colors: ColorScale;
  readonly columns: number;
  /** Of each panel. */
  readonly sizes: readonly (readonly [width: number, height: number])[];
  /** Moves a length onto a pixel's edge. */
  readonly snap: (length: number) => number;
  /** Replaces the quantity's name. */
  readonly barTitle?: RichText;
}

export function frameOf({ panels, views, colors, columns, sizes, snap, barTitle }: FrameRequest): Frame {
  const axes = panels.map((panel, at) => panel.axes(...sizes[at]));
  const captions = panels.map((panel, at): RichText => {
    const { title } = views[at];
    return [
      ...(panels.length > 1 ? plain(`(${String.fromCharCode(97 + (at % 26))}) `) : []),
      ...(title === undefined ? panel.caption() : plain(title)),
    ];
  });
  const largest = (length: (at: number) => number, where: (at: number) => boolean = () => true): number =>
    Math.max(0, ...panels.map((_, at) => (where(at) ? length(at) : 0)));
  const rowOf = (at: number): number => Math.floor(at / columns);
  const lowest = Math.min(...sizes.map(([, height]) => height));
  const barAxisFor = (height: number): Axis => {
    const axis = colorbarAxis(colors, views[0].part, Math.min(8, Math.max(2, Math.floor(height / 65))));
    return { ...axis, title: barTitle ?? axis.title };
  };
  const overhang = Math.max(
    0,
    (Math.max(
      largest((at) => textWidth(axes[at]?.up.title ?? [])),
      textWidth(barAxisFor(lowest).title),
    ) -
      lowest) /
      2,
  );
  const above = Math.max(
    overhang,
    captions.some((caption) => textWidth(caption) > 0) ? 2 * FONT_SIZE : 0.8 * FONT_SIZE,
  );
  const below = Math.max(overhang, axes.some(Boolean) ? BOTTOM_AXIS_HEIGHT : 0.8 * FONT_SIZE);

  const lefts: number[] = [];
  let right = -PANEL_GAP;
  for (let column = 0; column < columns; column++) {
    const inColumn = (at: number): boolean => at % columns === column;
    lefts.push(
      snap(
        right +
          PANEL_GAP +
          Math.max(
            4,
            largest((at) => (axes[at] ? sideAxisWidth(axes[at].up) : 0), inColumn),
          ),
      ),
    );
    right = lefts[column] + largest((at) => sizes[at][0], inColumn);
  }
  const tops: number[] = [];
  let bottom = -below;
  for (let row = 0; row <= rowOf(panels.length - 1); row++) {
    tops.push(snap(bottom + below + above));
    bottom =
      tops[row] +
      largest(
        (at) => sizes[at][1],
        (at) => rowOf(at) === row,
      );
  }
  const boxes = sizes.map(
    ([width, height], at): Box => ({ x: lefts[at % columns], y: tops[rowOf(at)], width, height }),
  );
  const bar: Box = { x: snap(right + BAR_GAP), y: tops[0], width: snap(BAR_WIDTH), height: bottom - tops[0] };
  const barAxis = barAxisFor(bar.height);
  const width = bar.x + bar.width + sideAxisWidth(barAxis);
  const marks = boxes.flatMap((box, at): Mark[] => {
    const room = (at % columns === columns - 1 ? width : box.x + box.width + 2 * PANEL_GAP) - box.x;
    const size = FONT_SIZE * Math.min(1, room / textWidth(captions[at]));
    const sides = axes[at] ? [...bottomAxis(box, axes[at].across), ...sideAxis(box, axes[at].up, 'left')] : [];
    return [border(box), ...sides, label([box.x, box.y - 0.65 * FONT_SIZE], captions[at], 'start', { size })];
  });
  return { width, height: bottom + below, boxes, marks: [...marks, ...colorbar(bar, colors.colormap, barAxis)] };
}
