import type { Random } from '../../primitives/random';
import { FAR } from '../../problem/calendar';
import { ABSENT } from '../../problem/compiled/mode';
import { bindingDate } from '../../problem/dates';
import type { Candidate } from '../../repair/candidate';
import type { WorkingSolution } from '../../repair/working-solution';
import type { Solution } from '../../timing/times';
import { Cooling } from '../cooling';
import type { Method } from '../method';
import { BatchInsertion } from './batch-insertion';
import { BlockingGraph } from './blocking-graph';

/** Temperatures, as shares of what it costs to delay a batch by a usual task. */
const HOT = 0.5;
const WARM = 0.25;
const COLD = 0.1;
/** The chance that one more batch is taken out, and that it is one which ran at about the same time. */
const ONE_MORE = 0.45;
const NEAR = 0.7;
/** In usual tasks. */
const NOISE = 0.03;
/**
 * How far past what would be kept a path may go, in usual tasks. Insertion overrates some paths, and where batches are
 * late one may pay for delaying another.
 */
const OVERSHOOT = { onTime: 0.5, late: 3 };

/** Takes a few batches out and puts them back one by one (Ruiz and Stützle 2008). Held machines allow no smaller move. */
export class IteratedGreedy implements Method {
  private readonly graph: BlockingGraph;
  private readonly insertion: BatchInsertion;
  /** The batches that have tasks to plan. */
  private readonly batches: number[];
  /** The solution that moves start from, its lines, its cost and its last end. */
  private kept: Solution & { lines: number[][]; cost: number; lastEnd: number };
  private leastCost = Infinity;
  private readonly cooling = new Cooling(COLD);

  constructor(
    private readonly working: WorkingSolution,
    private readonly random: Random,
    public best: Candidate,
  ) {
    const { problem, firstTask, modeSets } = working.compiled;
    this.graph = new BlockingGraph(
      working,
      best.mode.map((mode, task) => (best.start[task] === FAR ? modeSets[task].quickest : mode)),
    );
    this.insertion = new BatchInsertion(this.graph, random);
    this.batches = [...problem.batches.keys()].filter((batch) => firstTask[batch + 1] > firstTask[batch]);
    this.kept = this.snapshot();
  }

  begin(from: Candidate, polishes: boolean): void {
    const { graph, working } = this;
    const { batchOf, firstTask } = working.compiled;
    const tasks = [...from.start.keys()];
    for (const task of tasks)
      if (graph.mode[task].alternatives.includes(from.mode[task])) graph.mode[task] = from.mode[task];
    graph.isIn.fill(1);
    // A batch that forks is a chain here, and so may not fit the given orders. Whole batches in turn always do.
    for (const startOf of [
      (task: number): number => from.start[task],
      (task: number): number => from.start[firstTask[batchOf[task]]],
    ]) {
      for (const line of graph.lines) line.length = 0;
      for (const task of tasks.sort((a, b) => startOf(a) - startOf(b) || a - b))
        graph.lines[graph.mode[task].machine]?.push(task);
      if (graph.time()) break;
    }
    this.kept = this.snapshot();
    this.cooling.begin(polishes ? WARM : HOT);
  }

  run(effort: number, left: number): void {
    const { graph, working, random } = this;
    const temperature = working.compiled.usualDuration * this.cooling.over(effort, left);
    let found: Solution | undefined;
    for (graph.effort = 0; graph.effort < effort;) {
      const allowance = -temperature * Math.log(1 - random.fraction());
      if (this.rebuild(allowance) && this.cost() <= this.kept.cost + allowance * working.cost.hedge.urgency) {
        this.kept = this.snapshot();
        if (this.kept.cost < this.leastCost) [found, this.leastCost] = [this.kept, this.kept.cost];
      } else this.restore();
    }
    working.timing.spend(graph.effort);
    if (!found) return;
    working.load(found, working.price(found).copy());
    this.best = working.better(this.best);
  }

  private rebuild(allowance: number): boolean {
    const { graph, random, kept, batches } = this;
    const { firstTask, usualDuration, problem } = graph.compiled;
    const first = random.pick(batches);
    const distance = (batch: number): number => Math.abs(kept.start[firstTask[batch]] - kept.start[firstTask[first]]);
    const taken = new Set([first]);
    for (let count = random.geometric(ONE_MORE) - Number(random.chance(0.3)); count > 0; count--) {
      let other = random.pick(batches);
      for (let draws = random.chance(NEAR) ? batches.length >> 2 : 0; draws > 0; draws--) {
        const rival = random.pick(batches);
        if (!taken.has(rival) && (taken.has(other) || distance(rival) < distance(other))) other = rival;
      }
      taken.add(other);
    }
    for (const batch of taken) graph.remove(batch);
    const isLate = kept.cost > problem.makespanWeight * (kept.lastEnd - problem.now);
    const most = Math.min(
      FAR - 1,
      kept.lastEnd + allowance + usualDuration * (isLate ? OVERSHOOT.late : OVERSHOOT.onTime),
    );
    let left = taken.size;
    for (const batch of taken) {
      if (!graph.time()) return false;
      graph.trace();
      if (!this.insertion.insert(batch, most | 0, --left > 0 ? NOISE * usualDuration : 0)) return false;
    }
    return graph.time();
  }

  private endOf(batch: number): number {
    const last = this.graph.compiled.firstTask[batch + 1] - 1;
    return this.graph.head[last] + this.graph.mode[last].duration;
  }

  private cost(): number {
    const { now, batches, makespanWeight } = this.graph.compiled.problem;
    let [cost, lastEnd] = [0, now];
    for (const batch of this.batches) {
      const { due = FAR, weight = 1, deadline = FAR } = batches[batch];
      const end = this.endOf(batch);
      cost += weight * Math.max(0, end - due) + this.working.cost.hedge.deadlineRate * Math.max(0, end - deadline);
      lastEnd = Math.max(lastEnd, end);
    }
    return cost + makespanWeight * (lastEnd - now);
  }

  private snapshot(): typeof this.kept {
    const { graph } = this;
    const { batches } = graph.compiled.problem;
    const lastEnd = this.batches.reduce((last, batch) => Math.max(last, this.endOf(batch)), 0);
    for (const batch of this.batches)
      graph.lead[batch] = Math.max(0, lastEnd - Math.max(this.endOf(batch), bindingDate(batches[batch])));
    const start = graph.head.map((time, task) => (graph.mode[task] === ABSENT ? -FAR : time));
    const end = start.map((time, task) => time + graph.mode[task].duration);
    graph.effort += 20 * start.length;
    return {
      start,
      end,
      mode: [...graph.mode],
      lines: graph.lines.map((line) => [...line]),
      cost: this.cost(),
      lastEnd,
    };
  }

  private restore(): void {
    const { graph, kept } = this;
    kept.lines.forEach((line, machine) => (graph.lines[machine] = line.slice()));
    for (let task = 0; task < kept.mode.length; task++) graph.mode[task] = kept.mode[task];
    graph.isIn.fill(1);
    graph.effort += 5 * kept.mode.length;
  }
}
