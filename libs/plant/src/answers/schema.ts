import { z } from 'zod';
import { instant, names, plan, rule, task, taskName, violation } from '../plan/schema';
import { Zone } from '../time/zone';
import { howSureQuestion, orderIn, taskQuestion } from './questions';

const event = z.looseObject({ id: z.string(), at: instant, type: z.string() });
const message = z.string().describe('The same in words.');
const heading = { now: instant, event: z.int().describe('How many events the answer covers.') };

const link = z.object({
  task: z.object(taskName),
  start: instant,
  cause: z
    .enum([
      'started',
      'now',
      'release',
      'reading',
      'deferred',
      'pin',
      'freeze',
      'order',
      'resource',
      'changeover',
      'upkeep',
      'downtime',
      'vessel',
      'calendar',
      'tank',
      'maxWait',
      'rule',
      'earliness',
      'flow',
      'choice',
    ])
    .describe('What keeps this task from starting sooner. "choice": nothing does.'),
  waitsFor: z.object(taskName).optional().describe('The task of the next link.'),
  resource: z.string().optional(),
  tank: z.string().optional(),
  rule: z.string().optional(),
  message,
});

const whyTask = z.object({
  ...heading,
  chain: z.array(link).describe('From the task asked about, back to the first cause.'),
});

const cure = z.object({
  message,
  events: z
    .array(z.looseObject({ type: z.string() }))
    .describe('To send, each with an id and a time. Empty where the cure is a change to the plant.'),
});

const whyViolations = z.object({ ...heading, violations: z.array(violation.extend({ cures: z.array(cure) })) });

const place = task.pick({ start: true, end: true, on: true, mode: true });
const change = { ...taskName, because: names.describe('The ids of the events behind it.') };
const standing = z.object({ end: instant, late: z.int() }).nullable();
const quota = rule.pick({ status: true, value: true, needed: true, over: true }).nullable();
const side = plan
  .pick({ now: true, event: true, status: true })
  .extend({ cost: z.number(), late: z.int().describe('Minutes past their due dates, of all batches.') });

const changes = z.object({
  before: side,
  after: side,
  events: z.array(event).describe('Those between the two plans. With none, time passed or the search did better.'),
  added: z.array(z.object({ ...change, to: place })),
  dropped: z.array(z.object({ ...change, from: place })),
  moved: z.array(
    z.object({ ...change, from: place, to: place, minutes: z.int().describe('Of its start; later is positive.') }),
  ),
  batches: z.array(z.object({ id: z.string(), before: standing, after: standing })),
  rules: z.array(z.object({ rule: z.string(), scope: z.string(), before: quota, after: quota })),
  violations: z.object({ raised: z.array(violation), cured: z.array(violation) }),
  message,
});

const whatIf = z.object({ changes, plan });

const promise = z.object({
  ...heading,
  batch: z.string(),
  end: instant.describe('The earliest end that was found, if nothing that is planned starts before `validUntil`.'),
  validUntil: instant.describe('Now, plus the slack. Until then the passing of time alone cannot make the order late.'),
  proved: z.boolean().describe('No earlier end is possible.'),
  endIfNothingMoves: instant,
  open: z.boolean().describe('The end is for the usual number of rounds, and more may come.'),
  late: z.int().describe("Minutes past the order's own due date or deadline."),
  tasks: z.array(task),
  violations: z.array(violation).describe('Limits that the order breaks wherever it goes.'),
  message,
});

const howSure = z.object({
  ...heading,
  runs: z.int().describe('Fewer than were asked for if time ran out.'),
  seed: z.int(),
  rates: z.array(
    z.object({
      recipe: z.string(),
      loop: z.string(),
      again: z
        .array(z.number())
        .describe('The chance of another round after round 1, 2, …; the last serves all later.'),
      source: z.enum(['stated', 'history', 'assumed']),
      batches: z.int().describe('How many batches the history has.'),
    }),
  ),
  batches: z.array(
    z.object({
      id: z.string(),
      due: instant.nullable().describe('Its due date, or else its deadline.'),
      chance: z.number().nullable().describe('The share of runs in which it ends by then.'),
      plannedEnd: instant,
      likelyEnd: instant.describe('Half of the runs end by then.'),
      safeEnd: instant.describe('Nine runs in ten end by then.'),
      message,
    }),
  ),
});

type AnswerName = 'whyTask' | 'whyViolations' | 'changes' | 'whatIf' | 'promise' | 'howSure';

/** The shapes of the answers, for OpenAPI. */
export const answerSchemas: Readonly<Record<AnswerName, z.ZodType>> = {
  whyTask,
  whyViolations,
  changes,
  whatIf,
  promise,
  howSure,
};

/** The shapes of the questions, for OpenAPI. Each function reads its own question, and words what is wrong with it. */
export const questionSchemas: Readonly<Record<'whyTask' | 'promise' | 'howSure', z.ZodType>> = {
  whyTask: taskQuestion,
  promise: orderIn(Zone.utc),
  howSure: howSureQuestion,
};

export type WhyTask = z.output<typeof whyTask>;
export type Link = z.output<typeof link>;
export type WhyViolations = z.output<typeof whyViolations>;
export type Cure = z.output<typeof cure>;
export type Changes = z.output<typeof changes>;
export type WhatIf = z.output<typeof whatIf>;
export type Promised = z.output<typeof promise>;
export type HowSure = z.output<typeof howSure>;
