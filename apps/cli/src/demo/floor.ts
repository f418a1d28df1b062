import { createHash } from 'node:crypto';
import type { PlanDocument } from '@panfloor/plant';
import { PANS } from './sugar-house';

export const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const ORDER_EVERY = 4.25 * HOUR;
const ORDERS_AHEAD = 20 * HOUR;
const BATCHES_A_TANKER = 6;
const FIRST_BATCH = 101;
const BREAKDOWN_EVERY = 14 * HOUR;
/** The purity of the run-off after each round: the least, and how much more it can be. */
const PURITIES = [
  [70, 9],
  [45, 16],
  [28, 11],
  [23, 13],
  [20, 8],
];
/** Every third batch is poorly exhausted, so that nobody waits long to see a reading add a round. */
const POOR = { every: 3, round: 3, purerBy: 13 };
const YIELDS = [29, 13, 5];

type Task = PlanDocument['tasks'][number];

export interface Happening {
  readonly at: number;
  readonly event: { readonly id: string; readonly type: string; readonly [key: string]: unknown };
}

/** From 0 to 1, and the same for the same words, so that a demo that is started again goes on as it would have. */
function chance(...words: unknown[]): number {
  return createHash('sha1').update(JSON.stringify(words)).digest().readUInt32BE() / 2 ** 32;
}

const fiveMinutes = (ms: number): number => Math.round(ms / (5 * MINUTE)) * 5 * MINUTE;
const instant = (ms: number): string => new Date(ms).toISOString();
const tenths = (value: number): number => Math.round(value * 10) / 10;

/**
 * What the floor, the laboratory and the sales office do next under this plan. Each has an id that says what it is, so
 * that it happens once however often it is listed. At one instant, finishes come first.
 */
export function happeningsUnder(plan: PlanDocument, now: number): Happening[] {
  const all = [
    ...plan.tasks.flatMap((task) => workOn(task, now)),
    ...boilOuts(plan),
    ...orders(plan, now),
    ...breakdowns(plan, now),
  ];
  const rank = ({ event }: Happening): number => Number(!event.type.endsWith('.finished'));
  return all
    .map(({ at, event }) => ({ at: Math.max(at, now), event }))
    .sort((a, b) => a.at - b.at || rank(a) - rank(b));
}

function workOn(task: Task, now: number): Happening[] {
  const { batch, step, round, state, on } = task;
  const [start, end] = [Date.parse(task.start), Date.parse(task.end)];
  const does = (at: number, type: string, keys: object): Happening => ({
    at,
    event: { id: `${type} ${batch} ${step} ${round ?? ''} ${task.start}`, type, batch, ...keys },
  });
  const luck = (what: string): number => chance(what, batch, step, round);
  const isSpin = step === 'spin' && round !== null;
  if (state === 'planned') return [does(start, 'task.started', { step, round, on })];
  if (state === 'running') {
    const values = isSpin ? { sugar: tenths((YIELDS[round - 1] ?? 5) * (0.98 + 0.07 * luck('yield'))) } : undefined;
    const finish = does(end, 'task.finished', { step, round, values });
    if (step !== 'boil' || luck('overrun') > 0.22) return [finish];
    const until = instant(end + fiveMinutes((20 + 70 * luck('by')) * MINUTE));
    return [does(start + 2 * HOUR, 'task.delayed', { step, round, until }), finish];
  }
  if (!isSpin || end < now - HOUR) return [];
  const [least, spread] = PURITIES[Math.min(round, PURITIES.length) - 1];
  const isPoor = round === POOR.round && Number(batch.slice(1)) % POOR.every === FIRST_BATCH % POOR.every;
  const purity = least + spread * luck('purity') + (isPoor ? POOR.purerBy : 0);
  const reading = { name: 'purity', round, value: tenths(purity) };
  return [does(end + fiveMinutes((10 + 15 * luck('laboratory')) * MINUTE), 'reading', reading)];
}

function boilOuts({ upkeep = [] }: PlanDocument): Happening[] {
  return upkeep.flatMap(({ resource, id, state, start, end }) => {
    const [type, at] = state === 'planned' ? ['upkeep.started', start] : ['upkeep.finished', end];
    return state === 'done'
      ? []
      : { at: Date.parse(at), event: { id: `${type} ${resource} ${start}`, type, resource, upkeep: id } };
  });
}

/** The next order, placed a good while before its cane comes, and a tanker for the molasses of every few. */
function orders({ batches }: PlanDocument, now: number): Happening[] {
  const lead = (number: number): number => fiveMinutes((28 + 9 * chance('due', number)) * HOUR);
  const known = batches.flatMap(({ id, due }) => (/^B\d{3,9}$/.test(id) ? { number: Number(id.slice(1)), due } : []));
  const last = known.sort((a, b) => a.number - b.number).at(-1);
  const number = last ? last.number + 1 : FIRST_BATCH;
  const follows = last?.due ? Date.parse(last.due) - lead(last.number) + ORDER_EVERY : now;
  // An order that someone added by hand may have any due date.
  const release = Math.min(Math.max(follows, now), now + 2 * ORDERS_AHEAD);
  const order = (batch: string, recipe: string, from: number, due: number): Happening => ({
    at: release - ORDERS_AHEAD,
    event: { id: `order ${batch}`, type: 'batch.added', batch, recipe, release: instant(from), due: instant(due) },
  });
  const sugar = order(`B${number}`, 'Raw sugar', release, release + lead(number));
  if (number % BATCHES_A_TANKER > 0) return [sugar];
  const tanker = `T${number / BATCHES_A_TANKER}`;
  return [sugar, order(tanker, 'Molasses tanker', release + 12 * HOUR, release + 36 * HOUR)];
}

/** Faults show when a pan stands empty, or in half of the centrifuges. */
function breakdowns({ tasks }: PlanDocument, now: number): Happening[] {
  const spell = Math.floor(now / BREAKDOWN_EVERY);
  const at = fiveMinutes((spell + 0.9 * chance('when', spell)) * BREAKDOWN_EVERY);
  if (at < now - 30 * MINUTE) return [];
  const idle = PANS.filter((pan) => !tasks.some(({ on, state }) => on === pan && state === 'running'));
  const pan = idle.at(Math.floor(chance('where', spell) * (idle.length + 1)));
  const until = instant(at + fiveMinutes((2 + 2.5 * chance('long', spell)) * HOUR));
  const where = pan ? { resource: pan } : { resource: 'Centrifuges', units: 2 };
  return [{ at, event: { id: `breakdown ${spell}`, type: 'resource.down', ...where, until } }];
}
