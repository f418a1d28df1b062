import { WRONG_MACHINE } from '../problem/limits';
import type { Option, Pin, Task } from '../problem/problem';
import type { Former } from '../problem/schedule';
import type { Audit } from './audit';

/** Prices how far a task that has not started lies from where it was asked to be, and from where it was. */
export function scoreStart(audit: Audit, task: Task, option: Option, start: number, former: Former | undefined): void {
  if (task.startBy !== undefined) audit.exceed('maxWait', start - task.startBy);
  if (task.pin) audit.exceed('pin', distanceFrom(task.pin, option, start));
  if (!former) return;
  const { now, freeze = 0, changeWeight = 0 } = audit.problem;
  const sameMode = former.option === undefined || task.options[former.option] === option;
  const onlySooner = start < former.start && option.machine === former.machine && sameMode;
  if (!onlySooner) audit.cost += changeWeight * Math.abs(start - former.start);
  if (freeze > 0 && former.start < now + freeze) audit.exceed('freeze', distanceFrom(former, option, start));
}

function distanceFrom(wanted: Pin, option: Option, start: number): number {
  const elsewhere = wanted.machine !== undefined && wanted.machine !== option.machine;
  return Math.abs(start - (wanted.start ?? start)) + (elsewhere ? WRONG_MACHINE : 0);
}
