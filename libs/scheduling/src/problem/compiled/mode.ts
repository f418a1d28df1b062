import { endWithPauses, FAR, firstStretch, startWithPauses } from '../calendar';
import { amountFor, isGradual } from '../flows';
import type { Calendar, Option } from '../problem';
import type { Demand } from './changeover-table';
import type { Equipment } from './equipment';

/** A draw, which is negative, or a fill. An option that is gradual or of no length has only their sum for each tank. */
export interface Transfer {
  readonly tank: number;
  readonly amount: number;
  /** What it moves the level by, once the same task's draw is counted. */
  readonly net: number;
}

/** An option, compiled for timing. */
export class Mode {
  readonly duration: number;
  readonly minWait: number;
  readonly maxWait: number;
  /** -1 where it waits for the ends of the tasks that it follows. */
  readonly startsAfter: number;
  /** The resources of capacity 1 that it uses, and its family's number on each. */
  readonly machines: readonly number[];
  readonly families: readonly number[];
  /** The first of those, or -1. */
  readonly machine: number;
  readonly family: number;
  /** The machine that it holds, or -1. */
  readonly vessel: number;
  readonly demands: readonly Demand[];
  readonly calendar: Calendar | undefined;
  readonly pauses: boolean;
  readonly transfers: readonly Transfer[];
  readonly isGradual: boolean;
  readonly values: readonly (number | undefined)[];
  /** It needs one machine and nothing else. */
  readonly isPlain: boolean;
  /** It needs one machine or one profile, and nothing else. */
  readonly isSimple: boolean;
  /** The modes of its task, itself included, that no rule or tank can tell from it. Timing may choose among them. */
  alternatives: readonly Mode[] = NONE;
  /** They differ only in their machine and duration. */
  hasLikeAlternatives = true;
  /** Equal for modes that wait for the same equipment. */
  queue = 0;

  /** `index` is that of the option, or -1 for a task that is left out. */
  constructor(
    readonly option: Option,
    readonly index: number,
    equipment?: Equipment,
  ) {
    const { duration, holds = -1, family } = option;
    const uses = duration > 0 ? option.uses.filter(({ units }) => units > 0) : NONE;
    this.duration = duration;
    this.minWait = option.minWait ?? 0;
    this.maxWait = option.maxWait ?? FAR;
    this.startsAfter = option.startsAfter ?? -1;
    this.machines = uses.map(({ resource }) => resource).filter((resource) => equipment?.capacityOf(resource) === 1);
    this.families = this.machines.map((machine) => equipment?.changeovers[machine]?.numberOf(family) ?? 0);
    this.machine = this.machines.at(0) ?? -1;
    this.family = this.families.at(0) ?? 0;
    this.vessel = this.machines.includes(holds) ? holds : -1;
    this.demands = equipment?.demandsOf(uses) ?? NONE;
    this.calendar = duration > 0 ? equipment?.calendarOf(option.calendar) : undefined;
    this.pauses = this.calendar !== undefined && option.pausable === true;
    this.transfers = option.draws || option.fills ? transfersOf(option) : NONE;
    this.isGradual = isGradual(option);
    this.values = option.values ?? NONE;
    this.isSimple =
      this.machines.length + this.demands.length <= 1 &&
      this.transfers.length === 0 &&
      this.calendar === undefined &&
      this.demands.at(0)?.calendar === undefined &&
      equipment?.upkeep[this.machine] === undefined &&
      !equipment?.changeovers[this.machine]?.hasCrews;
    this.isPlain = this.isSimple && this.machine >= 0;
  }

  valueIn(series: number): number | undefined {
    return series < this.values.length ? this.values[series] : undefined;
  }

  /** The first start from `time` on that the calendar allows. */
  firstStart(time: number): number {
    return this.calendar ? firstStretch(this.calendar, time, this.pauses ? 1 : this.duration) : time;
  }

  endFrom(start: number): number {
    return this.pauses && this.calendar ? endWithPauses(this.calendar, start, this.duration) : start + this.duration;
  }

  /** No earlier start ends at `end` or later. */
  startFor(end: number): number {
    return this.pauses && this.calendar ? startWithPauses(this.calendar, end, this.duration) : end - this.duration;
  }
}

const NONE: readonly never[] = [];

/** The mode of a task on a route that is not taken. */
export const ABSENT = new Mode({ duration: 0, uses: [] }, -1);

function transfersOf({ draws = [], fills = [], duration, gradual }: Option): Transfer[] {
  const tanks = [...new Set([...draws, ...fills].map(({ tank }) => tank))];
  return tanks
    .flatMap((tank) => {
      const [drawn, filled] = [amountFor(tank, draws), amountFor(tank, fills)];
      const net = filled - drawn;
      if (duration === 0 || gradual) return [{ tank, amount: net, net }];
      return [
        { tank, amount: -drawn, net: -drawn },
        { tank, amount: filled, net: Math.max(0, net) },
      ];
    })
    .filter(({ amount }) => amount !== 0);
}
