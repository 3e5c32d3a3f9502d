import { randomBytes } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync, realpathSync, rmSync, type Stats, statSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { decodeText } from '../formats/text.ts';
import { InputError } from '../scene/messages.ts';
import { atExit } from './cleanup.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EISDIR: 'it is a folder',
};

function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function readBytes(path: string, mostBytes: number): Uint8Array {
  let size: number;
  try {
    size = statSync(path).size;
    if (size <= mostBytes) return readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${reasonOf(error)}.`);
  }
  const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MiB`;
  throw new InputError(
    `${path} has ${megabytes(size)}, above the limit of ${megabytes(mostBytes)}. Is it the right file?`,
  );
}

export const readText = (path: string, mostBytes: number): string => decodeText(readBytes(path, mostBytes), path);

/** Checks, before any work, that the file can be written. Returns its format. */
export function checkOutput<Format extends string>(
  path: string,
  formats: readonly Format[],
  inputs: readonly (string | undefined)[] = [],
): Format {
  const format = formats.find((name) => extname(path).toLowerCase() === `.${name}`);
  if (!format) throw new InputError(`Cannot write ${path}: its name must end in one of .${formats.join(', .')}.`);
  let existing: Stats | undefined;
  try {
    accessSync(dirname(path), constants.W_OK);
    existing = statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw new InputError(
      `Cannot write into ${dirname(path)}: ${reasonOf(error)}. Create the folder, or choose another.`,
    );
  }
  if (existing?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder.`);
  if (existing && inputs.some((input) => input && existsSync(input) && realpathSync(input) === realpathSync(path))) {
    throw new InputError(`Cannot write ${path}: it is an input of this command. Choose another name.`);
  }
  return format;
}

/** Writes beside the target and then renames, so that the target is either whole or as it was. */
export async function writeWhole(path: string, pieces: Iterable<Uint8Array | string>): Promise<void> {
  const target = existsSync(path) ? realpathSync(path) : path;
  const existing = statSync(target, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced.
  const draft =
    existing && !existing.isFile() ? target : join(dirname(target), `.whisperfield-${randomBytes(6).toString('hex')}`);
  const discard = atExit(() => draft !== target && rmSync(draft, { force: true }));
  try {
    const file = await open(draft, 'w', existing?.mode);
    try {
      for (const piece of pieces) await file.writeFile(piece);
    } finally {
      await file.close();
    }
    if (draft !== target) await rename(draft, target);
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? new Error(`Cannot write ${path}: ${reasonOf(error)}.`) : error;
  } finally {
    discard();
  }
}
