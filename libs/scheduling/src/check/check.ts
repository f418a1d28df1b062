import { LIMIT_KINDS, type Score, scoresAgree } from '../problem/limits';
import type { Batch, Problem } from '../problem/problem';
import type { Baseline, Former, Placements, PlannedUpkeep, Schedule } from '../problem/schedule';
import { Audit, heldBy, type MayFallShort } from './audit';
import { Loads } from './capacity';
import { checkChangeovers } from './changeovers';
import { scoreStart } from './moves';
import { checkPredecessors } from './predecessors';
import { type PlacedBatch, scoreRules } from './rules';
import { RunningOrder } from './running-order';
import { checkShape } from './shape';
import { Levels } from './tanks';
import { checkLags, checkSameMachines, checkStarted, checkTimes, checkWaits, scoreHolds } from './timing';
import { checkUpkeep } from './upkeep';

export interface Checked {
  /** Breaches of what never gives way. A schedule is valid if there are none. */
  readonly faults: string[];
  /** Meaningful only for a valid schedule. */
  readonly score: Score;
  /** `score` has the most that each rule's violation can be, and this is how much less they may come to. */
  readonly doubt: Audit['doubt'];
}

/** What the batches have in common, gathered in one pass over them and judged afterwards. */
interface Floor {
  readonly loads: Loads;
  readonly levels: Levels;
  readonly order: RunningOrder;
  readonly upkeep: PlannedUpkeep[];
}

/** Judges a schedule from the problem alone. It shares no logic with the solver, so that each catches the other out. */
export function check(
  problem: Problem,
  baseline: Baseline | undefined,
  schedule: Schedule,
  mayFallShort?: MayFallShort,
): Checked {
  const audit = new Audit(problem, mayFallShort);
  const floor: Floor = {
    loads: new Loads(audit),
    levels: new Levels(audit),
    order: new RunningOrder(problem),
    upkeep: [],
  };
  const placed = new Map<string, PlacedBatch>();
  let lastEnd = problem.now;
  for (const batch of problem.batches) {
    const placements = schedule.get(batch.id);
    if (!checkShape(audit, batch, placements)) continue;
    if (problem.rules) placed.set(batch.id, { batch, placements });
    checkTasks(audit, floor, batch, placements, baseline?.get(batch.id));
    checkLags(audit, batch, placements);
    checkSameMachines(audit, batch, placements);
    lastEnd = Math.max(lastEnd, scoreSpan(audit, batch, placements));
  }
  if (schedule.size > problem.batches.length) audit.faults.push('the schedule has batches that the problem has not');
  checkPredecessors(audit, schedule);
  checkChangeovers(audit, floor.order, floor.loads);
  checkUpkeep(audit, floor.upkeep, floor.order, floor.loads);
  floor.loads.check();
  floor.levels.score();
  scoreRules(audit, placed, floor.order);
  const cost = audit.cost + problem.makespanWeight * (lastEnd - problem.now);
  return { faults: audit.faults, score: { excess: audit.excess, cost }, doubt: audit.doubt };
}

/** Whether a score is the checker's own, or within its doubt. */
export function confirms({ score, doubt }: Checked, claimed: Score): boolean {
  // Taking a large doubt from a large total rounds, which must not narrow the range.
  const nearest = (claim: number, most: number, less: number): number =>
    Math.min(most, Math.max(claim, most - less * (1 + 1e-11)));
  const excess = score.excess.map((most, kind) =>
    nearest(claimed.excess[kind], most, LIMIT_KINDS[kind] === 'rule' ? doubt.rule : 0),
  );
  return scoresAgree({ excess, cost: nearest(claimed.cost, score.cost, doubt.cost) }, claimed);
}

function checkTasks(
  audit: Audit,
  { loads, levels, order, upkeep }: Floor,
  batch: Batch,
  placements: Placements,
  formers: ReadonlyMap<string, Former> | undefined,
): void {
  let holds = false;
  for (let index = 0; index < placements.length; index++) {
    const placement = placements[index];
    if (!placement) continue;
    const task = batch.tasks[index];
    const { started } = task;
    const option = task.options[placement.option];
    if (started) {
      checkStarted(audit, batch, index, started, placement);
      order.addStarted(option, placement);
    } else {
      checkTimes(audit, batch, index, option, placement);
      checkWaits(audit, batch, placements, index, option);
      scoreStart(audit, task, option, placement.start, formers?.get(task.id));
      if (option.duration > 0) order.addPlanned(batch, index, option, placement);
    }
    if (heldBy(option) !== undefined) holds = true;
    else if (placement.freed !== placement.end)
      audit.taskFault(batch, index, 'holds nothing, but is freed after its end');
    if (option.duration > 0) loads.addTask(option, placement, !started);
    if (placement.upkeep) upkeep.push(...placement.upkeep);
    levels.addTask(option, placement, started);
  }
  if (holds) scoreHolds(audit, batch, placements);
}

/** Prices when a batch begins and ends. Returns its last end. */
function scoreSpan(audit: Audit, batch: Batch, placements: Placements): number {
  const { tasks, due, weight = 1, earlyWeight = 0, flowWeight = 0, deadline } = batch;
  let firstStart = Infinity;
  let lastEnd = -Infinity;
  let lastEndToCome = -Infinity;
  for (let index = 0; index < placements.length; index++) {
    const end = placements[index]?.end ?? -Infinity;
    firstStart = Math.min(firstStart, placements[index]?.start ?? firstStart);
    lastEnd = Math.max(lastEnd, end);
    if (deadline !== undefined && !tasks[index].started?.done) lastEndToCome = Math.max(lastEndToCome, end);
  }
  if (due !== undefined && lastEnd > due) audit.cost += weight * (lastEnd - due);
  if (firstStart < Infinity)
    audit.cost += earlyWeight * Math.max(0, (due ?? lastEnd) - lastEnd) + flowWeight * (lastEnd - firstStart);
  if (deadline !== undefined) audit.exceed('deadline', lastEndToCome - deadline);
  return lastEnd;
}
