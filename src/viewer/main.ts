import { drawMapFigure } from '../figure/map-figure.ts';
import { mapRequest } from '../figure/map-request.ts';
import { paint } from '../figure/paint.ts';
import { Stage } from '../figure/stage.ts';
import { parseSceneText } from '../formats/scene-text.ts';
import { requestDevice } from '../gpu/device.ts';
import { withValue } from '../scene/edit.ts';
import { parseScene } from '../scene/parse.ts';

const CPU_SAMPLES = 200;
const FIRST_EXAMPLE = 'sapphire-beam';

const texts = import.meta.glob<string>('../../examples/*.yaml', { query: '?raw', import: 'default', eager: true });
const examples = new Map(
  Object.entries(texts).map(([path, text]) => [
    path.replace(/^.*\/|\.yaml$/g, ''),
    parseScene(parseSceneText(text, path)),
  ]),
);

const picker = document.querySelector('select') as HTMLSelectElement;
const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const status = document.querySelector('[role=status]') as HTMLElement;
const description = document.querySelector('figcaption') as HTMLElement;

let standingNotice = '';
const stage = requestDevice()
  .catch((error: Error) => {
    standingNotice = `${error.message} Maps come from the CPU, at a lower resolution.`;
    return undefined;
  })
  .then((device) => Stage.create(device));

async function show(name: string): Promise<void> {
  const example = examples.get(name);
  if (!example) return;
  picker.disabled = true;
  status.textContent = 'Computing…';
  try {
    const ready = await stage;
    const notices = [standingNotice];
    const notify = (notice: string): void => void notices.push(notice);
    const scene = ready.device ? example : parseScene(withValue(example, 'grid.samples', CPU_SAMPLES));
    const { drawing } = await drawMapFigure(ready, mapRequest(scene, notify), ready.device ? 'gpu' : 'cpu', notify);
    const picture = await paint(drawing);
    Object.assign(canvas, { width: picture.width, height: picture.height });
    canvas.getContext('2d')?.drawImage(picture, 0, 0);
    canvas.dataset.example = name;
    description.textContent = example.description ?? '';
    status.textContent = notices.join(' ');
  } catch (error) {
    status.textContent = (error as Error).message;
  } finally {
    picker.disabled = false;
  }
}

for (const [name, { title = name }] of examples) picker.add(new Option(title, name, false, name === FIRST_EXAMPLE));
picker.addEventListener('change', () => show(picker.value));
await show(picker.value);
