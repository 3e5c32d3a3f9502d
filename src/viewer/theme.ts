import { effect, signal } from '@preact/signals';
import { type Box, INK, type Mark } from '../figure/drawing.ts';
import { paintMarks } from '../figure/paint.ts';

const system = matchMedia('(prefers-color-scheme: dark)');
export const isDark = signal(system.matches);
system.addEventListener('change', () => {
  isDark.value = system.matches;
});
effect(() => {
  document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light';
});

/** CSS pixels for one unit of a figure's marks. */
export const UNIT = 0.84;

/** A box as CSS. */
export function boxStyle({ x, y, width, height }: Box, scale = 1) {
  return { left: `${x * scale}px`, top: `${y * scale}px`, width: `${width * scale}px`, height: `${height * scale}px` };
}

/** Paints marks over the whole canvas, in the theme's ink. `shift` is in their units. */
export function paintOnPage(
  canvas: HTMLCanvasElement,
  marks: readonly Mark[],
  shift: readonly [number, number] = [0, 0],
): void {
  const ratio = devicePixelRatio;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((length) => Math.round(length * ratio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) return;
  context.reset();
  context.translate(shift[0] * UNIT * ratio, shift[1] * UNIT * ratio);
  const ink = isDark.peek() ? '#d5d9e2' : INK;
  paintMarks(
    context,
    marks.map((mark) => (mark.kind !== 'image' && mark.color === INK ? { ...mark, color: ink } : mark)),
    UNIT * ratio,
  );
}
