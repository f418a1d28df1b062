import { z } from 'zod';
import { instant, names, plan, task, taskName, upkeep } from '../plan/schema';

const span = { from: instant, to: instant };

const loop = z.object({
  id: z.string(),
  atLeast: z.int(),
  usually: z.int(),
  atMost: z.int().nullable(),
  planned: z.int(),
  certain: z.int().describe('Planned rounds above this may never come.'),
  open: z.boolean(),
  while: z.object({ reading: z.string(), above: z.number().optional(), below: z.number().optional() }).nullable(),
});

const reading = z.object({
  id: z.string().describe('Of its event.'),
  at: instant,
  name: z.string(),
  value: z.number(),
  round: z.int().nullable(),
  again: z.boolean().nullable().describe('It calls for another round. Null where no loop goes by it.'),
});

export const batch = z.object({
  id: z.string(),
  recipe: z.string(),
  state: z.enum(['planned', 'running', 'done', 'cancelled']),
  open: z.boolean(),
  release: instant.nullable(),
  due: instant.nullable(),
  deadline: instant.nullable(),
  weight: z.number(),
  quantity: z.number().nullable(),
  campaign: z.string().nullable(),
  after: names.describe('The batches that must end before it starts.'),
  spawnedBy: z.string().nullable(),
  end: instant.nullable().describe('As it was, or as planned. Null until a plan covers it.'),
  late: z.int().describe('Minutes past its due date.'),
  loops: z.array(loop),
  readings: z.array(reading),
});

export const batchTask = z.object({
  ...task.pick({ step: true, round: true, state: true, on: true, mode: true }).shape,
  start: instant.nullable(),
  end: instant.nullable(),
  machines: names.describe('Those that it can run on.'),
  modes: names,
  values: names.describe('The names of the values that its finish may measure.'),
  tanks: z.object({ draws: names, fills: names }).describe('The tanks whose real amounts its finish may give.'),
  pin: z.object({ start: instant.nullable(), on: z.string().nullable() }).nullable(),
});

export const workItem = task.extend({
  recipe: z.string(),
  units: z.number().describe('Of this resource.'),
  reading: z.string().nullable().describe('The reading that decides whether its loop goes on.'),
  quantity: z.number().nullable().describe('Of its batch. What is left to do is this less `done`.'),
  due: instant.nullable().describe("Its batch's due date, or else its deadline."),
  changeover: plan.shape.changeovers.element
    .omit({ before: true })
    .nullable()
    .describe('Right before it, on this resource.'),
});

export const workList = z.object({
  resource: z.string(),
  capacity: z.number(),
  downUntil: instant.nullable(),
  toEmpty: z.string().nullable().describe('The batch whose product is left in it, until `vessel.emptied` comes.'),
  setFor: z.string().nullable().describe('The family of its last task or changeover, if it has changeovers.'),
  changingOver: z.boolean().describe('A changeover to that family has started, and not finished.'),
  upkeep: z
    .array(upkeep)
    .describe('Those that are running or planned, on it or with it as their crew, by their start.'),
  now: z.array(workItem).describe('What is running.'),
  next: z.array(workItem).describe('What is planned, by its start.'),
});

export const timeline = z.object({
  ...span,
  shifts: z.array(z.object({ shift: z.string(), ...span })),
  resources: z.array(
    z.object({
      id: z.string(),
      capacity: z.number(),
      offShift: z.array(z.object(span)),
      downtime: z.array(z.object({ ...span, units: z.number(), cause: z.enum(['down', 'shift']) })),
      tasks: z.array(z.object({ ...taskName, units: z.number() })).describe("The plan's tasks that use it."),
      load: z.array(z.object({ at: instant, units: z.number() })).describe('Each holds until the next.'),
    }),
  ),
  tanks: z.array(
    z.object({
      id: z.string(),
      capacity: z.number().nullable(),
      minimum: z.number(),
      levels: z.array(z.object({ at: instant, level: z.number() })).describe('Each holds until the next.'),
    }),
  ),
});

export const figures = z.object({
  per: z.enum(['day', 'week', 'shift']),
  scope: z.string().describe("Its first day, or a shift's start."),
  shift: z.string().nullable(),
  ...span,
  finished: z.int().describe('Batches that ended in it.'),
  late: z.int().describe('Those of them that ended after their due date.'),
  lateMinutes: z.int(),
  extraRounds: z.int().describe('Rounds beyond the usual that started in it.'),
  aborted: z
    .int()
    .optional()
    .describe('Runs that were aborted in it. A period that was stored without this figure lacks it.'),
  resources: z.array(
    z.object({
      id: z.string(),
      busy: z
        .number()
        .describe('Minutes on shift, times the share of its capacity that was in use. Aborted runs count.'),
      available: z.number().describe('Minutes on shift and not down, counted in the same way.'),
      utilisation: z.number().nullable().describe('Busy over available.'),
    }),
  ),
});

export type BatchView = z.output<typeof batch>;
export type BatchTaskView = z.output<typeof batchTask>;
export type WorkItem = z.output<typeof workItem>;
export type WorkList = z.output<typeof workList>;
export type Timeline = z.output<typeof timeline>;
export type Figures = z.output<typeof figures>;
