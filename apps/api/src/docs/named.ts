import { showShorthands } from '@panfloor/plant';
import { z } from 'zod';

interface Named {
  readonly name: string;
  /** Whether it is described as it is written, with its defaults left out, or as it is answered. */
  readonly io: 'input' | 'output';
}

const byIdentity = new Map<z.core.$ZodType, Named>();

/** Gives a schema its name in OpenAPI, which is also its type's name in a generated client. */
export function named<Schema extends z.ZodType>(name: string, schema: Schema, io: Named['io'] = 'output'): Schema {
  byIdentity.set(schema, { name, io });
  return schema;
}

export function referenceTo(schema: z.core.$ZodType): { $ref: string } {
  const name = byIdentity.get(schema)?.name;
  if (name === undefined) throw new Error('a route uses a schema that has no name');
  return { $ref: `#/components/schemas/${name}` };
}

/** OpenAPI's `components.schemas`. A named schema within another is a reference. */
export function namedSchemas(): Record<string, object> {
  const schemas: Record<string, object> = {};
  for (const [root, { name, io }] of byIdentity) {
    const {
      $schema,
      $defs = {},
      ...json
    } = z.toJSONSchema(root, {
      io,
      override({ zodSchema, jsonSchema }) {
        if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
        if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
        showShorthands(zodSchema, jsonSchema);
        if (zodSchema === root || !byIdentity.has(zodSchema)) return;
        for (const key of Object.keys(jsonSchema)) delete jsonSchema[key];
        Object.assign(jsonSchema, referenceTo(zodSchema));
      },
    });
    // Zod puts what is recursive under the schema itself, where client generators do not look.
    const lifted = (part: unknown): object =>
      JSON.parse(JSON.stringify(part).replaceAll('#/$defs/__schema', `${referenceTo(root).$ref}Part`)) as object;
    schemas[name] = lifted(json);
    for (const [key, part] of Object.entries($defs)) schemas[key.replace('__schema', `${name}Part`)] = lifted(part);
  }
  return schemas;
}
