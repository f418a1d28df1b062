import type { Batch, Problem, Resource } from '../problem/problem';
import type { Baseline, Former } from '../problem/schedule';
import { formersOf } from '../cost/batch';
import type { Board } from '../board/board';
import { FAR } from '../board/calendar';
import { liveBatchOf } from '../board/gangs';
import type { Ledger } from '../board/ledgers';
import { Aim, type LiveBatch, type LiveTask } from '../board/live';
import { type Mark, Role } from '../board/mark';
import type { Profile } from '../board/profile';
import { rank } from '../placing/aims';
import type { Wave } from '../placing/wave';
import { tasksToPlan } from './routes';

/** Breakdowns are few, and come after the outages of a shift pattern, which are many. */
const MOST_OUTAGES_COMPARED = 16;

/** Where the tasks of a batch were, by task id. */
export type Hints = (batch: Batch) => ReadonlyMap<string, Former> | undefined;

/** What a new problem brought. */
export interface News {
  readonly changed: readonly LiveBatch[];
  /** For each batch that has any, the tasks that have no place yet. They are not present. */
  readonly arrivals: readonly (readonly LiveTask[])[];
  readonly ledgers: readonly Ledger[];
  /** Gangs that may now start earlier, by one of their tasks. */
  readonly freed: readonly LiveTask[];
}

/** Whether a board built for one problem can be revised to another: its fixtures must be the same. */
export function suits({ problem: old, profiles }: Board, problem: Problem): boolean {
  const { calendars = [], resources, tanks = [], rules = [] } = problem;
  const sameFixture = ({ capacity, changeovers }: Resource, index: number): boolean =>
    capacity === old.resources[index].capacity && changeovers === old.resources[index].changeovers;
  return (
    problem.now >= old.now &&
    resources.length === old.resources.length &&
    resources.every(sameFixture) &&
    tanks.length === (old.tanks?.length ?? 0) &&
    calendars.length === (old.calendars?.length ?? 0) &&
    calendars.every((calendar, index) => calendar === old.calendars?.[index]) &&
    rules.every(({ scope }) => scope.per !== 'resource' || profiles[scope.resource].lane !== null)
  );
}

/** Brings a board from one problem to the next, within a wave: what can no longer stay where it is gets lifted. */
export class Reviser {
  private readonly board: Board;
  private readonly outages = new Map<Profile, { readonly of: Resource['outages']; readonly marks: readonly Mark[] }>();
  private changed: LiveBatch[] = [];
  private arrivals: LiveTask[][] = [];
  private freed: LiveTask[] = [];

  constructor(private readonly wave: Wave) {
    this.board = wave.board;
  }

  revise(problem: Problem, baseline: Baseline | undefined, hints: Hints): News {
    const { board } = this;
    const old = board.problem;
    const reweighed = old.changeWeight !== problem.changeWeight || old.freeze !== problem.freeze;
    board.problem = problem;
    board.now = problem.now;
    [this.changed, this.arrivals, this.freed] = [[], [], []];
    problem.tanks?.forEach((tank, index) => board.tanks[index].revise(tank));
    this.dropOutdated(problem.batches);
    for (const live of board.byId.values()) this.refresh(live, baseline, reweighed);
    board.batches = problem.batches.map(
      (batch) => board.byId.get(batch.id) ?? this.admit(batch, baseline, hints(batch)),
    );
    problem.resources.forEach((resource, index) => this.reviseResource(resource, board.profiles[index]));
    for (const { tasks } of this.changed)
      for (const task of tasks) if (task.started) task.marks.forEach(this.makeWayFor);
    const ledgers = board.rulebook.revise(problem.rules ?? [], board.byId);
    return { changed: this.changed, arrivals: this.arrivals, ledgers, freed: this.freed };
  }

  private dropOutdated(batches: readonly Batch[]): void {
    const { board } = this;
    let current: Set<Batch> | undefined;
    board.batches.forEach((live, index) => {
      if (batches[index] === live.batch || (current ??= new Set(batches)).has(live.batch)) return;
      board.byId.delete(live.batch.id);
      for (const task of live.tasks) {
        task.marks.forEach(this.noteFreed);
        board.unbook(task);
        board.setPresent(task, false);
        const holders = task.way.vessel?.lane?.holders;
        if (task.started && holders) holders.splice(holders.indexOf(task), 1);
      }
    });
  }

  /** For a batch that is the same, though the clock and the last plan are not. */
  private refresh(live: LiveBatch, baseline: Baseline | undefined, reweighed: boolean): void {
    const { board, wave } = this;
    const { now } = board;
    const rebased = live.baseline !== baseline?.get(live.batch.id);
    const freezesUpTo = now + (board.problem.freeze ?? 0);
    if (!rebased && !reweighed && freezesUpTo < live.quietUntil) return;
    if (rebased) this.rebase(live, baseline);
    let near = false;
    for (const task of live.tasks)
      near ||= task.gang.precedence < 0 || (task.former?.start ?? FAR) < freezesUpTo || task.task.startBy !== undefined;
    if (rebased || reweighed || near) rank(board, live);
    if (rebased || reweighed || near || live.end < now) board.account.touchBatch(live);
    live.quietUntil = quietUntil(live);
    for (const task of live.tasks) {
      if (task.started || !task.booked) continue;
      if (task.start < now) wave.displace(task.gang);
      else if (task.crews?.some(({ time }) => time < now)) board.washes.doubt(task);
    }
  }

  private rebase(live: LiveBatch, baseline: Baseline | undefined): void {
    live.baseline = baseline?.get(live.batch.id);
    live.formers = formersOf(live.batch, baseline);
    for (const task of live.tasks) task.former = live.baseline && live.formers[task.index];
  }

  private admit(
    batch: Batch,
    baseline: Baseline | undefined,
    hints: ReadonlyMap<string, Former> | undefined,
  ): LiveBatch {
    const { board } = this;
    const live = liveBatchOf(batch, (options) => board.waysOf(options));
    board.byId.set(batch.id, live);
    board.account.touchBatch(live);
    this.changed.push(live);
    this.rebase(live, baseline);
    const hintOf = ({ task, former }: LiveTask): Former | undefined => (hints ? hints.get(task.id) : former);
    const arrivals: LiveTask[] = [];
    for (const task of tasksToPlan(live, (candidate) => hintOf(candidate) !== undefined)) {
      const place = task.task.started ?? hintOf(task);
      if (!place) {
        arrivals.push(task);
        continue;
      }
      const option = 'end' in place ? 0 : optionLike(task, place);
      board.assign(task, option, place.start, 'end' in place ? place.end : place.start + task.ways[option].duration);
      board.setPresent(task, true);
      if (!task.started) continue;
      board.book(task);
      task.way.vessel?.lane?.holders.push(task);
    }
    if (arrivals.length > 0) this.arrivals.push(arrivals);
    rank(board, live);
    for (const gang of live.gangs) if (gang.members.some(({ present }) => present)) this.wave.lift(gang, Aim.Stay);
    return live;
  }

  private reviseResource({ outages, last }: Resource, profile: Profile): void {
    const { lane } = profile;
    if (lane) {
      lane.last = last;
      this.board.washes.doubt(lane.from(1 - FAR));
    }
    const booked = this.outages.get(profile);
    if (booked?.of === outages) return;
    const { now } = this.board;
    const isGone = ({ time, mate }: Mark): boolean =>
      mate.time > now && !outages?.some(({ from, to }) => from === time && to === mate.time);
    booked?.marks.slice(-MOST_OUTAGES_COMPARED).filter(isGone).forEach(this.noteFreed);
    booked?.marks.forEach((mark) => profile.release(mark));
    const current = (outages ?? []).filter(({ from, to, units }) => to > Math.max(from, now) && units > 0);
    const marks = current.map(({ from, to, units }) => profile.book(from, to, units, Role.Fact, null));
    this.outages.set(profile, { of: outages, marks });
    marks.forEach(this.makeWayFor);
  }

  private readonly makeWayFor = ({ profile, time, mate }: Mark): void => {
    for (let gang; (gang = profile.obstacle(time, mate.time, 0, true));) this.wave.displace(gang);
  };

  /** Notes the task that comes next after a booking that is about to go. */
  private readonly noteFreed = ({ mate, profile }: Mark): void => {
    let mark = mate.next;
    while (mark.role !== Role.Turn && mark !== profile.tail) mark = mark.next;
    if (mark.task) this.freed.push(mark.task);
  };
}

function optionLike({ ways }: LiveTask, { option = -1, machine }: Former): number {
  if (option >= 0 && option < ways.length && ways[option].machine === machine) return option;
  return Math.max(
    0,
    ways.findIndex((way) => way.machine === machine),
  );
}

/** The first time that the batch's place names, or none where its precedence or a changeover may depend on the clock. */
function quietUntil({ tasks }: LiveBatch): number {
  let first = tasks.length > 0 ? FAR : -FAR;
  for (const { task, gang, way, start, former } of tasks) {
    if (gang.precedence < 0 || task.startBy !== undefined || way.lanes.length > 0) return -FAR;
    first = Math.min(first, start, former?.start ?? FAR);
  }
  return first;
}
