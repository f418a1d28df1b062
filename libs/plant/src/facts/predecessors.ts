import { refuse } from '../input/findings';
import { quoted } from '../input/spelling';
import type { Batch } from './batch';

/** The ids of the batches that it follows, with its parent while the step that spawns it has not ended. */
export function predecessorsOf({ told: { terms, origin } }: Batch): readonly string[] {
  const { after = [] } = terms;
  return origin?.ahead && !origin.withdrawn ? [...after, origin.parent] : after;
}

/** Nothing follows a batch that `isNew`, so it can be in a circle only with itself. */
export function refuseCircle(batches: ReadonlyMap<string, Batch>, id: string, key: string, isNew: boolean): void {
  const reachedFrom = new Map<string, string>();
  const open = [id];
  for (const later of open) {
    const batch = batches.get(later);
    for (const earlier of batch ? predecessorsOf(batch) : []) {
      if (reachedFrom.has(earlier)) continue;
      reachedFrom.set(earlier, later);
      if (!isNew) open.push(earlier);
    }
  }
  if (!reachedFrom.has(id)) return;
  const circle = [id];
  do circle.push(reachedFrom.get(circle[circle.length - 1]) as string);
  while (circle[circle.length - 1] !== id);
  const names = circle.reverse().map(quoted);
  const shown = names.length > 8 ? [...names.slice(0, 6), '…', names[0]] : names;
  refuse(
    key,
    `the batches would wait for each other: ${shown.join(' after ')}. Take one out of an "after".`,
    'conflict',
  );
}
