import { atLeast, type Engine, type Lit, Part, TRUE } from '@panfloor/constraints';
import type { Batch, Task } from '../../problem/problem';
import { Choice } from '../choice';
import type { Resources } from './resources';
import { hasOnlyGrown, OpenLimits } from './limits';
import { addLags, addPrecedences, type Nodes } from '../precedences';
import { survivorsIn } from './survivors';
import { TaskNode } from '../task-node';

/** One batch in the model. A change keeps every node of which the root is still true, and replaces the others. */
export class BatchModel {
  nodes: Nodes = [];
  /** Up to this time the clock changes nothing here: no task runs, and none could start sooner. */
  quietUntil = -Infinity;
  readonly limits: OpenLimits;
  private readonly routes: Part;

  constructor(
    private readonly engine: Engine,
    private readonly resources: Resources,
    public batch: Batch,
    now: number,
  ) {
    this.limits = new OpenLimits(engine);
    this.routes = new Part(engine);
    this.build([], now, true);
  }

  update(batch: Batch, now: number): void {
    const survivors = survivorsIn(batch, this.batch, this.nodes, now);
    const kept = new Set(survivors);
    const retired = this.nodes.filter((node): node is TaskNode => node !== undefined && !kept.has(node));
    const keepsLimits =
      retired.length === 0 && hasOnlyGrown(this.batch, batch) && !this.gainsFollowers(batch, survivors);
    if (!keepsLimits) this.limits.lift();
    for (const node of retired) node.retire();
    this.routes.remove();
    this.batch = batch;
    this.quietUntil = -Infinity;
    this.build(survivors, now, !keepsLimits);
  }

  retire(): void {
    this.limits.lift();
    for (const node of this.nodes) node?.retire();
    this.routes.remove();
  }

  private build(survivors: Nodes, now: number, coversAll: boolean): void {
    const { engine, batch } = this;
    const presenceOf = this.chooseRoutes();
    const added: TaskNode[] = [];
    const nodes = batch.tasks.map((task, index) => {
      if (task.started) return undefined;
      const earliest = Math.max(now, task.release ?? now);
      const survivor = survivors[index];
      if (survivor) this.revise(survivor, task, earliest);
      const node = survivor ?? new TaskNode(engine, task, earliest, presenceOf(task));
      if (!survivor) this.resources.add(node);
      if (!survivor || coversAll) added.push(node);
      return node;
    });
    this.nodes = nodes;
    addPrecedences(engine, batch, nodes);
    addLags(engine, batch, nodes);
    this.limits.cover(batch, nodes, added);
  }

  private revise(node: TaskNode, task: Task, earliest: number): void {
    if (!task.expected) this.engine.addClause([node.comes]);
    this.engine.addClause([atLeast(node.start, earliest)]);
    node.task = task;
  }

  /** Whether a new task follows an old one that holds its vessel, whose limit then says more than it did. */
  private gainsFollowers({ tasks }: Batch, survivors: Nodes): boolean {
    const isNew = (task: Task, index: number): boolean => !task.started && !survivors[index];
    const isGuarded = (index: number): boolean => survivors[index]?.freed !== undefined;
    return tasks.some((task, index) => isNew(task, index) && task.after.some(isGuarded));
  }

  private chooseRoutes(): (task: Task) => Lit {
    const choices = new Map<number, Choice<number>>();
    return ({ branch }) => {
      if (!branch) return TRUE;
      let choice = choices.get(branch.choice);
      if (!choice) {
        const routes = this.batch.tasks.flatMap((task) =>
          task.branch?.choice === branch.choice ? [task.branch.route] : [],
        );
        choices.set(branch.choice, (choice = new Choice(this.engine, this.routes, [...new Set(routes)], TRUE)));
      }
      return choice.where((route) => route === branch.route);
    };
  }
}
