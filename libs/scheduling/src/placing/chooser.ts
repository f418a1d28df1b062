import { distanceFrom, isFrozen } from '../cost/batch';
import type { Tariff } from '../cost/rule';
import type { Board } from '../board/board';
import { FAR } from '../board/calendar';
import { Aim, type LiveTask } from '../board/live';
import type { Way } from '../board/way';
import { readyAt } from './aims';
import type { Probe } from './probe';

/** What a unit of excess weighs against ending one unit of time later. They mimic the order in which limits give way. */
const WEIGHT = { maxWait: 1e10, pin: 1e7, rule: 1e5, freeze: 10 };
/** What it weighs to overlap displaced work for one unit of time. */
const HARM = 0.6;

/** Picks the option and start of one task, greedily. */
export class Chooser {
  option = 0;
  start = 0;
  /** Whether that place displaces anything. */
  displaces = false;

  constructor(
    private readonly board: Board,
    private readonly probe: Probe,
  ) {}

  /** Returns false if no option has a start. */
  choose(task: LiveTask): boolean {
    const { ways, chosen } = task;
    const { claim, rulebook } = this.board;
    const current = task.way;
    const keepsMode = this.probe.style.keepsModes && task.start < FAR;
    const inQuotas = task.valued && rulebook.quotas.length > 0;
    let best = Infinity;
    for (let count = 0, option = task.option; count < ways.length; count++, option = (option + 1) % ways.length) {
      const way = ways[option];
      if (
        chosen >= 0 ? option !== chosen : keepsMode && (way.duration !== current.duration || !way.countsLike(current))
      )
        continue;
      const latest = latestStart(task, way);
      const from = this.firstWanted(task, way, latest);
      const ruled = task.valued && !way.countsLike(current) ? this.batchRuleChange(task, way) : 0;
      const worthwhile = inQuotas ? FAR : Math.ceil(best - ruled - way.duration) - 1;
      const start = from > worthwhile ? FAR : this.probe.earliest(task, way, from, Math.min(FAR - 1, worthwhile));
      if (start === FAR) continue;
      const { harm } = claim;
      const end = way.endFrom(start);
      const strain = WEIGHT.maxWait * Math.max(0, start - latest) + this.offTarget(task, way, start);
      const value = end + HARM * harm + strain + ruled + (inQuotas ? this.quotaChange(task, way, end) : 0);
      if (value >= best) continue;
      best = value;
      this.option = option;
      this.start = start;
      this.displaces = harm > 0;
      if (task.gang.aim === Aim.Stay && start === task.start && count + harm + strain === 0) break;
    }
    return best < Infinity;
  }

  private firstWanted(task: LiveTask, way: Way, latest: number): number {
    let from = Math.max(readyAt(this.board, task, way.minWait), Math.min(task.floor, latest), task.lagFloor);
    if (task.endFloor > from) from = Math.max(from, way.startFor(task.endFloor));
    if (!this.probe.style.appends) return from;
    for (const lane of way.lanes) from = Math.max(from, lane.freedBy(lane.before(FAR)));
    return from;
  }

  private offTarget({ task, former, gang }: LiveTask, { machine }: Way, start: number): number {
    if (gang.aim === Aim.Rush) return 0;
    const pinned = task.pin ? WEIGHT.pin * distanceFrom(task.pin, start, machine) : 0;
    return former && isFrozen(this.board.problem, former)
      ? pinned + WEIGHT.freeze * distanceFrom(former, start, machine)
      : pinned;
  }

  private batchRuleChange(task: LiveTask, way: Way): number {
    let change = 0;
    for (const ledger of task.batch.ledgers) {
      if (way.valueIn(ledger.rule.series) === task.way.valueIn(ledger.rule.series)) continue;
      change += this.inTime(task, ledger.priceWith(task, way));
      change -= this.inTime(task, ledger.priceWith(null, null));
    }
    return change;
  }

  private quotaChange(task: LiveTask, way: Way, end: number): number {
    let change = 0;
    for (const quota of this.board.rulebook.quotas) {
      const value = way.valueIn(quota.series);
      const ledger = value === undefined ? undefined : quota.ledgerAt(end);
      if (!ledger) continue;
      change += this.inTime(task, ledger.priceWith(value, false));
      change -= this.inTime(task, ledger.priceWith(undefined, false));
    }
    return change;
  }

  /** A rule's price as the delay of this task that would cost as much. */
  private inTime({ batch }: LiveTask, { excess, cost }: Tariff): number {
    const { due = FAR, weight = 1 } = batch.batch;
    const perUnit = this.board.problem.makespanWeight + (batch.end > due ? weight : 0) + 0.01;
    return WEIGHT.rule * excess + cost / perUnit;
  }
}

/** The limit that facts put on a task's start. */
function latestStart({ task, before }: LiveTask, { maxWait }: Way): number {
  let latest = task.startBy ?? FAR;
  if (maxWait < FAR)
    for (const { started, end } of before) if (started && end + maxWait < latest) latest = end + maxWait;
  return latest;
}
