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
