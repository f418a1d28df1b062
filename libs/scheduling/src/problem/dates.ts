import { FAR } from './calendar';
import type { Batch } from './problem';

/** The last end that neither costs a batch anything nor breaks its deadline; `FAR` if there is none. */
export function bindingDate({
  due = FAR,
  weight = 1,
  deadline = FAR,
}: Pick<Batch, 'due' | 'weight' | 'deadline'>): number {
  return Math.min(deadline, weight > 0 ? due : FAR);
}

/** Whether it can cost less if its tasks start later than they could. */
export function gainsByWaiting({ due, earlyWeight = 0, flowWeight = 0 }: Batch): boolean {
  return flowWeight > 0 || (earlyWeight > 0 && due !== undefined);
}

/** What a batch costs for its lateness, its earliness and the time that it is under way. It must have a task. */
export function costOfSpan(
  { due, weight = 1, earlyWeight = 0, flowWeight = 0 }: Batch,
  start: number,
  end: number,
): number {
  const dated = due === undefined ? 0 : end > due ? weight * (end - due) : earlyWeight * (due - end);
  return flowWeight > 0 ? dated + flowWeight * (end - start) : dated;
}
