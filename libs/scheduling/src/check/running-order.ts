import type { Batch, Option, Problem } from '../problem/problem';
import type { Placement } from '../problem/schedule';
import { heldBy } from './audit';
import { Timeline } from './timeline';

const turns = new Timeline();

/** The tasks that have not started, in the order in which they run, on the resources where that order matters. */
export class RunningOrder {
  /** When the task that started last on each resource frees it. */
  readonly freeFrom: number[];
  private readonly matters: boolean[];
  private readonly mattersAnywhere: boolean;
  private readonly options: Option[] = [];
  private readonly placements: Placement[] = [];
  private readonly batches: Batch[] = [];
  private readonly indexes: number[] = [];
  private order: Int32Array | undefined;

  constructor(private readonly problem: Problem) {
    this.freeFrom = problem.resources.map(({ last }) => last?.end ?? -Infinity);
    this.matters = problem.resources.map(({ changeovers, upkeep }) => (changeovers ?? upkeep) !== undefined);
    for (const { scope } of problem.rules ?? []) if (scope.per === 'resource') this.matters[scope.resource] = true;
    this.mattersAnywhere = this.matters.includes(true);
    turns.clear();
  }

  addPlanned(batch: Batch, index: number, option: Option, placement: Placement): void {
    if (!this.mattersAnywhere) return;
    for (const { resource, units } of option.uses) {
      if (!this.matters[resource] || units === 0) continue;
      turns.add(Math.max(0, placement.start - this.problem.now), resource, 0);
      this.options.push(option);
      this.placements.push(placement);
      this.batches.push(batch);
      this.indexes.push(index);
    }
  }

  addStarted(option: Option, { end, freed }: Placement): void {
    const held = heldBy(option);
    if (held === undefined) return;
    const { last } = this.problem.resources[held];
    if (last?.end === end && last.family === option.family) this.freeFrom[held] = Math.max(this.freeFrom[held], freed);
  }

  /** Once every task has been added. The turns on different resources are interleaved. */
  forEachTurn(
    visit: (resource: number, option: Option, placement: Placement, batch: Batch, index: number) => void,
  ): void {
    const order = (this.order ??= turns.order());
    for (let place = 0; place < turns.size; place++) {
      const turn = order[place];
      visit(turns.subjects[turn], this.options[turn], this.placements[turn], this.batches[turn], this.indexes[turn]);
    }
  }
}
