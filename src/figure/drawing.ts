/** A figure as plain marks, which a canvas or a vector format can draw. y runs downwards. */
export type Point = readonly [x: number, y: number];

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface TextRun {
  readonly text: string;
  readonly italic?: boolean;
  readonly script?: 'super' | 'sub';
}

export type RichText = readonly TextRun[];

export interface PathMark {
  readonly kind: 'path';
  readonly points: readonly Point[];
  readonly color: string;
  readonly width: number;
  readonly opacity?: number;
  readonly closed?: boolean;
  readonly dash?: readonly number[];
  readonly clip?: Box;
}

export interface TextMark {
  readonly kind: 'text';
  /** On the baseline. */
  readonly at: Point;
  readonly runs: RichText;
  readonly size: number;
  readonly color: string;
  readonly anchor: 'start' | 'middle' | 'end';
  /** Reads upwards. */
  readonly turned?: boolean;
}

export interface ImageMark {
  readonly kind: 'image';
  readonly box: Box;
  readonly pixels: ImageData;
}

export type Mark = PathMark | TextMark | ImageMark;

export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** Pixels per unit of the marks. */
  readonly scale: number;
  readonly background: string;
  readonly marks: readonly Mark[];
}

export const INK = '#1a1a1a';
export const FONT_SIZE = 15;
export const SCRIPT_SIZE = 0.72;
export const SCRIPT_SHIFT = { super: -0.38, sub: 0.2 };

export const plain = (text: string): RichText => [{ text }];

export function label(at: Point, runs: RichText, anchor: TextMark['anchor'], more: Partial<TextMark> = {}): TextMark {
  return { kind: 'text', at, runs, anchor, size: FONT_SIZE, color: INK, ...more };
}

export const rule = (...points: Point[]): PathMark => ({ kind: 'path', points, color: INK, width: 0.9 });

export function border({ x, y, width, height }: Box): PathMark {
  return { ...rule([x, y], [x + width, y], [x + width, y + height], [x, y + height]), closed: true };
}

/** Near enough to lay out margins, with no canvas at hand. */
export function textWidth(runs: RichText, size = FONT_SIZE): number {
  const ems = (text: string): number =>
    [...text].reduce((sum, letter) => sum + (/[.,:; |()il]/.test(letter) ? 0.3 : 0.62), 0);
  return runs.reduce((sum, { text, script }) => sum + ems(text) * size * (script ? SCRIPT_SIZE : 1), 0);
}

/** The two barbs of an arrow that arrives at `tip` from `tail`. */
export function arrowHead(tail: Point, tip: Point, length: number): Point[] {
  const heading = Math.atan2(tip[1] - tail[1], tip[0] - tail[0]);
  const [left, right] = [-0.45, 0.45].map(
    (turn): Point => [tip[0] - length * Math.cos(heading + turn), tip[1] - length * Math.sin(heading + turn)],
  );
  return [left, tip, right];
}
