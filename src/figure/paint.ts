import {
  type Drawing,
  type ImageMark,
  type Mark,
  type PathMark,
  SCRIPT_SHIFT,
  SCRIPT_SIZE,
  type TextMark,
  type TextRun,
} from './drawing.ts';
import { FONT_FAMILY, loadFonts } from './fonts.ts';

type Context = OffscreenCanvasRenderingContext2D | CanvasRenderingContext2D;

export async function paint({ width, height, scale, background, marks }: Drawing): Promise<OffscreenCanvas> {
  await loadFonts();
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  const context = contextOf(canvas);
  context.fillStyle = background;
  context.fillRect(0, 0, canvas.width, canvas.height);
  paintMarks(context, marks, scale);
  return canvas;
}

export function paintMarks(context: Context, marks: readonly Mark[], scale: number): void {
  for (const mark of marks) {
    context.save();
    if (mark.kind === 'image') {
      paintImage(context, mark, scale);
    } else {
      context.scale(scale, scale);
      if (mark.kind === 'path') paintPath(context, mark);
      else paintText(context, mark);
    }
    context.restore();
  }
}

/** In memory rather than on the GPU, where a large canvas would meet the limit on textures. */
function contextOf(canvas: OffscreenCanvas): OffscreenCanvasRenderingContext2D {
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error(`The browser cannot make a picture of ${canvas.width} × ${canvas.height} pixels.`);
  return context;
}

function paintImage(context: Context, { box, pixels }: ImageMark, scale: number): void {
  const [x, y, width, height] = [box.x, box.y, box.width, box.height].map((length) => Math.round(length * scale));
  if (width === pixels.width && height === pixels.height) {
    context.putImageData(pixels, x, y);
    return;
  }
  context.drawImage(canvasOf(pixels), x, y, width, height);
}

export function canvasOf(pixels: ImageData): OffscreenCanvas {
  const canvas = new OffscreenCanvas(pixels.width, pixels.height);
  contextOf(canvas).putImageData(pixels, 0, 0);
  return canvas;
}

function paintPath(context: Context, { points, color, width, opacity = 1, closed, dash = [], clip }: PathMark): void {
  if (clip) {
    context.beginPath();
    context.rect(clip.x, clip.y, clip.width, clip.height);
    context.clip();
  }
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  if (closed) context.closePath();
  context.globalAlpha = opacity;
  context.strokeStyle = color;
  context.lineWidth = width;
  context.lineJoin = points.length > 4 ? 'round' : 'miter';
  context.setLineDash([...dash]);
  context.stroke();
}

function paintText(context: Context, { at, runs, size, color, anchor, turned }: TextMark): void {
  const useFont = ({ italic, script }: TextRun): void => {
    context.font = `${italic ? 'italic ' : ''}${size * (script ? SCRIPT_SIZE : 1)}px ${FONT_FAMILY}`;
  };
  context.textRendering = 'geometricPrecision';
  const widths = runs.map((run) => {
    useFont(run);
    return context.measureText(run.text).width;
  });
  context.translate(...at);
  if (turned) context.rotate(-Math.PI / 2);
  context.fillStyle = color;
  let x = -{ start: 0, middle: 0.5, end: 1 }[anchor] * widths.reduce((sum, width) => sum + width, 0);
  runs.forEach((run, index) => {
    useFont(run);
    context.fillText(run.text, x, run.script ? SCRIPT_SHIFT[run.script] * size : 0);
    x += widths[index];
  });
}
