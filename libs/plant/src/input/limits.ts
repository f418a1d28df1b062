/** The most of each thing that a plant or its events may hold. docs/plant.md and docs/events.md state them. */
export const LIMITS = {
  plantBytes: 2 * 2 ** 20,
  /** One request, or one line of a log. */
  eventBytes: 16 * 2 ** 20,
  eventsAnArray: 50_000,
  nesting: 32,
  /** Keys and items of a plant, once its aliases are written out. */
  plantEntries: 500_000,
  idLength: 200,
  /** Of each of resources, tanks, calendars and recipes. */
  named: 5000,
  rules: 200,
  /** Modes times machines. */
  waysAStep: 1000,
  rounds: 1000,
  tasksABatch: 5000,
  /** The pairs of families that changeovers apply to: on one machine, and in a plant. */
  pairsAMachine: 100_000,
  pairs: 2_000_000,
  /** The batches that one batch follows. */
  predecessors: 1000,
  /** How many generations of spawned batches are planned before the first of them has its cause. */
  spawnsAhead: 4,
  /** Of one task. */
  progressReports: 10_000,
  liveTasks: 200_000,
  /** Of live work, one task after another. With `lastYear`, this keeps every plan within the planner's times. */
  workYears: 1000,
  lastYear: 2099,
  durationDays: 1000,
  lookAheadDays: 366,
  /** How far after an event the release, pin, downtime or delivery that it names may lie. */
  yearsAhead: 5,
  /** How far ahead of the wall clock something may be said to have happened. */
  clockSkewMinutes: 60,
  /** Of one "how sure". */
  runs: 10_000,
  number: 1e12,
  weight: 1e6,
} as const;
