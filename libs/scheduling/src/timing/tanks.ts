import type { Compiled } from '../problem/compiled/compiled';
import type { Mode, Transfer } from '../problem/compiled/mode';
import type { ModeSet } from '../problem/compiled/mode-sets';
import { flowAt, type TankFlow } from '../problem/flows';
import type { Delays } from './delays';
import { NO_BREAKS, Reserve } from './reserve';
import type { Timetable } from './timetable';

/** Makes tasks wait until a tank has the material or the room for them. */
export class Tanks {
  /** For each tank its stock and then its room, where the tasks could use that up. */
  private readonly reserves: readonly (Reserve | undefined)[];
  private readonly capacities: readonly number[];

  constructor(
    compiled: Compiled,
    private readonly timetable: Timetable,
    private readonly delays: Delays,
  ) {
    const { tanks = [] } = compiled.problem;
    const counts = new Map<ModeSet, number>();
    for (const set of tanks.length > 0 ? compiled.modeSets : [])
      if (set.hasTransfers) counts.set(set, (counts.get(set) ?? 0) + 1);
    this.reserves = tanks.flatMap((_, tank) => [1, -1].map((sign) => reserveOf(compiled, counts, tank, sign)));
    this.capacities = tanks.map(({ capacity }) => capacity);
  }

  /** Whether any schedule could take a tank outside its limits. */
  mayBind(tank: number): boolean {
    return (this.reserves[2 * tank] ?? this.reserves[2 * tank + 1]) !== undefined;
  }

  clear(): void {
    for (const reserve of this.reserves) reserve?.clear();
  }

  /** `start`, or the next start worth trying. A transfer that a later task of the list may supply delays nothing yet. */
  earliest(mode: Mode, start: number, end: number): number {
    for (const transfer of mode.transfers) {
      const reserve = this.takenBy(transfer);
      const amount = Math.abs(transfer.net);
      if (!reserve || amount === 0 || (reserve.level < amount && !reserve.isOverdrawn)) continue;
      const first = firstStart(reserve, mode, transfer, amount, start, end);
      if (first > start) return first;
    }
    return start;
  }

  /** A tank that has too little for the mode until other tasks are booked, or -1. More than it holds must flow through it. */
  lacking({ transfers, isGradual }: Mode): number {
    const lacks = (transfer: Transfer): boolean => {
      const amount = Math.abs(transfer.net);
      const flowsThrough = isGradual && amount > this.capacities[transfer.tank];
      return amount > (this.takenBy(transfer)?.level ?? amount) && !flowsThrough;
    };
    return transfers.find(lacks)?.tank ?? -1;
  }

  book(task: number, mode: Mode, start: number, end: number, modeOf: readonly Mode[]): void {
    for (const transfer of mode.transfers) {
      const flow = flowOf(mode, transfer, start, end);
      const taken = this.takenBy(transfer);
      if (taken) {
        this.timetable.note(taken);
        if (taken.level < Math.abs(transfer.amount)) taken.enqueue({ task, start, end, transfer });
        else taken.add(flow);
      }
      const given = this.reserves[2 * transfer.tank + (transfer.amount > 0 ? 0 : 1)];
      if (given) this.addAndServe(given, flow, modeOf);
    }
  }

  private takenBy({ tank, amount }: Transfer): Reserve | undefined {
    return this.reserves[2 * tank + (amount > 0 ? 1 : 0)];
  }

  private addAndServe(reserve: Reserve, flow: TankFlow, modeOf: readonly Mode[]): void {
    reserve.add(flow);
    this.timetable.note(reserve);
    for (let pending; (pending = reserve.firstPending);) {
      const { task, transfer, start, end } = pending;
      const amount = Math.abs(transfer.amount);
      if (reserve.level < amount) return;
      const first = firstStart(reserve, modeOf[task], transfer, amount, start, end);
      if (first > start && this.delays.ask(task, first)) return;
      reserve.dequeue();
      reserve.add(flowOf(modeOf[task], transfer, start, end));
      this.timetable.note(reserve);
      this.timetable.note(reserve);
    }
  }
}

function flowOf({ isGradual, pauses, calendar }: Mode, { amount }: Transfer, start: number, end: number): TankFlow {
  if (!isGradual) return flowAt(amount > 0 ? end : start, amount);
  return { from: start, to: end, amount, calendar: pauses ? calendar : undefined, batch: undefined };
}

function firstStart(
  reserve: Reserve,
  mode: Mode,
  transfer: Transfer,
  amount: number,
  start: number,
  end: number,
): number {
  if (mode.isGradual)
    return reserve.firstStart(start, amount, mode.duration, (mode.pauses && mode.calendar) || NO_BREAKS);
  if (transfer.amount < 0) return reserve.firstTime(start, amount);
  const first = reserve.firstTime(end, amount);
  return first > end ? Math.max(start + 1, mode.startFor(first)) : start;
}

/** `counts` says how many tasks have each set of modes. */
function reserveOf(
  compiled: Compiled,
  counts: ReadonlyMap<ModeSet, number>,
  tank: number,
  sign: number,
): Reserve | undefined {
  const { capacity, level } = compiled.problem.tanks?.[tank] ?? { capacity: 0, level: 0 };
  const known = compiled.knownFlows(tank);
  const first = sign > 0 ? level : capacity - level;
  let lowest = known.reduce((sum, { amount }) => sum + Math.min(0, sign * amount), first);
  let last = known.reduce((sum, { amount }) => sum + sign * amount, first);
  for (const [{ modes }, count] of counts) {
    const amounts = modes.map(({ transfers }) =>
      transfers.map((each) => (each.tank === tank ? sign * each.amount : 0)),
    );
    lowest += count * Math.min(0, ...amounts.flat());
    last += count * Math.max(...amounts.map((all) => all.reduce((sum, amount) => sum + amount, 0)));
  }
  return lowest < 0 ? new Reserve(sign, first, known, last < 0) : undefined;
}
