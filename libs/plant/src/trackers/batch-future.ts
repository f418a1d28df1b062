import type { Future } from '@panfloor/constraints';
import type { Batch } from '../facts/batch';
import { waysIn, type Loop, type Ways } from '../recipes/recipe';
import { ascending, type RuleCode } from '../rules/code';

/** The terms that one task can add. `isSure` unless it may add none. */
interface Place {
  readonly terms: readonly number[];
  readonly isSure: boolean;
}

/** Beyond this many further terms, their order is no longer followed. */
const PLACES_FOLLOWED = 64;

/** What an open batch's rule looks at. */
interface Outlook {
  readonly future: Future;
  /** For a rule that depends on order: the tasks up to the end of the first open loop. */
  readonly firstTasks?: number;
}

/** The terms that an open batch may still add: exactly where their order is known, and otherwise a superset. */
export function outlookOf(code: RuleCode, batch: Batch): Outlook {
  const { loops } = batch.told.recipe;
  const open = loops.flatMap((loop, index) =>
    batch.rounds[index].open ? [furtherRounds(code, loop, batch.rounds[index].planned)] : [],
  );
  const firstTasks = code.meaning.dependsOnOrder
    ? batch.loopEnds[batch.rounds.findIndex((rounds) => rounds.open)]
    : undefined;
  const trailing = batch.tasks.slice(firstTasks ?? Infinity).flatMap(({ run, ways }) => {
    const term = run && code.termOf(run.way, run.measured);
    return run ? (term === undefined ? [] : [{ terms: [term], isSure: true }]) : placesOf(code, ways, true);
  });
  const growing = open.filter(({ count }) => count > 0);
  const count = growing.reduce((sum, rounds) => sum + rounds.count, trailing.length);
  const places = [...growing.flatMap((rounds) => rounds.places), ...trailing];
  const any = ascending(places.flatMap(({ terms }) => terms));
  const isInOrder = growing.length + Math.sign(trailing.length) === 1 && places.every(({ isSure }) => isSure);
  const known = isInOrder ? places.slice(0, PLACES_FOLLOWED).map(({ terms }) => terms) : [];
  const rest = growing.length === 1 && isInOrder && places.length <= PLACES_FOLLOWED ? growing[0].lastTerms : any;
  return { future: code.future(known.length < count ? [...known, rest] : known, count), firstTasks };
}

/** `places` goes as far as the rounds differ, or to the limit if that is near; `lastTerms` serves all after it. */
function furtherRounds(
  code: RuleCode,
  loop: Loop,
  planned: number,
): { places: Place[]; lastTerms: number[]; count: number } {
  const steps = loop.steps.flatMap((part) =>
    part.kind === 'step'
      ? { step: part, isSure: true }
      : part.routes.flatMap((route) => route.steps.map((step) => ({ step, isSure: false }))),
  );
  const placesIn = (round: number): Place[] =>
    steps.flatMap(({ step, isSure }) => placesOf(code, waysIn(step, round), isSure));
  const steady = Math.max(planned + 1, ...steps.map(({ step }) => step.byRound.length));
  const last = placesIn(steady);
  const isNear = (loop.atMost - planned) * last.length <= PLACES_FOLLOWED;
  const followed = isNear && Number.isFinite(loop.atMost) ? loop.atMost : Math.min(steady, loop.atMost);
  const places: Place[] = [];
  for (let round = planned + 1; round <= followed; round++) places.push(...placesIn(round));
  const beyond = last.length > 0 ? (loop.atMost - followed) * last.length : 0;
  return { places, lastTerms: ascending(last.flatMap(({ terms }) => terms)), count: places.length + beyond };
}

function placesOf(code: RuleCode, { possible }: Ways, isPlanned: boolean): Place[] {
  const terms = possible.flatMap((way) => code.termOf(way) ?? []);
  return terms.length > 0 ? [{ terms: ascending(terms), isSure: isPlanned && terms.length === possible.length }] : [];
}
