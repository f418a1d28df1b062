import { scoreBatch } from '../../cost/batch';
import type { Scored } from '../../cost/scored';
import { Tally } from '../../cost/tally';
import { weightOf } from '../../model/open/size';
import type { Random } from '../../primitives/random';
import type { Batch, Problem } from '../../problem/problem';
import { type Baseline, lastEndOf } from '../../problem/schedule';
import type { Stretch } from './subproblem';

/** Batches that lie near each other in time. */
export interface Selection {
  readonly batches: readonly Batch[];
  readonly stretch: Stretch;
  /** The position of the next window along the plan, which shares about half of this one. */
  readonly next: number;
}

/** The tasks of a batch that have not started. */
interface Span {
  readonly batch: Batch;
  readonly start: number;
  readonly end: number;
  readonly tasks: number;
  /** A moment within it, drawn anew for each window so that other batches meet. */
  readonly time: number;
  readonly breaks: boolean;
  readonly cost: number;
}

/** No window holds more tasks, so that building its closed model takes no more than a few time slices. */
export const MOST_TASKS = 160;
/** Nor more than this, for tasks with very many options. */
const MOST_WEIGHT = 4000;
/** How often a jump goes to a batch that costs something or breaks a limit, rather than to any. */
const FOCUS = 0.85;

/** A window of about `size` tasks round a `position` in time. Without one, it jumps to where there is most to gain. */
export function selectWindow(
  problem: Problem,
  baseline: Baseline | undefined,
  best: Scored,
  { position, size }: { readonly position: number | undefined; readonly size: number },
  random: Random,
): Selection | undefined {
  const spans = spansOf(problem, baseline, best, random).sort((a, b) => a.time - b.time);
  if (spans.length === 0) return undefined;
  let first = position === undefined ? -1 : spans.findIndex(({ time }) => time >= position);
  if (first < 0) first = spans.indexOf(drawTroubled(spans, random));
  const centre = spans[first];
  let last = first;
  for (let tasks = centre.tasks, weight = weightOf(centre.batch); first === last || tasks < size;) {
    // What holds a batch up mostly lies ahead of it.
    const goesBack = first > 0 && (last === spans.length - 1 || random.chance(0.6));
    const added = spans.at(goesBack ? first - 1 : last + 1);
    if (!added || (tasks += added.tasks) > MOST_TASKS || (weight += weightOf(added.batch)) > MOST_WEIGHT) break;
    if (goesBack) first--;
    else last++;
  }
  const chosen = spans.slice(first, last + 1);
  return {
    batches: chosen.map(({ batch }) => batch),
    stretch: stretchOf(chosen, problem.now),
    next: spans[last].time + 1,
  };
}

function drawTroubled(spans: readonly Span[], random: Random): Span {
  if (!random.chance(FOCUS)) return random.pick(spans);
  const breaking = spans.filter(({ breaks }) => breaks);
  if (breaking.length > 0) return random.pick(breaking);
  let left = random.fraction() * spans.reduce((sum, { cost }) => sum + Math.sqrt(cost), 0);
  return spans.find(({ cost }) => (left -= Math.sqrt(cost)) < 0) ?? random.pick(spans);
}

function spansOf(
  problem: Problem,
  baseline: Baseline | undefined,
  { schedule, score }: Scored,
  random: Random,
): Span[] {
  // These belong to no one batch, so a window must go everywhere.
  const breaksShared = score.breaches.some(({ limit }) => !('batch' in limit));
  const lastEnd = lastEndOf(schedule);
  return problem.batches.flatMap((batch): Span[] => {
    const placements = schedule.get(batch.id) ?? [];
    let [tasks, start] = [0, Infinity];
    placements.forEach((placement, index) => {
      if (!placement || batch.tasks[index].started) return;
      tasks++;
      start = Math.min(start, placement.start);
    });
    if (tasks === 0 || tasks > MOST_TASKS || weightOf(batch) > MOST_WEIGHT) return [];
    const tally = new Tally();
    const end = scoreBatch(tally, problem, baseline, batch, schedule);
    const breaks = breaksShared || tally.breaches.length > 0;
    const cost = tally.cost + (end === lastEnd ? problem.makespanWeight * (end - start) : 0);
    return [{ batch, start, end, tasks, time: start + random.fraction() * (end - start), breaks, cost }];
  });
}

function stretchOf(spans: readonly Span[], now: number): Stretch {
  const start = Math.min(...spans.map((span) => span.start));
  const end = Math.max(...spans.map((span) => span.end));
  const margin = Math.ceil((end - start) / 2);
  const hasBegun = spans.some(({ batch }) => batch.tasks.some(({ started }) => started));
  return { from: hasBegun ? now : Math.max(now, start - margin), to: end + 2 * margin };
}
