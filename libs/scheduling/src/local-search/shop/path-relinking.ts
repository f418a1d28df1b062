import { compareCosts } from '../../cost/totals';
import type { Random } from '../../primitives/random';
import type { Candidate } from '../../repair/candidate';
import { randomShape } from '../../repair/priorities';
import type { Repair } from '../../repair/repair';
import type { WorkingSolution } from '../../repair/working-solution';
import type { Solution } from '../../timing/times';
import type { Method } from '../method';
import { type Shop, type ShopPlan } from './shop';
import type { ShopSearch } from './shop-search';

const POOL_GROWTH = 1.5;
/** A pool is spent after so many searches for each member that bettered none. */
const STALE_SEARCHES = 4;
const CLOSE_SHARE = 0.02;
/** In usual tasks. */
const LONGEST_SHIFT = 8;

interface Member extends ShopPlan {
  /** What the timing makes of it. */
  readonly timed: Candidate;
}

/**
 * Searches that start between two good schedules of a pool. When the pool has nothing more to give, a larger one
 * with longer searches takes its place.
 */
export class PathRelinking implements Method {
  private pool: Member[] = [];
  private scale = 1;
  private fruitless = 0;
  /** The least that a search has found and the timing has judged, and the work since then. */
  private timedLength = Infinity;
  private sinceTimed = 0;
  private polishes = false;
  private readonly shop: Shop;

  constructor(
    private readonly working: WorkingSolution,
    private readonly search: ShopSearch,
    private poolSize: number,
    private readonly repair: Repair,
    private readonly random: Random,
    public best: Candidate,
  ) {
    this.shop = search.graph.shop;
  }

  begin(from: Candidate, polishes: boolean): void {
    const isNews = this.working.compare(from.totals, this.best.totals) < 0;
    const isFirst = this.search.found.length === Infinity;
    if (isNews) this.best = from;
    if (isFirst || isNews) this.searchFrom(from, !polishes);
    this.polishes = polishes && (isFirst || isNews);
  }

  run(effort: number, left: number): void {
    const { search, working } = this;
    const { graph } = search;
    for (graph.effort = 0; graph.effort * search.stepEffort < effort;)
      if (!search.runTo(effort / search.stepEffort)) this.startAnew();
    working.timing.spend(graph.effort * search.stepEffort);
    this.sinceTimed += graph.effort * search.stepEffort;
    if (search.found.length < this.timedLength && (left <= effort || this.sinceTimed > 2000 * this.shop.size))
      this.time(search.found);
  }

  private time(plan: ShopPlan): Candidate {
    const { shop, working } = this;
    working.load(shop.solutionOf(plan));
    const timed = working.better(undefined);
    if (working.compare(timed.totals, this.best.totals) < 0) this.best = timed;
    this.timedLength = Math.min(this.timedLength, plan.length);
    this.sinceTimed = 0;
    return timed;
  }

  private searchFrom(solution: Solution, isRough: boolean): void {
    const { timing } = this.working;
    timing.rewind(0);
    const { modes, starts } = this.shop.planOf(solution, timing.list);
    this.search.begin(modes, starts, isRough, this.scale);
  }

  private startAnew(): void {
    const { random, working, search } = this;
    const began = working.effort;
    this.admit({ ...search.found, timed: this.time(search.found) });
    if (this.fruitless > STALE_SEARCHES * this.poolSize) {
      this.pool = [this.pool.reduce((a, b) => (this.compare(b, a) < 0 ? b : a))];
      this.poolSize = Math.ceil(this.poolSize * POOL_GROWTH);
      this.scale *= POOL_GROWTH;
      this.fruitless = 0;
    }
    const { pool } = this;
    if (pool.length < this.poolSize && this.polishes) this.searchFrom(this.best, false);
    else if (pool.length < this.poolSize) {
      this.repair.dispatch(randomShape(random));
      this.searchFrom(working.timing.times, true);
    } else this.relink();
    search.graph.effort += (working.effort - began) / search.stepEffort;
  }

  private relink(): void {
    const { random, pool, search, shop } = this;
    const { batchOf, problem, usualDuration } = this.working.compiled;
    const first = random.below(pool.length);
    const [a, b] = [pool[first], pool[(first + 1 + random.below(pool.length - 1)) % pool.length]];
    // A blend of the starts keeps every order that the two share, and so lies on a path between them.
    const share = 0.3 + 0.4 * random.fraction();
    const shares = problem.batches.map(() => share);
    const shifts = problem.batches.map(() => 0);
    if (search.weighsBatches && random.chance(0.5)) {
      // Which batches go first matters most, and no small move changes that.
      shares.fill(1);
      for (let count = 1 + random.below(2); count > 0; count--)
        shifts[random.below(shifts.length)] = (2 * random.fraction() - 1) * LONGEST_SHIFT * usualDuration;
    } else if (search.weighsBatches && random.chance(0.5))
      shares.forEach((_, batch) => (shares[batch] = Number(random.chance(share))));
    const keys = Float64Array.from(a.starts, (start, node) => {
      const batch = batchOf[shop.taskOf[node]];
      return shares[batch] * start + (1 - shares[batch]) * b.starts[node] + shifts[batch];
    });
    const modes = a.modes.map((mode, node) =>
      random.chance(shares[batchOf[shop.taskOf[node]]]) ? mode : b.modes[node],
    );
    search.begin(modes, keys, false, this.scale);
  }

  private compare(a: Member, b: Member): number {
    return compareCosts(a.timed.totals, b.timed.totals);
  }

  /** A plan that is close to one in the pool competes with that one alone, so that the pool stays varied. */
  private admit(plan: Member): void {
    const { pool } = this;
    const distances = pool.map((other) => this.distance(plan, other));
    const nearest = distances.indexOf(Math.min(...distances));
    const isClose = distances[nearest] < CLOSE_SHARE;
    this.fruitless++;
    if (!isClose && pool.length < this.poolSize) return void pool.push(plan);
    const rival = isClose
      ? nearest
      : pool.reduce((worst, member, at) => (this.compare(member, pool[worst]) > 0 ? at : worst), 0);
    const order = this.compare(plan, pool[rival]);
    if (order < 0) this.fruitless = 0;
    if (order <= 0) pool[rival] = plan;
  }

  /** The share of nodes that are on another machine, or start further off than they are long. */
  private distance(a: ShopPlan, b: ShopPlan): number {
    const { size, modeDuration } = this.shop;
    let count = 0;
    for (let node = 0; node < size; node++) {
      const mode = a.modes[node];
      if (mode !== b.modes[node] || Math.abs(a.starts[node] - b.starts[node]) > modeDuration[mode]) count++;
    }
    return count / size;
  }
}
