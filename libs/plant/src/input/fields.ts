import { z } from 'zod';
import { LIMITS } from './limits';
import { quoted } from './spelling';

/** A transform by a reader that answers with a value, or with what is wrong. */
export function readBy<Input, Value>(
  read: (input: Input) => { value: Value } | { fault: string },
): (input: Input, context: z.RefinementCtx) => Value {
  return (input, context) => {
    const result = read(input);
    if ('value' in result) return result.value;
    context.issues.push({ code: 'custom', message: result.fault, input });
    return z.NEVER;
  };
}

function idFault(text: string): string | undefined {
  if (text.trim() === '') return 'a name cannot be empty. Give one.';
  if (text.length > LIMITS.idLength) return `this name is over ${LIMITS.idLength} characters long. Shorten it.`;
  return /[\p{Cc}\p{Cs}]/u.test(text) ? `${quoted(text)} holds a control character. Take it out.` : undefined;
}

/** The user's name for a thing. YAML and spreadsheets turn `7` into a number, which is taken as text. */
export const id = z.union([z.string(), z.number()], 'a name').transform(
  readBy<string | number, string>((input) => {
    if (typeof input === 'number' && Math.abs(input) > Number.MAX_SAFE_INTEGER) {
      return { fault: 'a number this long loses its last digits. Put it in quotation marks.' };
    }
    const fault = idFault(String(input));
    return fault ? { fault } : { value: String(input) };
  }),
);

export const note = z
  .string()
  .max(2000)
  .refine((text) => !/[\0\p{Cs}]/u.test(text), 'this holds a control character. Take it out.');
export const signed = z.number().min(-LIMITS.number).max(LIMITS.number);
export const amount = z.number().min(0).max(LIMITS.number);
export const positive = z.number().positive().max(LIMITS.number);
export const weight = z.number().min(0).max(LIMITS.weight);
export const round = z.int().min(1).max(LIMITS.rounds);

/** The other JSON types that a schema takes by way of a preprocess, which its JSON Schema does not show. */
const shorthands = new WeakMap<object, string[]>();

/** Adds them to the JSON Schema that Zod has made of a schema. */
export function showShorthands(schema: object, json: { type?: unknown }): void {
  const types = shorthands.get(schema);
  if (types && json.type) json.type = [...new Set([json.type, types].flat())];
}

export function withShorthand<Schema extends z.ZodType>(types: string[], schema: Schema): Schema {
  shorthands.set(schema, types);
  return schema;
}

/** In YAML, `pan-2:` with nothing after it is an empty value and not an empty set of keys. */
export function orBare<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>> {
  return withShorthand(
    ['null'],
    z.preprocess((input) => input ?? {}, schema),
  );
}

/** A list, of which a single item may stand alone. */
export function oneOrMore<Item extends z.ZodType>(item: Item, most: number, least = 1): z.ZodType<z.output<Item>[]> {
  const asList = (input: unknown): unknown =>
    typeof input === 'string' || typeof input === 'number' ? [input] : input;
  return withShorthand(['string', 'number'], z.preprocess(asList, z.array(item).min(least).max(most)));
}

/** Zod drops this key from a record, so it passes through under a name that no user can give. */
const [PROTO, PROTO_STAND_IN] = ['__proto__', '\0proto'];

export function userKey<Key>(key: Key): Key | string {
  return key === PROTO_STAND_IN ? PROTO : key;
}

/** Things by the user's names, in their order. */
export function named<Item extends z.ZodType>(
  item: Item,
  most: number = LIMITS.named,
): z.ZodType<ReadonlyMap<string, z.output<Item>>> {
  const disguise = (input: unknown, context: z.RefinementCtx): unknown => {
    if (typeof input !== 'object' || input === null || Array.isArray(input)) return input;
    const entries = Object.entries(input);
    if (entries.length > most) context.issues.push({ code: 'too_big', origin: 'array', maximum: most, input });
    for (const [key] of entries) {
      const message = idFault(key);
      if (message) context.issues.push({ code: 'custom', message, input, path: [key] });
    }
    return Object.fromEntries(entries.map(([key, value]) => [key === PROTO ? PROTO_STAND_IN : key, value]));
  };
  return z
    .preprocess(disguise, z.record(z.string(), item))
    .transform((record) => new Map(Object.entries(record).map(([key, value]) => [userKey(key), value])));
}

/** An object that refuses unknown keys, each with the nearest spelling. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  // The issue's message is the only way to hand the valid keys to whoever words the fault.
  const error = ({ code }: { code?: string }): string | undefined =>
    code === 'unrecognized_keys' ? Object.keys(shape).join(' ') : undefined;
  return z.strictObject(shape, { error });
}
