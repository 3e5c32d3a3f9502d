import {
  type Drawing,
  type ImageMark,
  type Mark,
  type PathMark,
  SCRIPT_SHIFT,
  SCRIPT_SIZE,
  type TextMark,
} from './drawing.ts';
import { dataUrl, embeddedFonts, FONT_FAMILY } from './fonts.ts';
import { canvasOf } from './paint.ts';

/** XML cannot hold control characters at all. */
const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);

const short = (value: number): string => String(Number(value.toFixed(3)));

const tag = (name: string, attributes: Record<string, string | number | undefined | false>, content = ''): string => {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined || value === false
      ? []
      : ` ${key}="${typeof value === 'number' ? short(value) : escaped(value)}"`,
  );
  return `<${name}${written.join('')}>${content}</${name}>`;
};

/** Lines and text stay vectors; maps are embedded pictures. `metadata` must be safe in XML. */
export async function toSvg(
  { width, height, background, marks }: Drawing,
  pointsPerUnit: number,
  metadata = '',
): Promise<string> {
  const clips = [...new Set(marks.flatMap((mark) => (mark.kind === 'path' && mark.clip ? [mark.clip] : [])))];
  const element = (mark: Mark) =>
    mark.kind === 'image'
      ? imageElement(mark)
      : mark.kind === 'text'
        ? textElement(mark)
        : pathElement(mark, mark.clip && clips.indexOf(mark.clip));
  const content = [
    tag('metadata', {}, `\n${metadata}\n`),
    tag(
      'defs',
      {},
      tag('style', {}, await embeddedFonts()) +
        clips.map((box, at) => tag('clipPath', { id: `box${at}` }, tag('rect', { ...box }))).join(''),
    ),
    tag('rect', { width, height, fill: background }),
    ...(await Promise.all(marks.map(element))),
  ];
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width: `${short(width * pointsPerUnit)}pt`,
    height: `${short(height * pointsPerUnit)}pt`,
    viewBox: `0 0 ${short(width)} ${short(height)}`,
    'font-family': FONT_FAMILY,
    'text-rendering': 'geometricPrecision',
  };
  return `${tag('svg', root, `\n${content.join('\n')}\n`)}\n`;
}

async function imageElement({ box, pixels }: ImageMark): Promise<string> {
  return tag('image', {
    ...box,
    preserveAspectRatio: 'none',
    'xlink:href': await dataUrl(await canvasOf(pixels).convertToBlob()),
  });
}

function pathElement({ points, color, width, opacity, closed, dash }: PathMark, clip?: number): string {
  return tag(closed ? 'polygon' : 'polyline', {
    points: points.map((point) => point.map(short).join(',')).join(' '),
    fill: 'none',
    stroke: color,
    'stroke-width': width,
    'stroke-opacity': opacity,
    'stroke-dasharray': dash?.join(' '),
    'stroke-linejoin': points.length > 4 && 'round',
    'clip-path': clip !== undefined && `url(#box${clip})`,
  });
}

function textElement({ at, runs, size, color, anchor, turned }: TextMark): string {
  let level = 0;
  const spans = runs
    .filter(({ text }) => text !== '')
    .map(({ text, italic, script }) => {
      const dy = (script ? SCRIPT_SHIFT[script] * size : 0) - level;
      level += dy;
      return tag(
        'tspan',
        { dy: dy !== 0 && dy, 'font-style': italic && 'italic', 'font-size': script && size * SCRIPT_SIZE },
        escaped(text),
      );
    });
  const transform = `translate(${at.map(short).join(' ')})${turned ? ' rotate(-90)' : ''}`;
  return spans.length === 0
    ? ''
    : tag(
        'text',
        { transform, 'font-size': size, fill: color, 'text-anchor': anchor, 'xml:space': 'preserve' },
        spans.join(''),
      );
}
