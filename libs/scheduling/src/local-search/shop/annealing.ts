import type { Random } from '../../primitives/random';
import { FAR } from '../../problem/calendar';
import { bindingDate } from '../../problem/dates';
import type { LatenessGraph } from './lateness-graph';
import { emptyPlan, type Shop, type ShopPlan } from './shop';
import type { ShopSearch } from './shop-search';

/** Temperatures are shares of what it costs to delay a critical node by a usual task, or by a usual changeover. */
export interface Temperatures {
  /** For a rough order, and for any other. */
  readonly hot: number;
  readonly warm: number;
  readonly cold: number;
  /** The graph's steps in the shortest search, for each node. */
  readonly length: number;
}

/** The chance that a run is one longer: put back or brought forward where there are changeovers, and elsewhere. */
const LONGER = { pushed: 0.7, pulled: 0.85, otherwise: 0.4 };
/** Where only the last end costs anything, moves differ by less. */
const ONLY_LAST = 0.15;
const LONGEST_RUN = 64;
/** Exchanges that add more changeover than about this share of a usual one are passed over. So many are drawn. */
const TOLERATED = 0.25;
const DRAWS = 6;
/** The share of moves that begin at any node, critical or not. */
const UNAIMED = 0.25;

/** Simulated annealing on the order of each machine, for the ends of all batches. */
export class ShopAnnealing implements ShopSearch {
  readonly stepEffort = 5;
  readonly weighsBatches = true;
  found: ShopPlan;
  private readonly shop: Shop;
  private readonly delay: number;
  private spent = 0;
  private length = 0;
  private hottest = 0.5;
  private unit = 0.5;

  constructor(
    readonly graph: LatenessGraph,
    usualDuration: number,
    private readonly temperatures: Temperatures,
    private readonly random: Random,
  ) {
    this.shop = graph.shop;
    this.found = emptyPlan(this.shop);
    const longest = this.shop.changeovers.reduce((most, table) => Math.max(most, table?.mean ?? 0), 0);
    const isDated = this.shop.dates.some((dates) => bindingDate(dates) < FAR / 2);
    this.delay = Math.min(usualDuration, longest || Infinity) * (isDated ? 1 : ONLY_LAST);
  }

  begin(modes: Int32Array, keys: ArrayLike<number>, isRough: boolean, scale: number): void {
    this.graph.load(modes, keys);
    this.found = emptyPlan(this.shop);
    this.hottest = isRough ? this.temperatures.hot : this.temperatures.warm;
    this.length = scale * this.temperatures.length * this.shop.size;
    this.spent = 0;
    this.noteFound();
  }

  runTo(effort: number): boolean {
    const { graph, random, shop } = this;
    while (graph.effort < effort && this.spent < this.length) {
      const began = graph.effort;
      const temperature =
        this.unit * this.hottest * (this.temperatures.cold / this.hottest) ** (this.spent / this.length);
      for (const until = Math.min(effort, began + this.length / 64); graph.effort < until; graph.effort += 10) {
        const isAimed = graph.waitingCount > 0 && !random.chance(UNAIMED);
        const node = isAimed ? graph.waiting[random.below(graph.waitingCount)] : random.below(shop.size);
        const allowance = 1e-7 - temperature * Math.log(1 - random.fraction());
        if (!(shop.isFlexible && random.chance(0.4) ? this.reassign(node, allowance) : this.exchange(node, allowance)))
          continue;
        if (graph.cost < this.found.length - 1e-7) this.noteFound();
        if (shop.isFlexible && random.chance(0.05)) graph.sortByTime();
      }
      this.spent += graph.effort - began;
    }
    return this.spent < this.length;
  }

  private noteFound(): void {
    this.graph.saveTo(this.found);
    this.found.length = this.graph.cost;
    this.unit = this.delay * this.graph.meanWeight();
  }

  /** Lets the run that begins with a node change places with the run before it. */
  private exchange(node: number, allowance: number): boolean {
    const { graph, random, shop } = this;
    const machine = shop.modeMachine[graph.mode[node]];
    if (machine < 0) return false;
    const middle = graph.slot[node];
    const [ahead, behind] = [middle - graph.from[machine], graph.to[machine] - middle];
    if (ahead === 0) return false;
    const table = shop.changeovers[machine];
    if (!table) {
      const long = random.geometric(LONGER.otherwise);
      const isPulled = long === 1 || random.chance(0.5);
      return this.attempt(
        machine,
        middle - Math.min(ahead, isPulled ? long : 1),
        middle,
        middle + Math.min(behind, isPulled ? 1 : long),
        allowance,
      );
    }
    const { line, family, setupBefore } = graph;
    const tolerated = table.mean * TOLERATED * -Math.log(1 - random.fraction());
    const [own, last] = [family[node], family[line[middle - 1]]];
    const [mostAhead, mostBehind] = [Math.min(LONGEST_RUN, ahead), Math.min(LONGEST_RUN, behind)];
    for (let draw = 0; draw < DRAWS; draw++) {
      const isPulled = random.chance(0.5);
      const first =
        middle - (isPulled ? 1 + random.below(mostAhead) : Math.min(ahead, random.geometric(LONGER.pushed)));
      const opening = table.duration(family[line[first - 1]], own) - setupBefore[line[first]] - setupBefore[node];
      graph.effort += 4;
      if (opening > tolerated) continue;
      const head = family[line[first]];
      const reach = isPulled ? Math.min(mostBehind, random.geometric(LONGER.pulled)) : mostBehind;
      graph.effort += reach;
      for (let stop = middle + 1; stop <= middle + reach; stop++) {
        const after = line[stop];
        const closing = after < shop.size ? table.duration(last, family[after]) - setupBefore[after] : 0;
        if (opening + table.duration(family[line[stop - 1]], head) + closing > tolerated) continue;
        if (this.attempt(machine, first, middle, stop, allowance)) return true;
      }
    }
    return false;
  }

  private attempt(machine: number, first: number, middle: number, stop: number, allowance: number): boolean {
    this.graph.effort += 8;
    return (
      this.graph.mayPay(machine, first, middle, stop, allowance) &&
      this.graph.tryExchange(first, middle, stop, allowance)
    );
  }

  /** Gives a node another machine, and perhaps its own to a node that it meets there. */
  private reassign(node: number, allowance: number): boolean {
    const { graph, random } = this;
    const { firstMode, modeMachine, none } = this.shop;
    const count = firstMode[node + 1] - firstMode[node];
    if (count < 2) return false;
    const own = graph.mode[node];
    const mode = firstMode[node] + ((own - firstMode[node] + 1 + random.below(count - 1)) % count);
    if (modeMachine[mode] === modeMachine[own]) return false;
    const before = graph.lastBefore(modeMachine[mode], graph.rank[node]);
    const other = random.chance(0.5) ? before : graph.next[before];
    if (other < none && random.chance(0.5)) {
      for (let otherMode = firstMode[other]; otherMode < firstMode[other + 1]; otherMode++)
        if (modeMachine[otherMode] === modeMachine[own]) return graph.tryModes(node, mode, other, otherMode, allowance);
    }
    return graph.tryModes(node, mode, none, 0, allowance);
  }
}
