import type { Compiled } from '../problem/compiled/compiled';
import type { Mode } from '../problem/compiled/mode';
import { amountFor, flowAt, type TankFlow } from '../problem/flows';
import type { Option } from '../problem/problem';
import type { Times } from '../timing/times';
import { LevelSweep } from './tank';
import type { Term } from './term';
import { KIND } from './totals';

/** A task's draw or fill, or with no task one that is known. */
interface Flow extends TankFlow {
  readonly task: number;
  readonly isFill: boolean;
  mode: Mode | undefined;
}

/** How much is drawn short from one tank, and spills from it. */
export class TankTerm implements Term {
  readonly kind = KIND.tank;
  readonly tasks: number[] = [];
  readonly cost = 0;
  excess = 0;
  spread = 0;
  private readonly sweep: LevelSweep;
  /** In the order of time, as of the last pricing. */
  private readonly flows: Flow[];

  constructor(
    private readonly compiled: Compiled,
    private readonly times: Times,
    private readonly tank: number,
  ) {
    this.sweep = new LevelSweep(compiled.problem, tank);
    this.flows = compiled.knownFlows(tank).map((flow) => flowOf(-1, false, flow));
    for (let task = 0; task < compiled.size; task++) {
      const { draws, fills } = compiled.modeSets[task];
      const count = this.flows.length;
      if (draws.includes(tank)) this.flows.push(flowOf(task, false, NO_FLOW));
      if (fills.includes(tank)) this.flows.push(flowOf(task, true, NO_FLOW));
      if (this.flows.length > count) this.tasks.push(task);
    }
  }

  notice(): boolean {
    return true;
  }

  price(): number {
    this.sort();
    this.excess = this.sweep.run(this.flows);
    this.spread = this.sweep.faults * (this.compiled.usualDuration >> 1);
    return 16 * this.flows.length;
  }

  /** Few flows move at a time, so each is usually near its place. */
  private sort(): void {
    const { flows } = this;
    let shifts = 0;
    for (let at = 0; at < flows.length; at++) {
      const flow = flows[at];
      if (flow.task >= 0) this.follow(flow);
      let place = at;
      for (; place > 0 && flows[place - 1].from > flow.from && shifts < 16 * flows.length; place--, shifts++)
        flows[place] = flows[place - 1];
      flows[place] = flow;
    }
    if (shifts >= 16 * flows.length) flows.sort((a, b) => a.from - b.from);
  }

  private follow(flow: Flow): void {
    const { task, isFill } = flow;
    const { start, end } = this.times;
    const mode = this.times.mode[task];
    if (flow.mode !== mode) {
      flow.mode = mode;
      flow.amount = this.amountIn(mode.option, isFill);
      flow.calendar = mode.pauses ? mode.calendar : undefined;
    }
    flow.from = isFill && !mode.isGradual ? end[task] : start[task];
    flow.to = isFill || mode.isGradual ? end[task] : start[task];
  }

  private amountIn({ draws, fills }: Option, isFill: boolean): number {
    return isFill ? amountFor(this.tank, fills) : 0 - amountFor(this.tank, draws);
  }
}

const NO_FLOW = flowAt(0, 0);

function flowOf(task: number, isFill: boolean, { from, to, amount, calendar }: TankFlow): Flow {
  return { from, to, amount, calendar, batch: undefined, task, isFill, mode: undefined };
}
