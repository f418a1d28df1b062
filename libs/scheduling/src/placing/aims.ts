import { isFrozen } from '../cost/batch';
import type { Board } from '../board/board';
import { FAR } from '../board/calendar';
import { restKey } from '../board/journal';
import { Aim, type LiveBatch, type LiveTask } from '../board/live';

/** Further apart than any two times. */
const CLASS = 2 ** 32;

/** The precedence of a gang, in the order in which limits give way. */
export const Precedence = { Rushed: -4 * CLASS, Awaited: -3 * CLASS, Pinned: -2 * CLASS, Frozen: -CLASS } as const;

/** Gives each gang of a batch its precedence, which passes to all that it follows. */
export function rank(board: Board, { gangs }: LiveBatch): void {
  for (let index = gangs.length - 1; index >= 0; index--) {
    const gang = gangs[index];
    let precedence = 0;
    for (const follower of gang.after) precedence = Math.min(precedence, follower.precedence);
    for (const task of gang.members) precedence = Math.min(precedence, precedenceOf(board, task));
    gang.precedence = precedence;
    restKey(gang);
  }
}

function precedenceOf(board: Board, task: LiveTask): number {
  const { pin, startBy } = task.task;
  for (const earlier of task.before) {
    if (earlier.started && (earlier.way.vessel || task.way.maxWait < FAR)) return Precedence.Awaited;
  }
  if (startBy !== undefined && startBy < board.now + 8 * board.usualDuration) return Precedence.Awaited;
  if (pin?.start !== undefined) return Precedence.Pinned;
  return task.former && isFrozen(board.problem, task.former) ? Precedence.Frozen : 0;
}

/** The time before which a task does not look for room. */
export function floorOf({ problem }: Board, task: LiveTask, aim: Aim, reach: number): number {
  const { former, start } = task;
  if (task.startFrom > -FAR) return task.startFrom;
  if (aim === Aim.Rush) return -FAR;
  const asked = task.task.pin?.start ?? (former && isFrozen(problem, former) ? former.start : undefined);
  if (asked !== undefined) return asked;
  if (aim !== Aim.Early && former && problem.changeWeight) return Math.min(start, former.start);
  if (start === FAR) return -FAR;
  return aim === Aim.Stay ? start : Math.max(-FAR, start - reach);
}

/** The least end at which a lifted task still counts in a period that would be worse off without it. */
export function neededFrom({ rulebook }: Board, task: LiveTask): number {
  let from = -FAR;
  for (const quota of rulebook.quotas) {
    const value = task.way.valueIn(quota.series);
    const ledger = value === undefined || task.end === FAR ? undefined : quota.ledgerAt(task.end);
    if (!ledger) continue;
    const { cost, excess } = ledger.priceWith(undefined, false);
    if (cost === 0 && excess === 0) continue;
    const withIt = ledger.priceWith(value, false);
    if (withIt.excess < excess || (withIt.excess === excess && withIt.cost < cost))
      from = Math.max(from, ledger.from + 1);
  }
  return from;
}

/** When the clock, the release and the booked tasks before it let a task start, with a wait of `minWait`. */
export function readyAt({ now }: Board, task: LiveTask, minWait: number): number {
  let ready = Math.max(now, task.release);
  for (const { booked, end } of task.before) if (booked && end + minWait > ready) ready = end + minWait;
  for (const { other, length } of task.lagsIn)
    if (other.booked && other.start + length > ready) ready = other.start + length;
  return ready;
}
