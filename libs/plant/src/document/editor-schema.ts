import { z } from 'zod';
import { showShorthands } from '../input/fields';
import { plantSchema } from './schema';

/** The JSON Schema of a plant file, in the draft that editors know best. */
export function editorSchema(): object {
  const schema = z.toJSONSchema(plantSchema, {
    io: 'input',
    target: 'draft-7',
    override: ({ zodSchema, jsonSchema }) => showShorthands(zodSchema, jsonSchema),
  });
  return { title: 'A panfloor plant', ...schema };
}
