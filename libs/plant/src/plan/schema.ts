import { z } from 'zod';
import { ALERT_KINDS } from '../facts/alerts';

export const instant = z.string().meta({ format: 'date-time' });
export const names = z.array(z.string());
export const taskName = { batch: z.string(), step: z.string(), round: z.int().nullable() };

export const task = z.object({
  ...taskName,
  on: z.string().nullable(),
  mode: z.string().nullable(),
  state: z.enum(['planned', 'running', 'done']),
  start: instant,
  end: instant,
  earliest: instant,
  latest: instant.nullable(),
  expected: z
    .literal(true)
    .optional()
    .describe('Its round, or the one that spawns its batch, is planned but may never come.'),
  pinned: z.literal(true).optional(),
  route: z.string().optional(),
  waitingFor: z.string().optional().describe('The reading that it may not start without.'),
  failed: z.number().optional().describe('The value of the last such reading, which did not pass.'),
  deferredUntil: instant.optional().describe('It may not start sooner.'),
  done: z
    .number()
    .optional()
    .describe("How much of the batch's quantity is through, by its progress or an aborted run."),
  holdsUntil: instant.optional().describe('When the product leaves its vessel, if that is after its end.'),
});

const batch = z.object({
  id: z.string(),
  recipe: z.string(),
  open: z.boolean(),
  end: instant,
  late: z.int().describe('Minutes past its due date.'),
  due: instant.optional(),
  deadline: instant.optional(),
  campaign: z.string().optional(),
  quantity: z.number().optional(),
  after: names.optional().describe('The batches that must end before it starts.'),
  spawnedBy: z.string().optional(),
  cancelled: z.literal(true).optional(),
  replaced: z.literal(true).optional().describe('A batch that it spawned has taken the place of its remaining tasks.'),
});

export const rule = z.object({
  rule: z.string(),
  scope: z.string(),
  open: z.boolean(),
  status: z.enum(['met', 'reachable', 'violated']),
  value: z.number().nullable().describe('What min and max bound; null where the kind has no one such number.'),
  min: z.number().nullable(),
  max: z.number().nullable(),
  done: z.number().nullable().describe('The value of the finished tasks alone.'),
  planned: z
    .number()
    .nullable()
    .describe(
      'The value of the running and planned tasks alone. For an average it is `value`, as that is what is judged.',
    ),
  needed: z.number().describe('How far the value is below min; with no value, how far the rule is from holding.'),
  over: z.number().describe('How far the value is above max.'),
});

export const violation = z.object({
  kind: z.enum(['deadline', 'rule', 'pin', 'maxWait', 'tank', 'hold']),
  message: z.string(),
  batches: names,
  resources: names,
  excess: z.number().describe('In minutes, or in the unit of the rule or tank.'),
  batch: z.string().optional().describe('The batch whose limit gave way.'),
  step: z.string().optional(),
  round: z.int().nullable().optional(),
  rule: z.string().optional(),
  scope: z.string().optional(),
  tank: z.string().optional(),
  from: instant.optional().describe('When the tank first passes its limit.'),
  level: z.number().optional().describe('The level at which it is furthest past that limit.'),
});

const changeover = z.object({
  resource: z.string(),
  from: z.string(),
  to: z.string(),
  start: instant,
  end: instant,
  crew: names,
  before: z.object(taskName),
  cost: z.number().optional(),
  running: z.literal(true).optional().describe('It has been reported as started.'),
});

export const upkeep = z.object({
  resource: z.string(),
  id: z.string(),
  start: instant,
  end: instant,
  state: task.shape.state,
});

const alert = z.object({
  id: z.string(),
  kind: z.enum(ALERT_KINDS),
  at: instant,
  message: z.string(),
  batches: names,
  resources: names,
});

export const plan = z.object({
  now: instant,
  event: z.int().describe('How many events the plan covers.'),
  status: z.enum(['optimal', 'feasible', 'relaxed']),
  objective: z.object({ value: z.number(), bound: z.number() }),
  tasks: z.array(task),
  batches: z.array(batch),
  rules: z.array(rule),
  violations: z.array(violation),
  changeovers: z.array(changeover),
  upkeep: z.array(upkeep).optional().describe('Only a plan that an earlier release stored lacks this.'),
  alerts: z.array(alert).describe('Those raised since the plan before the newest events.'),
  withdrawnAlerts: names.optional().describe('The ids of earlier alerts that a void or a late report has taken back.'),
});

/** The shape of a plan document, for OpenAPI. */
export const planSchema: z.ZodType = plan;

export type PlanDocument = z.output<typeof plan>;
export type PlanTask = z.output<typeof task>;
export type RuleLine = z.output<typeof rule>;
export type PlanViolation = z.output<typeof violation>;
export type PlanUpkeep = z.output<typeof upkeep>;
