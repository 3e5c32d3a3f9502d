import { parseSceneText } from '../formats/scene-text.ts';

export interface Example {
  readonly name: string;
  readonly scene: { readonly title?: string; readonly description?: string };
  readonly thumbnail?: string;
}

export const FIRST_EXAMPLE = 'sapphire-beam';

const texts = import.meta.glob<string>('../../examples/*.yaml', { query: '?raw', import: 'default', eager: true });
const thumbnails = import.meta.glob<string>('../../examples/thumbnails/*.webp', {
  query: '?url&no-inline',
  import: 'default',
  eager: true,
});

const rank = (name: string): number => (name === FIRST_EXAMPLE ? 0 : name.startsWith('sapphire') ? 1 : 2);

export const EXAMPLES: readonly Example[] = Object.entries(texts)
  .map(([path, text]) => {
    const name = path.replace(/^.*\/|\.yaml$/g, '');
    return {
      name,
      scene: parseSceneText(text, path) as Example['scene'],
      thumbnail: thumbnails[`../../examples/thumbnails/${name}.webp`],
    };
  })
  .sort((a, b) => rank(a.name) - rank(b.name));
