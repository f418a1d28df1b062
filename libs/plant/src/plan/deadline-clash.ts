import type { Plant } from '../document/plant';
import type { Batch } from '../facts/batch';
import { calendarsOf } from '../site/site';
import { offShift } from '../time/calendar';
import { spokenDuration } from '../time/duration';
import { spokenInstant } from '../time/instant';
import { gaps, lengthOf } from '../time/spans';

/** Where one machine plainly has too little time for the batches: `6 h on pan-2 before Tue 14:00, and it has 5 h`. */
export function shortageOf(
  batches: readonly Batch[],
  resources: readonly string[],
  plant: Plant,
  now: number,
): string | undefined {
  const from = Math.max(now, Math.min(...batches.map(({ told }) => Math.floor(told.terms.release ?? now))));
  const to = Math.max(...batches.map(({ told }) => Math.floor(told.terms.deadline ?? Infinity)));
  if (to === Infinity || to <= from) return undefined;
  for (const resource of resources.filter((id) => plant.resources.get(id)?.capacity === 1)) {
    let need = 0;
    for (const { run, ways, branch } of batches.flatMap(({ tasks }) => tasks)) {
      if (!run && !branch)
        need += Math.min(...ways.possible.map(({ uses, duration }) => (uses.get(resource) === 1 ? duration : 0)));
    }
    if (need === 0) continue;
    const has = lengthOf(gaps(offShift(calendarsOf(plant, [resource]), plant.zone, { from, to }), { from, to }));
    if (need > has)
      return `${spokenDuration(need)} on ${resource} before ${spokenInstant(to, plant.zone, now)}, and it has ${spokenDuration(has)}`;
  }
  return undefined;
}
