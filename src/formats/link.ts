import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { InputError } from '../scene/messages.ts';
import { parseSceneText } from './scene-text.ts';

const MOST_BYTES = 200_000;

/** A scene as text for an address: its JSON, deflated, in base64url. */
export function packScene(scene: unknown): string {
  const packed = btoa(strFromU8(deflateSync(strToU8(JSON.stringify(scene))), true));
  return packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function unpackScene(packed: string): unknown {
  let bytes: Uint8Array;
  try {
    // A fixed buffer bounds what a short link can unfold into.
    bytes = inflateSync(strToU8(atob(packed.slice(0, MOST_BYTES).replaceAll('-', '+').replaceAll('_', '/')), true), {
      out: new Uint8Array(MOST_BYTES),
    });
  } catch {
    throw new InputError('This link is damaged; it may have been cut short.');
  }
  if (bytes.length >= MOST_BYTES) throw new InputError('The scene in this link is too large. Share it as a file.');
  return parseSceneText(strFromU8(bytes), 'link.json');
}
