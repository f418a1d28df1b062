import { type Lit, not, Part } from '@panfloor/constraints';
import type { OpenModel } from '../../model/open/open-model';
import { type Activity, unitsOf } from '../../model/open/resource-model';
import type { TaskNode } from '../../model/task-node';
import type { Placement, Schedule } from '../../problem/schedule';
import type { Random } from '../../primitives/random';
import { type Booking, chainsOf } from './chains';

/** Most of a schedule, kept by its choices and its order on each resource but not by its times. */
export interface Neighbourhood {
  readonly assumptions: readonly Lit[];
  /** The work that it is worth. */
  readonly work: number;
  /** Says whether search got to the end of it. */
  close(wasExhausted: boolean): void;
}

interface Placed {
  readonly node: TaskNode;
  readonly placement: Placement;
  /** The index of its batch. */
  readonly batch: number;
  readonly isLate: boolean;
}

/** A way to choose what is set free, round a moment: the tasks with the least keys. */
type Ranking = (
  distanceOf: (task: Placed) => number,
  tasks: readonly Placed[],
  random: Random,
) => (task: Placed) => number;

const middleOf = ({ placement: { start, end } }: Placed): number => (start + end) / 2;

const RANKINGS: readonly Ranking[] = [
  // A stretch of time.
  (distanceOf) => distanceOf,
  // Any tasks, though more of them nearby.
  (distanceOf, _, random) => (task) => (1 + distanceOf(task)) * random.fraction() ** 2,
  // Whole batches, or in a single one any tasks.
  (distanceOf, tasks, random) => {
    if (tasks[0].batch === tasks.at(-1)?.batch) return () => random.fraction();
    const nearest: number[] = [];
    for (const task of tasks) nearest[task.batch] = Math.min(nearest[task.batch] ?? Infinity, distanceOf(task));
    const keys = nearest.map((distance) => (1 + distance) * random.fraction());
    return ({ batch }) => keys[batch];
  },
];

const FIRST_SIZE = 40;
/** Where search cannot get to the end of so few tasks, the work goes into those that are kept, and a visit needs more. */
const LEAST_SIZE = 25;
const LEAST_WORK = 30_000;
const GROWTH = 1.1;
/** How often a neighbourhood centres on a batch that is late. */
const FOCUS = 0.6;

/** Draws neighbourhoods of the best schedule. Each kind grows while search exhausts it, and shrinks while it does not. */
export class Neighbourhoods {
  private readonly sizes = RANKINGS.map(() => FIRST_SIZE);
  private work = LEAST_WORK;

  constructor(
    private readonly model: OpenModel,
    private readonly random: Random,
  ) {}

  /** Nothing if it would set every task free. */
  draw(schedule: Schedule): Neighbourhood | undefined {
    const { model, random, sizes } = this;
    const { engine } = model;
    const kind = random.below(RANKINGS.length);
    const tasks = this.placedIn(schedule);
    if (sizes[kind] >= tasks.length) {
      sizes[kind] = Math.max(1, sizes[kind] / GROWTH);
      return undefined;
    }
    const late = tasks.filter(({ isLate }) => isLate);
    const centre = middleOf(random.pick(late.length > 0 && random.chance(FOCUS) ? late : tasks));
    const keyOf = RANKINGS[kind]((task) => Math.abs(middleOf(task) - centre), tasks, random);
    const ranked = tasks.map((task) => ({ task, key: keyOf(task) })).sort((a, b) => a.key - b.key);
    const kept = new Map(ranked.slice(Math.ceil(sizes[kind])).map(({ task }) => [task.node, task.placement]));
    const part = new Part(engine);
    const guard = part.extend(() => engine.newBool());
    this.keepOrders(kept, guard);
    const choices = [...kept].map(([{ options }, { option }]) => options.literals[option]);
    return {
      assumptions: [guard, ...choices],
      work: this.work,
      close: (wasExhausted) => {
        engine.addClause([not(guard)]);
        part.remove();
        if (wasExhausted) {
          sizes[kind] *= GROWTH;
          this.work = Math.max(LEAST_WORK, this.work / Math.sqrt(GROWTH));
        } else if (sizes[kind] > LEAST_SIZE) sizes[kind] /= GROWTH;
        else this.work *= GROWTH;
      },
    };
  }

  private placedIn(schedule: Schedule): Placed[] {
    return [...this.model.batches.values()].flatMap((member, batch) => {
      const { id, due = Infinity, deadline = Infinity } = member.batch;
      const placements = schedule.get(id) ?? [];
      const isLate = placements.some((placement) => placement && placement.end > Math.min(due, deadline));
      return member.nodes.flatMap((node, index) => {
        const placement = placements[index];
        return node && placement ? [{ node, placement, batch, isLate }] : [];
      });
    });
  }

  private keepOrders(kept: ReadonlyMap<TaskNode, Placement>, guard: Lit): void {
    const { engine, resources } = this.model;
    const pairs: [Activity, Activity][] = [];
    for (const { activities, index, resource } of resources.all) {
      const bookings = activities.flatMap((activity): Booking<Activity>[] => {
        const placement = kept.get(activity.node);
        const option = placement && activity.node.task.options[placement.option];
        if (!option || !activity.options.includes(option)) return [];
        const end = option.holds === index ? placement.freed : placement.end;
        return [{ item: activity, start: placement.start, end, units: unitsOf(option, index) }];
      });
      for (const pair of chainsOf(bookings, resource.capacity)) pairs.push(pair);
    }
    // In the order of time, one pass over them settles the earliest starts.
    const startOf = ({ node }: Activity): number => kept.get(node)?.start ?? 0;
    const added = new Set<string>();
    for (const [first, second] of pairs.sort((a, b) => startOf(a[1]) - startOf(b[1]))) {
      const key = `${first.end} ${first.endOffset} ${second.start}`;
      if (!added.has(key)) engine.addDifference(first.end, first.endOffset, second.start, guard);
      added.add(key);
    }
  }
}
