/** The ways in which a scene reaches the page. */
import { isFigureName, readRecord } from '../formats/figure-record.ts';
import { unpackScene } from '../formats/link.ts';
import { parseSceneText } from '../formats/scene-text.ts';
import { decodeText } from '../formats/text.ts';
import { LIMITS } from '../scene/limits.ts';
import { InputError, suggest } from '../scene/messages.ts';
import { parseScene } from '../scene/parse.ts';
import { EXAMPLES, FIRST_EXAMPLE } from './examples.ts';
import { draftProblem, isTrusted, problemOf, replaceScene, scene } from './state.ts';

const MOST_FIGURE_BYTES = 200 << 20;

/** What is no scene at all leaves the present one as it is. */
function open(read: () => unknown, trusted: boolean): void {
  try {
    const input = read();
    parseScene(input);
    isTrusted.value = trusted;
    replaceScene(input);
  } catch (error) {
    if (!scene.value.source) openExample(FIRST_EXAMPLE);
    draftProblem.value = { message: problemOf(error).message };
  }
}

export function openExample(name: string): void {
  open(() => {
    const example = EXAMPLES.find((known) => known.name === name);
    if (example) return example.scene;
    throw new InputError(
      `There is no such example. ${suggest(
        name,
        EXAMPLES.map((known) => known.name),
      )}`,
    );
  }, true);
}

export async function openFile(file: File): Promise<void> {
  const isFigure = isFigureName(file.name);
  const bytes =
    file.size <= (isFigure ? MOST_FIGURE_BYTES : LIMITS.fileBytes)
      ? new Uint8Array(await file.arrayBuffer())
      : undefined;
  open(() => {
    if (!bytes) throw new InputError(`${file.name} is too large to be a scene.`);
    return isFigure ? readRecord(bytes, file.name).scenes[0] : parseSceneText(decodeText(bytes, file.name), file.name);
  }, true);
}

export function openFromAddress(): void {
  const openHash = (): void => {
    const settings = new URLSearchParams(location.hash.slice(1));
    const packed = settings.get('scene');
    if (packed === null) openExample(settings.get('example') ?? FIRST_EXAMPLE);
    else open(() => unpackScene(packed), false);
  };
  addEventListener('hashchange', openHash);
  if (!new URLSearchParams(location.search).has('follow')) return openHash();
  // `whisperfield view FILE` sends the scene after every edit.
  const events = new EventSource('scene-events');
  events.addEventListener('message', ({ data }) => {
    const message: { scene?: unknown; problem?: string } = JSON.parse(data);
    if (message.problem) draftProblem.value = { message: message.problem };
    else replaceScene(message.scene);
  });
  events.addEventListener('error', () => {
    events.close();
    if (!scene.value.source) openHash();
  });
}
