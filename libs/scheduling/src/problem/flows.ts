import { workBetween } from './calendar';
import type { Batch, Calendar, Flow, Option, Problem, Started } from './problem';

/** What goes into a tank, or out of it: at one instant, or evenly over the working time from `from` to `to`. */
export interface TankFlow {
  from: number;
  to: number;
  amount: number;
  calendar: Calendar | undefined;
  /** A delivery has none. */
  batch: string | undefined;
}

export function flowAt(time: number, amount: number, batch?: string): TankFlow {
  return { from: time, to: time, amount, calendar: undefined, batch };
}

export function amountFor(tank: number, flows: readonly Flow[] | undefined): number {
  let sum = 0;
  for (let at = 0; flows && at < flows.length; at++) if (flows[at].tank === tank) sum += flows[at].amount;
  return sum;
}

export function isGradual({ gradual, duration }: Option): boolean {
  return gradual === true && duration > 0;
}

/** The calendar whose breaks an option pauses for, if any. */
export function pausesFor({ calendars }: Problem, { pausable, calendar }: Option): Calendar | undefined {
  return pausable && calendar !== undefined ? calendars?.[calendar] : undefined;
}

/** The draw and the fill of an option that runs from `start` to `end`. */
export function flowsOfOption(
  problem: Problem,
  tank: number,
  option: Option,
  start: number,
  end: number,
  batch?: string,
): TankFlow[] {
  const amounts = [-amountFor(tank, option.draws), amountFor(tank, option.fills)].filter((amount) => amount !== 0);
  return amounts.map((amount) =>
    isGradual(option)
      ? { from: start, to: end, amount, calendar: pausesFor(problem, option), batch }
      : flowAt(amount < 0 ? start : end, amount, batch),
  );
}

/** A tank's deliveries, and what the running tasks of `batches` have still to draw and fill. */
export function knownFlows(problem: Problem, tank: number, batches: readonly Batch[] = problem.batches): TankFlow[] {
  const { tanks = [], now } = problem;
  const flows = (tanks[tank].deliveries ?? []).map(({ at, amount }) => flowAt(Math.max(at, now), amount));
  for (const { id, tasks } of batches) {
    for (const { started, options } of tasks)
      if (started && !started.done) flows.push(...flowsLeft(problem, tank, options[0], started, id));
  }
  return flows.filter(({ amount }) => amount !== 0).sort((a, b) => a.from - b.from);
}

function flowsLeft(
  problem: Problem,
  tank: number,
  option: Option,
  { start, end, flowsFrom = start }: Started,
  batch: string,
): TankFlow[] {
  return isGradual(option) && workBetween(pausesFor(problem, option), flowsFrom, end) > 0
    ? flowsOfOption(problem, tank, option, flowsFrom, end, batch)
    : [flowAt(end, amountFor(tank, option.fills), batch)];
}
