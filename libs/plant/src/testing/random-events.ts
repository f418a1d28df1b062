import type { StoredEvent } from '../events/stored';
import type { PlanDocument } from '../plan/schema';
import type { Dice } from './dice';
import { at, event, hoursOf, type Written } from './floor';

/** More could not be proved optimal at once. */
const MOST_PLANNED = 4;

/** Something that might happen next on the floor of `randomPlant`. It may be late, and it may be refused. */
export function randomEvent(dice: Dice, plan: PlanDocument | undefined, log: readonly StoredEvent[]): Written {
  const now = plan ? hoursOf(plan.now) : 0;
  const time = now + dice.pick([0, 0, 0, 0.5, 1, 3, -1]);
  const soon = () => at(time + dice.int(1, 12) / 2);
  const [waiting, running] = ['planned', 'running'].map(
    (wanted) => plan?.tasks.filter(({ state }) => state === wanted) ?? [],
  );
  const terms = () => ({
    ...dice.maybe(0.5, { due: soon() }),
    ...dice.maybe(0.25, { deadline: soon() }),
    ...dice.maybe(0.2, { release: soon() }),
  });
  if (!plan?.tasks.length || (waiting.length < MOST_PLANNED && dice.chance(waiting.length < 2 ? 0.7 : 0.3))) {
    const recipe = dice.pick(['looped', 'routed', 'plain']);
    const quantity = dice.maybe(recipe === 'plain' ? 0.3 : 0, { quantity: dice.pick([5, 15]) });
    return event(time, 'batch.added', {
      batch: `B${log.length}`,
      recipe,
      ...terms(),
      ...quantity,
      ...dice.maybe(plan?.batches.length ? 0.2 : 0, { after: [plan?.batches.at(-1)?.id] }),
      ...dice.maybe(0.6, { campaign: 'spring' }),
    });
  }
  const nameOf = (tasks: PlanDocument['tasks']) => {
    const { batch, step, round } = dice.pick(tasks.length > 0 ? tasks : plan.tasks);
    return { batch, step, round };
  };
  const next = (running.length > 0 && dice.chance(0.6) ? running : waiting)
    .toSorted((a, b) => a.start.localeCompare(b.start))
    .slice(0, 1);
  if (next.length > 0 && dice.chance(0.35)) {
    const [{ state, start, end }] = next;
    if (state === 'planned') return event(hoursOf(start), 'task.started', nameOf(next));
    return event(hoursOf(end), 'task.finished', {
      ...nameOf(next),
      ...dice.maybe(0.3, { values: { tonnes: dice.pick([4.25, 12]) } }),
      ...dice.maybe(0.15, { [dice.pick(['draws', 'fills'])]: { syrup: dice.int(0, 5) } }),
    });
  }
  const { batch } = nameOf(waiting);
  const resource = dice.pick(['pan', 'vat', 'steam', 'crew']);
  const extra = {
    batch,
    step: `extra ${log.length}`,
    does: { duration: 60, on: 'vat' },
    ...dice.maybe(0.5, { after: dice.pick(['refine', 'melt', 'press']) }),
  };
  const [type, keys] = dice.pick<[string, Written]>([
    ['batch.changed', { batch, weight: dice.int(0, 3), ...terms() }],
    ['batch.cancelled', { batch }],
    ['batch.closed', { batch }],
    ['reading', { batch, name: 'purity', value: dice.pick([30, 60]), ...dice.maybe(0.3, { round: dice.int(1, 2) }) }],
    ['reading', { batch, name: 'purity', value: dice.pick([30, 60]) }],
    ['round.added', { batch, loop: 'refine' }],
    ['task.started', { ...nameOf(waiting), ...dice.maybe(0.3, { on: dice.pick(['pan', 'vat']) }) }],
    ['task.finished', nameOf(plan.tasks)],
    ['task.delayed', { ...nameOf(running), until: soon() }],
    ['task.aborted', { ...nameOf(running), ...dice.maybe(0.6, { done: dice.pick([0, 0.5, 4]) }) }],
    ['task.progressed', { ...nameOf(running), done: dice.pick([0.25, 0.5, 3, 7]) }],
    ['task.deferred', { ...nameOf(waiting), until: dice.chance(0.8) ? soon() : null }],
    ['batch.changed', { batch: nameOf(running).batch, quantity: dice.pick([5, 15]) }],
    ['batch.changed', { batch, after: dice.chance(0.7) ? [nameOf(plan.tasks).batch] : null }],
    ['batch.cancelled', { batch: nameOf(running).batch }],
    ['vessel.emptied', { resource: dice.pick(['pan', 'vat']) }],
    ['resource.down', { resource, until: soon(), corrects: true }],
    ['task.skipped', nameOf(waiting)],
    ['task.added', extra],
    ['task.pinned', { ...nameOf(waiting), ...dice.pick([{ start: soon() }, { on: dice.pick(['pan', 'vat']) }]) }],
    ['task.unpinned', nameOf(waiting)],
    [
      'resource.down',
      { resource, until: at(time + 6), ...dice.maybe(0.4, { from: soon() }), ...dice.maybe(0.3, { units: 1 }) },
    ],
    [
      'resource.down',
      { resource, until: at(time + 6), running: dice.pick(['pauses', 'aborts']), ...dice.maybe(0.3, { from: soon() }) },
    ],
    [dice.pick(['changeover.started', 'changeover.finished']), { resource: 'pan', ...dice.maybe(0.3, { to: 'dark' }) }],
    [dice.pick(['upkeep.started', 'upkeep.finished']), { resource: 'pan', upkeep: 'scrub' }],
    ['resource.up', { resource }],
    ['tank.measured', { tank: 'syrup', level: dice.int(0, 11) }],
    ['delivery.planned', { tank: 'syrup', amount: dice.pick([-3, 5]), arrives: soon() }],
    ['campaign.closed', { campaign: 'spring' }],
    ['event.voided', { event: dice.pick(log).id }],
    ['event.voided', { event: log[log.length - 1].id }],
    ['clock', { at: at(now + dice.pick([1, 5, 20])) }],
  ]);
  return event(time, type, keys);
}
