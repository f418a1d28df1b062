import type { Batch, Task } from '../problem/problem';
import type { Former, Placement, Placements } from '../problem/schedule';
import type { Formers } from '../cost/batch';
import { Tally } from '../cost/tally';
import { FAR } from './calendar';
import type { BatchLedger } from './ledgers';
import type { Flow } from './levels';
import type { Mark } from './mark';
import type { Way } from './way';

/** Where a gang that is placed again looks for room. */
export const Aim = {
  /** No earlier than it was. */
  Stay: 0,
  /** Where the last plan had it, if moving costs anything; otherwise as early as it can. */
  Home: 1,
  /** As early as it can, unless it is pinned or frozen. */
  Early: 2,
  /** As early as it can, whatever was asked of it. */
  Rush: 3,
} as const;
export type Aim = (typeof Aim)[keyof typeof Aim];

/** Tasks that are lifted and placed as one, since waits, holds or lags tie them. Most tasks are a gang by themselves. */
export class Gang {
  /** Each after those that it follows. */
  readonly members: LiveTask[] = [];
  readonly before: Gang[] = [];
  readonly after: Gang[] = [];
  /** Its turn in a wave, and its right of way: `precedence` plus a time, which at rest is its start. */
  key = 0.5;
  /** Zero, or so far below that it goes ahead of all that is less bound to its place. */
  precedence = 0.5;
  lifted = false;
  queued = false;
  parked = false;
  settledIn = 0;
  /** How often this wave has lifted it by force. */
  forced = 0;
  forcedIn = 0;
  aim: Aim = Aim.Stay;
  /** How long after it is ready its turn comes, at the soonest. From `FAR` on, it displaces nothing. */
  patience = 0;
  /** The latest start that keeps its batch on time. Where this is set, the further off it is, the longer the gang waits. */
  dueStart = -FAR;

  constructor(readonly batch: LiveBatch) {}
}

/** A task on a board. While it is lifted it remembers its last place, and its flows and batch values stay counted. */
export class LiveTask implements Placement {
  start = FAR;
  end = FAR;
  freed = FAR;
  option = 0;
  way: Way;
  /** Part of the plan: not on another route, and not still to be let in. */
  present = false;
  booked = false;
  readonly started: boolean;
  readonly release: number;
  /** The duration of its quickest way. */
  readonly shortest: number;
  /** The tasks that it follows and that follow it. A started task follows none. */
  readonly before: LiveTask[] = [];
  readonly after: LiveTask[] = [];
  lagsIn: readonly Link[] = NO_LINKS;
  lagsOut: readonly Link[] = NO_LINKS;
  former: Former | undefined = undefined;
  /** Whether the rules can tell some of its options apart. */
  readonly valued: boolean;

  readonly marks: Mark[] = [];
  hold: Mark | null = null;
  crews: Mark[] | null = null;
  flows: Flow[] | null = null;
  /** Its changeovers are not booked, and may not fit. */
  doubted = false;

  /** What the next placing is to respect; each is forgotten afterwards. */
  startFrom = -FAR;
  endFrom = -FAR;
  chosen = -1;
  /** For the placing under way. */
  floor = -FAR;
  endFloor = -FAR;
  lagFloor = -FAR;
  holdUntil = -FAR;
  waived = false;
  wasStart = FAR;
  wasEnd = FAR;
  wasWay: Way;

  /** For the dispatch under way: its earliest start if nothing were busy, and the least time from then to its batch's end. */
  head = 0;
  tail = 0;

  savedIn = 0;

  constructor(
    readonly task: Task,
    readonly index: number,
    readonly ways: readonly Way[],
    readonly batch: LiveBatch,
    public gang: Gang,
  ) {
    this.way = this.wasWay = ways[0];
    this.started = task.started !== undefined;
    this.release = task.release ?? -FAR;
    this.shortest = ways.reduce((least, { duration }) => Math.min(least, duration), FAR);
    this.valued = ways.some((way) => !way.countsLike(ways[0]));
  }
}

export interface Link {
  readonly other: LiveTask;
  readonly length: number;
}

const NO_LINKS: readonly Link[] = [];

export class LiveBatch {
  readonly tasks: LiveTask[] = [];
  /** Of the tasks that have not started, each after those that it follows. */
  readonly gangs: Gang[] = [];
  /** The tasks that are present, as placements. */
  readonly view: (LiveTask | null)[] = [];
  ledgers: readonly BatchLedger[] = [];
  baseline: ReadonlyMap<string, Former> | undefined = undefined;
  formers: Formers = [];
  readonly tally = new Tally();
  end = -FAR;
  /** Its tally is out of date. */
  stale = false;
  /** Its place in the best schedule, and whether it may have left that. */
  kept: Placements = [];
  strayed = false;
  /** While it lies where it does, the clock and the freeze change nothing here before this time. */
  quietUntil = -FAR;

  constructor(readonly batch: Batch) {}
}
