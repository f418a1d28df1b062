import { stretchesBetween } from './calendar';
import type { Option, Outage, Problem, Use } from './problem';

/** When a use that lasts from one instant to another has its units. */
export function takenBy({ calendars }: Problem, { units, calendar }: Use, from: number, to: number): Outage[] {
  if (calendar === undefined) return [{ from, to, units }];
  const stretches = stretchesBetween(calendars?.[calendar], from, to);
  return stretches.flatMap((begin, at) => (at % 2 === 0 ? { from: begin, to: stretches[at + 1], units } : []));
}

/** Whether a task that is done this way has a place in a machine's running order. */
export function runsOn({ duration, uses }: Option, machine: number): boolean {
  for (let at = 0; duration > 0 && at < uses.length; at++)
    if (uses[at].resource === machine && uses[at].units > 0) return true;
  return false;
}
