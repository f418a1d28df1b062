// The plant library's documents, under their names in OpenAPI.
import { eventSchema, planParts, plantSchema } from '@panfloor/plant';
import { z } from 'zod';
import { named } from './named';

export const instant = planParts.instant;
export const plantDocument = named('Plant', plantSchema, 'input');
export const eventDocument = named('Event', eventSchema, 'input');
export const planDocument = named('Plan', planParts.plan);
named('Task', planParts.task);
named('PlanBatch', planParts.plan.shape.batches.element);
named('RuleLine', planParts.rule);
named('Violation', planParts.violation);
named('Changeover', planParts.plan.shape.changeovers.element);
named('Upkeep', planParts.upkeep);

const eventKinds = (eventSchema as z.ZodDiscriminatedUnion<z.ZodObject[]>).options;
export const EVENT_TYPES = eventKinds.map(({ shape }) => (shape.type as z.ZodLiteral<string>).value);

const drafts = eventKinds.map((kind) => kind.partial({ id: true, at: true }));

/** An event that may leave its id and its time to the server. */
const draftDocument = named('Draft', z.union(drafts), 'input');
export const draftsDocument = named('Drafts', z.union([draftDocument, z.array(draftDocument)]), 'input');

const plantTrial = z.strictObject({ plant: z.union([plantDocument, z.string()]), events: draftsDocument.optional() });
/** What a what-if tries. */
export const trialDocument = named('Trial', z.union([draftsDocument, plantTrial]), 'input');

/** The draft of one type of event, without the type. */
export function draftSchemaOf(name: string, type: string): z.ZodType {
  return named(name, drafts[EVENT_TYPES.indexOf(type)].omit({ type: true }), 'input');
}

export const storedEvent = named(
  'StoredEvent',
  z
    .looseObject({ id: z.string(), at: instant, type: z.enum(EVENT_TYPES) })
    .describe('An Event as the log keeps it: times are in UTC, and defaults are filled in.'),
);
