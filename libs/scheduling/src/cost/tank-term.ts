import type { Compiled } from '../problem/compiled/compiled';
import type { Mode } from '../problem/compiled/mode';
import type { Tank } from '../problem/problem';
import { knownFlows } from '../timing/tanks';
import type { Times } from '../timing/times';
import type { Term } from './term';
import { KIND } from './totals';

/** A task's draw or fill, or with no task one that is known. */
interface Flow {
  readonly task: number;
  readonly isFill: boolean;
  mode: Mode | undefined;
  time: number;
  amount: number;
}

/** How far one tank runs dry and over. */
export class TankTerm implements Term {
  readonly kind = KIND.tank;
  readonly tasks: number[] = [];
  readonly cost = 0;
  excess = 0;
  spread = 0;
  private readonly tank: Tank;
  /** In the order of time, as of the last pricing. */
  private readonly flows: Flow[];

  constructor(
    private readonly compiled: Compiled,
    private readonly times: Times,
    private readonly index: number,
  ) {
    const { problem, modeSets } = compiled;
    this.tank = problem.tanks?.[index] as Tank;
    this.flows = knownFlows(problem, index).map(({ at, amount }) => flowOf(-1, false, at, amount));
    modeSets.forEach(({ hasTransfers, modes }, task) => {
      if (!hasTransfers) return;
      const sides = [false, true].filter((isFill) => modes.some((mode) => this.amountIn(mode, isFill) !== 0));
      for (const isFill of sides) this.flows.push(flowOf(task, isFill, 0, 0));
      if (sides.length > 0) this.tasks.push(task);
    });
  }

  notice(): boolean {
    return true;
  }

  price(): number {
    const { flows } = this;
    const { capacity } = this.tank;
    this.sort();
    let { level } = this.tank;
    let [over, under, change, area] = [0, 0, 0, 0];
    for (let at = 0; at < flows.length; at++) {
      change += flows[at].amount;
      const next = at + 1 < flows.length ? flows[at + 1].time : flows[at].time + this.compiled.usualDuration;
      if (next === flows[at].time) continue;
      level += change;
      if (change > 0) over = Math.max(over, level - capacity);
      if (change < 0) under = Math.max(under, -level);
      if (change !== 0 && (level < 0 || level > capacity))
        area += Math.min(next - flows[at].time, this.compiled.usualDuration);
      change = 0;
    }
    this.excess = over + under;
    this.spread = this.excess > 0 ? area : 0;
    return 8 * flows.length;
  }

  /** Few flows move at a time, so each is usually near its place. */
  private sort(): void {
    const { flows, times } = this;
    let shifts = 0;
    for (let at = 0; at < flows.length; at++) {
      const flow = flows[at];
      const { task } = flow;
      if (task >= 0) {
        flow.time = Math.max(this.compiled.problem.now, flow.isFill ? times.end[task] : times.start[task]);
        if (flow.mode !== times.mode[task]) flow.amount = this.amountIn((flow.mode = times.mode[task]), flow.isFill);
      }
      let place = at;
      for (; place > 0 && flows[place - 1].time > flow.time && shifts < 16 * flows.length; place--, shifts++)
        flows[place] = flows[place - 1];
      flows[place] = flow;
    }
    if (shifts >= 16 * flows.length) flows.sort((a, b) => a.time - b.time);
  }

  private amountIn({ transfers }: Mode, isFill: boolean): number {
    return transfers.find(({ tank, amount }) => tank === this.index && amount > 0 === isFill)?.amount ?? 0;
  }
}

function flowOf(task: number, isFill: boolean, time: number, amount: number): Flow {
  return { task, isFill, mode: undefined, time, amount };
}
