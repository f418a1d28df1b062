import { reaches, type PlantHead, type Position, type Store } from '@panfloor/store';
import type { Offer } from '../threads/messages';

/** The last plan of a planner's that was stored. */
export interface OwnPlan extends Position {
  readonly number: number;
}

/**
 * Stores the plan if it is newer or better, and its alerts in any case: in one transaction, so that whoever sees a
 * plan finds its alerts too. Returns its number, or null. One that `refines` comes from the same search as `own`.
 */
export async function publish(
  store: Store,
  { id, revision }: Pick<PlantHead, 'id' | 'revision'>,
  { json, event, now, proved, status, score, alerts, withdrawn }: Offer,
  own: OwnPlan | undefined,
  refines: boolean,
): Promise<number | null> {
  const plan = {
    event,
    revision,
    now: new Date(now),
    proved,
    status,
    ...score,
    document: new TextDecoder().decode(json),
  };
  // Mostly a plan follows its planner's own, and that takes one trip to the database in place of five.
  if (own && alerts.length + withdrawn.length === 0 && (refines || !reaches(own, plan))) {
    const number = await store.plans.follow(id, own.number, plan, reaches(own, plan));
    if (number !== null) return number;
  }
  return store.transaction(async (within) => {
    const head = await within.plants.lock(id);
    if (!head) throw new Error('the plant is gone');
    await within.alerts.withdraw(head, withdrawn);
    await within.alerts.raise(head, alerts);
    return within.plans.offer(head, plan, refines ? own?.number : undefined);
  });
}
