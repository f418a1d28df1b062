import { fields, InputError, parseJson } from '@panfloor/plant';
import { z } from 'zod';
import { FLOOR_EVENTS } from '../events/floor-events';

const PAYLOAD_BYTES = 64 * 1024;
const NUMBER = /^[-+]?\d*\.?\d+(e[-+]?\d+)?$/i;
const PLACEHOLDER = /^\{(batch|step|round|name|on|mode|loop|resource|tank)\}$/;
/** The start of a shared subscription, which the topics of its messages lack. */
const SHARED = /^\$share\/[^/]+\//;

function isPattern(topic: string): boolean {
  const levels = topic.split('/');
  const isSound = (level: string, index: number): boolean =>
    !/[+#{}\p{Cc}\p{Cs}]/u.test(level) ||
    level === '+' ||
    PLACEHOLDER.test(level) ||
    (level === '#' && index === levels.length - 1);
  return levels.every(isSound);
}

export const mappingSchema = fields.keys({
  topic: z
    .string()
    .min(1)
    .max(500)
    .refine(
      isPattern,
      'each level is plain text, +, a last #, or one of {batch}, {step}, {round}, {name}, {on}, {mode}, {loop}, {resource} and {tank}.',
    )
    .describe('Such as `lab/{batch}/{name}`. A level in braces gives that key of the event.'),
  type: z.enum(FLOOR_EVENTS),
  set: z
    .record(fields.id, z.union([fields.note, z.number()]))
    .optional()
    .describe('Keys that every such event has.'),
});
export type Mapping = z.infer<typeof mappingSchema>;

/** What to subscribe to. A broker may send a copy for each filter that fits, so one that another covers is left out. */
export function filtersOf(mappings: readonly Mapping[]): string[] {
  const filters = [...new Set(mappings.map(filterOf))];
  return filters.filter((filter) => !filters.some((other) => other !== filter && covers(other, filter)));
}

function filterOf({ topic }: Mapping): string {
  return topic
    .split('/')
    .map((level) => (PLACEHOLDER.test(level) ? '+' : level))
    .join('/');
}

function covers(wide: string, narrow: string): boolean {
  // No wildcard fits the $ with which a broker's own topics begin.
  if (/^[+#]/.test(wide) && narrow.startsWith('$')) return false;
  const [outer, inner] = [wide.split('/'), narrow.split('/')];
  for (const [index, level] of outer.entries()) {
    if (level === '#') return true;
    if (index >= inner.length || inner[index] === '#' || (level !== '+' && level !== inner[index])) return false;
  }
  return outer.length === inner.length;
}

/** The event that a message stands for, by the first mapping that its topic fits. It may lack `id` and `at`. */
export function draftOf(
  mappings: readonly Mapping[],
  topic: string,
  payload: Uint8Array,
): Record<string, unknown> | undefined {
  for (const mapping of mappings) {
    const keys = keysIn(topic, mapping.topic);
    // A sender may be let publish on some topics only, so what the topic says outweighs its payload.
    if (keys) return { ...keysOf(payload, mapping.type), ...mapping.set, ...keys, type: mapping.type };
  }
  return undefined;
}

function keysIn(topic: string, pattern: string): Record<string, unknown> | undefined {
  const [levels, wanted] = [topic.split('/'), pattern.replace(SHARED, '').split('/')];
  const keys: Record<string, unknown> = {};
  for (const [index, level] of wanted.entries()) {
    if (level === '#') return keys;
    const [key, text] = [PLACEHOLDER.exec(level)?.[1], levels.at(index)];
    if (text === undefined || (!key && level !== '+' && level !== text)) return undefined;
    if (key) keys[key] = key === 'round' && /^\d+$/.test(text) ? Number(text) : text;
  }
  return levels.length === wanted.length ? keys : undefined;
}

function keysOf(payload: Uint8Array, type: Mapping['type']): object {
  if (payload.length > PAYLOAD_BYTES)
    throw new InputError([{ path: '', message: `it is over ${PAYLOAD_BYTES / 1024} KiB.` }]);
  const text = Buffer.from(payload).toString().trim();
  if (text === '') return {};
  const bare = type === 'reading' ? 'value' : type === 'tank.measured' ? 'level' : undefined;
  if (bare && text.length < 50 && NUMBER.test(text)) return { [bare]: Number(text) };
  const keys = parseJson(payload);
  if (typeof keys === 'object' && keys !== null && !Array.isArray(keys)) return keys;
  throw new InputError([
    { path: '', message: `send a JSON object with the keys of ${type}${bare ? ', or a bare number' : ''}.` },
  ]);
}
