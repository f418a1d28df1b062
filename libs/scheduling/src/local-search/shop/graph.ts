import type { Shop, ShopPlan } from './shop';

/** The order on every machine, with the longest paths to and from each operation. */
export class Graph {
  readonly mode: Int32Array;
  readonly duration: Int32Array;
  readonly family: Int32Array;
  readonly setupBefore: Int32Array;
  protected readonly setupAfter: Int32Array;
  /** The earliest end of each node, and the longest path from its start. */
  readonly end: Int32Array;
  readonly tail: Int32Array;
  readonly previous: Int32Array;
  readonly next: Int32Array;
  /** Machine `m` runs `line[from[m]]` up to `line[to[m]]`, after a node for its first free time and before `none`. */
  readonly line: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly slot: Int32Array;
  /** Of the longest path. */
  length = 0;
  /** Nodes visited, the measure of work. */
  effort = 0;
  /** A topological order, which a move changes only between its two ends. */
  protected readonly order: Int32Array;
  readonly rank: Int32Array;
  protected readonly carried: Int32Array;
  protected readonly marked: Uint8Array;

  constructor(readonly shop: Shop) {
    const { nodes, size, modeMachine, lastFamily } = shop;
    const perNode = (): Int32Array => new Int32Array(nodes);
    [this.mode, this.duration, this.family, this.end, this.tail] = [0, 1, 2, 3, 4].map(perNode);
    [this.setupBefore, this.setupAfter, this.slot, this.rank, this.carried] = [0, 1, 2, 3, 4].map(perNode);
    this.previous = shop.otherPrevious.slice();
    this.next = shop.otherNext.slice();
    this.order = new Int32Array(size);
    this.marked = new Uint8Array(nodes);
    this.end.set(shop.fixedEnd, size);
    this.tail.set(shop.fixedTail, size);
    this.family.set(lastFamily, size + 1);
    this.from = new Int32Array(lastFamily.length + 1).fill(2);
    this.from[0] = 1;
    for (const machine of modeMachine) if (machine >= 0) this.from[machine + 1]++;
    for (let machine = 0; machine < lastFamily.length; machine++) this.from[machine + 1] += this.from[machine];
    this.line = new Int32Array(this.from[lastFamily.length]);
    this.to = this.from.slice();
  }

  /** Takes the modes, and the order of the keys. A node's key is raised to those of the nodes that it follows. */
  load(modes: Int32Array, keys: ArrayLike<number>): void {
    const { shop, order, line, from, to } = this;
    const raised = new Float64Array(shop.nodes).fill(-Infinity);
    for (let node = 0; node < shop.size; node++) {
      order[node] = node;
      raised[node] = Math.max(keys[node], raised[shop.jobPrevious[node]], raised[shop.otherPrevious[node]]);
    }
    order.sort((a, b) => raised[a] - raised[b] || a - b);
    line.fill(shop.none);
    to.set(from);
    for (let machine = 0; machine < shop.lastFamily.length; machine++)
      this.put(shop.none + 1 + machine, from[machine] - 1);
    for (let rank = 0; rank < shop.size; rank++) {
      const node = order[rank];
      const machine = shop.modeMachine[modes[node]];
      this.rank[node] = rank;
      this.setMode(node, modes[node]);
      if (machine < 0) continue;
      this.put(node, to[machine]++);
      this.link(machine, line[this.slot[node] - 1], node);
      this.link(machine, node, shop.none);
    }
    this.effort += 80 * shop.size;
    this.retime(0, shop.size - 1);
  }

  changeover(machine: number, from: number, to: number): number {
    return this.shop.changeovers[machine]?.duration(from, to) ?? 0;
  }

  saveTo(plan: ShopPlan): void {
    const { starts, modes } = plan;
    const { end, duration, mode } = this;
    for (let operation = 0; operation < starts.length; operation++) {
      starts[operation] = end[operation] - duration[operation];
      modes[operation] = mode[operation];
    }
    plan.length = this.length;
    this.effort += starts.length;
  }

  /** Puts an operation, in a mode, right after `before` on that mode's machine. No cycle may arise. */
  move(operation: number, mode: number, before: number): void {
    const { shop, rank } = this;
    const after = this.relocate(operation, mode, before);
    const own = rank[operation];
    const last = before > shop.none ? own : Math.max(own, rank[before]);
    const first = after === shop.none ? own : Math.min(own, rank[after]);
    if (last > own) this.carry(own, last, 1, shop.jobPrevious, this.previous);
    else if (first < own) this.carry(own, first, -1, shop.jobNext, this.next);
    this.retime(first, last);
  }

  /** Changes the machines' orders alone, and returns the node that now comes after the operation. */
  protected relocate(operation: number, mode: number, before: number): number {
    const { shop, line, to, slot } = this;
    const old = shop.modeMachine[this.mode[operation]];
    const machine = shop.modeMachine[mode];
    this.link(old, this.previous[operation], this.next[operation]);
    let hole = slot[operation];
    let target = slot[before] + 1;
    if (machine !== old) {
      for (to[old]--; hole < to[old]; hole++) this.put(line[hole + 1], hole);
      line[hole] = shop.none;
      hole = to[machine]++;
    } else if (target > hole) target--;
    for (; hole < target; hole++) this.put(line[hole + 1], hole);
    for (; hole > target; hole--) this.put(line[hole - 1], hole);
    this.put(operation, target);
    const after = line[target + 1];
    this.setMode(operation, mode);
    this.link(machine, before, operation);
    this.link(machine, operation, after);
    return after;
  }

  /** Carries the operation at rank `own`, and all that hangs on it, past rank `goal`. */
  private carry(own: number, goal: number, step: number, inJob: Int32Array, onMachine: Int32Array): void {
    const { order, rank, marked, carried } = this;
    let count = 0;
    let write = own;
    for (let read = own; read !== goal + step; read += step) {
      const node = order[read];
      if (read === own || (marked[inJob[node]] | marked[onMachine[node]]) !== 0) {
        marked[node] = 1;
        carried[count++] = node;
      } else {
        order[(rank[node] = write)] = node;
        write += step;
      }
    }
    for (let index = 0; index < count; index++, write += step) {
      const node = carried[index];
      marked[node] = 0;
      order[(rank[node] = write)] = node;
    }
    this.effort += 2 * Math.abs(goal - own);
  }

  /** Ends change from rank `first` on, and tails up to rank `last`. The maxima are taken without a branch. */
  protected retime(first: number, last: number): void {
    const { order, end, tail, duration, previous, next, setupBefore, setupAfter } = this;
    const { jobPrevious, jobNext, lasts, size, hasChangeovers } = this.shop;
    for (let rank = first; rank < size; rank++) {
      const node = order[rank];
      const byJob = end[jobPrevious[node]];
      const lead = (byJob - end[previous[node]] - (hasChangeovers ? setupBefore[node] : 0)) | 0;
      end[node] = (byJob - (lead & (lead >> 31)) + duration[node]) | 0;
    }
    for (let rank = last; rank >= 0; rank--) {
      const node = order[rank];
      const byJob = tail[jobNext[node]];
      const lead = (byJob - tail[next[node]] - (hasChangeovers ? setupAfter[node] : 0)) | 0;
      tail[node] = (byJob - (lead & (lead >> 31)) + duration[node]) | 0;
    }
    let length = 0;
    for (let job = 0; job < lasts.length; job++) length = Math.max(length, end[lasts[job]] + tail[jobNext[lasts[job]]]);
    this.length = length;
    this.effort += size - first + last + lasts.length;
  }

  protected put(operation: number, slot: number): void {
    this.line[slot] = operation;
    this.slot[operation] = slot;
  }

  protected setMode(node: number, mode: number): void {
    this.mode[node] = mode;
    this.duration[node] = this.shop.modeDuration[mode];
    this.family[node] = this.shop.modeFamily[mode];
  }

  protected link(machine: number, first: number, second: number): void {
    this.next[first] = second;
    this.previous[second] = first;
    if (this.shop.hasChangeovers)
      this.setupAfter[first] = this.setupBefore[second] = this.changeover(
        machine,
        this.family[first],
        this.family[second],
      );
  }
}
