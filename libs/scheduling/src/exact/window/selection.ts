import type { Batch, Problem } from '../../problem/problem';
import type { Baseline } from '../../problem/schedule';
import type { Random } from '../../primitives/random';
import type { Scored } from '../../cost/scored';
import { formersOf, scoreBatch } from '../../cost/batch';
import { Tally } from '../../cost/tally';
import type { Stretch } from './subproblem';

interface Span {
  readonly batch: Batch;
  /** Of its tasks that have not started. */
  readonly start: number;
  readonly end: number;
  readonly tasks: number;
  readonly isTroubled: boolean;
}

/** How often the choice centres on a batch that costs something or breaks a limit. */
const FOCUS = 0.8;

/** Batches with about `size` tasks in all that lie near each other in time. Nothing if that would be all of them. */
export function chooseBatches(
  problem: Problem,
  baseline: Baseline | undefined,
  { schedule }: Scored,
  size: number,
  random: Random,
): { batches: Batch[]; stretch: Stretch } | undefined {
  const spans = problem.batches.flatMap((batch): Span[] => {
    const placements = schedule.get(batch.id) ?? [];
    const planned = placements.flatMap((placement, index) =>
      placement && !batch.tasks[index].started ? [placement.start] : [],
    );
    if (planned.length === 0) return [];
    const tally = new Tally();
    const end = scoreBatch(tally, problem, batch, placements, formersOf(batch, baseline));
    const start = planned.reduce((a, b) => Math.min(a, b));
    return [{ batch, start, end, tasks: planned.length, isTroubled: tally.cost > 0 || tally.breaches.length > 0 }];
  });
  if (spans.length < 3) return undefined;
  const last = spans.reduce((a, b) => (b.end > a.end ? b : a));
  const troubled = spans.filter((span) => span.isTroubled || (span === last && problem.makespanWeight > 0));
  const centre = random.pick(troubled.length > 0 && random.chance(FOCUS) ? troubled : spans);
  // What holds a batch up mostly lies ahead of it.
  const middle = (centre.start + centre.end) / 2 - (random.fraction() * (centre.end - centre.start)) / 2;
  const noise = random.fraction();
  const distanceOf = (span: Span): number =>
    span === centre ? -1 : Math.abs((span.start + span.end) / 2 - middle) * random.fraction() ** noise;
  const ranked = spans.map((span) => ({ span, distance: distanceOf(span) })).sort((a, b) => a.distance - b.distance);
  const chosen: Span[] = [];
  for (let tasks = 0; chosen.length < 2 || tasks < size; tasks += chosen[chosen.length - 1].tasks) {
    if (chosen.length === ranked.length - 1) return undefined;
    chosen.push(ranked[chosen.length].span);
  }
  return { batches: chosen.map(({ batch }) => batch), stretch: stretchOf(chosen, problem.now) };
}

function stretchOf(spans: readonly Span[], now: number): Stretch {
  const start = Math.min(...spans.map((span) => span.start));
  const end = Math.max(...spans.map((span) => span.end));
  const margin = Math.ceil((end - start) / 2);
  const hasBegun = spans.some(({ batch }) => batch.tasks.some(({ started }) => started));
  return { from: hasBegun ? now : Math.max(now, start - margin), to: end + 2 * margin };
}
