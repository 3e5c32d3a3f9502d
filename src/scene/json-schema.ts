import { z } from 'zod';
import { sceneSchema } from './schema.ts';
import type { Dimension } from './units.ts';

/** The part of JSON Schema that describes scenes, with this project's own annotations. */
export interface SchemaNode {
  readonly type?: string | readonly string[];
  readonly const?: string;
  readonly enum?: readonly string[];
  readonly properties?: Readonly<Record<string, SchemaNode>>;
  readonly required?: readonly string[];
  readonly prefixItems?: readonly SchemaNode[];
  readonly items?: SchemaNode | false;
  readonly anyOf?: readonly SchemaNode[];
  readonly oneOf?: readonly SchemaNode[];
  readonly default?: unknown;
  readonly dimension?: Dimension | 'none';
  readonly complex?: boolean;
  readonly wholeFrom?: number;
  readonly wholeTo?: number;
}

export const sceneJsonSchema = (): SchemaNode =>
  z.toJSONSchema(sceneSchema, {
    io: 'input',
    unrepresentable: 'any',
    // Zod takes a union for optional if one of its forms is preprocessed, as names are.
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodObject)
        jsonSchema.required = Object.keys(zodSchema.shape).filter(
          (key) => !zodSchema.shape[key].safeParse(undefined).success,
        );
    },
  }) as SchemaNode;
