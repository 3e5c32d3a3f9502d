import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { parseSceneText, parseValueText } from '../formats/scene-text.ts';
import { withValue } from '../scene/edit.ts';
import { LIMITS } from '../scene/limits.ts';
import { InputError, suggest } from '../scene/messages.ts';
import { parseScene } from '../scene/parse.ts';
import type { Scene } from '../scene/schema.ts';
import { readText } from './files.ts';
import { EXAMPLES_FOLDER } from './package.ts';

export const exampleNames = (): string[] =>
  readdirSync(EXAMPLES_FOLDER)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => parse(file).name);

/** A path, or the bare name of a bundled example. */
export function scenePath(name: string): string {
  if (existsSync(name) || !/^[\w-]+$/.test(name)) return name;
  const names = exampleNames();
  if (names.includes(name)) return join(EXAMPLES_FOLDER, `${name}.yaml`);
  throw new InputError(`"${name}" is neither a file nor an example. ${suggest(name, names)}`);
}

/** The scene as written, with each `path=value` applied in turn. */
export function readSceneInput(name: string, assignments: readonly string[] = []): unknown {
  const path = scenePath(name);
  return assignments.reduce(
    (scene, assignment) => {
      const equals = assignment.indexOf('=');
      const value = assignment.slice(equals + 1);
      if (equals < 1 || value.trim() === '') {
        throw new InputError(`--set ${assignment}: expected path=value, such as structure.layers.0.radius=3mm.`);
      }
      return withValue(scene, assignment.slice(0, equals).trim(), parseValueText(value));
    },
    parseSceneText(readText(path, LIMITS.fileBytes), path),
  );
}

export const readScene = (name: string, assignments?: readonly string[]): Scene =>
  parseScene(readSceneInput(name, assignments));
