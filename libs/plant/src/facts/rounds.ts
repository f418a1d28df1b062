import type { EventOf } from '../events/schema';
import { LIMITS } from '../input/limits';
import type { Rounds } from '../recipes/layout';
import { meets, type Loop } from '../recipes/recipe';
import type { Told } from './batch';

type Reading = EventOf<'reading'>;

/** The rounds of a loop, as its verdicts, added rounds and starts decide them. */
export function roundsOf(told: Told, loop: Loop): Rounds {
  const started = lastStarted(told, loop);
  const closed = (rounds: number): Rounds => {
    const planned = Math.max(1, started, Math.min(rounds, loop.atMost));
    return { planned, certain: planned, open: false };
  };
  if (isLeftBehind(told, loop)) return closed(started);
  if (told.closedAt) return closed(told.closedAt.get(loop.id) ?? loop.usually);

  const added = told.added.get(loop.id) ?? 0;
  const verdict = verdictOn(told, loop);
  if (verdict?.again === false && verdict.round >= Math.max(loop.atLeast, added)) return closed(verdict.round);
  const limit = mostRounds(loop);
  const certain = Math.min(limit, Math.max(loop.atLeast, added, started, verdict?.again ? verdict.round + 1 : 0));
  return { planned: added ? certain : Math.max(loop.usually, certain), certain, open: certain < limit };
}

export function mostRounds(loop: Loop): number {
  return Math.min(loop.atMost, LIMITS.rounds);
}

/** No reading and no `round.added` can reopen it. */
export function isClosedForGood(told: Told, loop: Loop): boolean {
  return told.cancelledAt !== undefined || told.closedAt !== undefined || isLeftBehind(told, loop);
}

/** The latest reading of the highest round that has one. */
export function verdictOn(told: Told, loop: Loop): { round: number; again: boolean; reading: Reading } | undefined {
  let verdict: ReturnType<typeof verdictOn>;
  for (const reading of told.readings) {
    if (reading.name !== loop.while?.reading) continue;
    const round = roundRead(told, loop, reading);
    if (verdict && (round < verdict.round || (round === verdict.round && reading.at < verdict.reading.at))) continue;
    verdict = { round, again: meets(loop.while, reading.value), reading };
  }
  return verdict;
}

export function roundRead(told: Told, loop: Loop, reading: Reading): number {
  return reading.round ?? Math.max(1, lastStarted(told, loop, reading.at));
}

function lastStarted({ reports, recipe }: Told, loop: Loop, before = Infinity): number {
  let last = 0;
  for (const { step, round, run } of reports.values()) {
    if (!run || round === null || round <= last) continue;
    // A task of no length that is over by then has started before it too.
    if ((run.start < before || (run.end ?? Infinity) <= before) && recipe.steps.get(step)?.loop === loop) last = round;
  }
  return last;
}

/** A step after it has started. */
function isLeftBehind({ reports, recipe }: Told, loop: Loop): boolean {
  for (const { step, run } of reports.values()) if (run && recipe.steps.get(step)?.afterLoops.has(loop.id)) return true;
  return false;
}
