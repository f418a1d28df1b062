import type { ShopAnnealing } from './annealing';
import type { Graph } from './graph';
import type { ShopPlan } from './shop';
import type { ShopSearch } from './shop-search';
import type { Tabu } from './tabu';

/** As a share of a whole tabu search's. */
const PATIENCE = 0.12;

/**
 * Tabu search, and then annealing. The first takes the ends that the batches have in the given order for targets, and
 * packs the machines so that none is missed by much. It does that far quicker than moves that are judged by a sum.
 */
export class TargetedSearch implements ShopSearch {
  readonly weighsBatches = true;
  readonly stepEffort: number;
  readonly graph: Graph;
  private next: { readonly isRough: boolean; readonly scale: number } | undefined;

  constructor(
    private readonly tabu: Tabu,
    private readonly annealing: ShopAnnealing,
  ) {
    ({ graph: this.graph, stepEffort: this.stepEffort } = annealing);
  }

  get found(): ShopPlan {
    return this.annealing.found;
  }

  begin(modes: Int32Array, keys: ArrayLike<number>, isRough: boolean, scale: number): void {
    const { tabu, annealing } = this;
    annealing.begin(modes, keys, isRough, scale);
    this.next = undefined;
    if (isRough) return;
    const { lasts, dates, jobNext, modeDuration } = tabu.graph.shop;
    const targets = lasts.map((node, batch) => Math.max(keys[node] + modeDuration[modes[node]], dates[batch].due));
    const last = Math.max(...targets);
    lasts.forEach((node, batch) => (tabu.graph.tail[jobNext[node]] = Math.round(last - targets[batch])));
    tabu.begin(modes, keys, isRough, scale * PATIENCE);
    this.next = { isRough, scale };
  }

  runTo(effort: number): boolean {
    const { tabu, annealing, graph, next } = this;
    if (next) {
      tabu.graph.effort = 0;
      const goesOn = tabu.runTo(2 * (effort - graph.effort));
      graph.effort += Math.ceil(tabu.graph.effort / 2);
      if (goesOn) return true;
      annealing.begin(tabu.found.modes, tabu.found.starts, next.isRough, next.scale);
      this.next = undefined;
    }
    return annealing.runTo(effort);
  }
}
