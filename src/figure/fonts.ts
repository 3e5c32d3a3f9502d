import greekItalic from '@fontsource/inter/files/inter-greek-400-italic.woff2?url';
import greek from '@fontsource/inter/files/inter-greek-400-normal.woff2?url';
import latinItalic from '@fontsource/inter/files/inter-latin-400-italic.woff2?url';
import latin from '@fontsource/inter/files/inter-latin-400-normal.woff2?url';

/** The font is bundled, so that a figure looks the same on a machine that has none. */
export const FONT_FAMILY = 'Inter, Helvetica, Arial, sans-serif';

const GREEK = 'U+0370-03FF';
const FACES: [string, FontFaceDescriptors][] = [
  [latin, {}],
  [latinItalic, { style: 'italic' }],
  [greek, { unicodeRange: GREEK }],
  [greekItalic, { style: 'italic', unicodeRange: GREEK }],
];

let loading: Promise<unknown> | undefined;

export function loadFonts(): Promise<unknown> {
  loading ??= Promise.all(
    FACES.map(([url, descriptors]) => {
      const face = new FontFace('Inter', `url("${url}")`, descriptors);
      document.fonts.add(face);
      return face.load();
    }),
  );
  return loading;
}

export function dataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(String(reader.result)), onerror: reject });
    reader.readAsDataURL(blob);
  });
}

/** The font as CSS, for a file that must stand alone. */
export async function embeddedFonts(): Promise<string> {
  const rules = FACES.map(async ([url, { style = 'normal', unicodeRange = 'U+0-10FFFF' }]) => {
    const source = await dataUrl(await (await fetch(url)).blob());
    return `@font-face{font-family:Inter;font-style:${style};unicode-range:${unicodeRange};src:url(${source})}`;
  });
  return (await Promise.all(rules)).join('');
}
