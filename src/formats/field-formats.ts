import type { FieldFormat } from './chunks.ts';
import { csv } from './csv.ts';
import { json } from './json.ts';
import { npz } from './npz.ts';
import { vti } from './vti.ts';

/** By file extension. */
export const FIELD_FORMATS = { npz, csv, json, vti } satisfies Record<string, FieldFormat>;
