import type { Random } from '../../primitives/random';
import type { Mode } from '../../problem/compiled/mode';
import { type BlockingGraph, emptyingTime } from './blocking-graph';

const MOST_NODES = 1500;
/** Of a path from an exit to an entry, in usual tasks. */
const USUAL_SLACK = 0.2;

/**
 * Puts a batch into a graph so that the longest path through it is short, by a depth-first search over the gaps of its
 * machines (after Gröflin and Klinkert 2009). A task waits for an entry, the start that frees its machine, and delays an
 * exit, the next task there. No path may lead from an exit back to an earlier entry.
 */
export class BatchInsertion {
  private first = 0;
  private length = 0;
  private nodes = 0;
  private bound = 0;
  private noise = 0;
  private readonly slack: number;
  /** By step of the batch, along the branch that is being searched. */
  private readonly entries: Int32Array;
  private readonly exits: Int32Array;
  /** When the exit can start, for this batch. */
  private readonly exitStarts: Int32Array;
  private readonly exitSetups: Int32Array;
  private readonly gaps: Int32Array;
  private readonly modes: Mode[] = [];
  private readonly bestGaps: Int32Array;
  private readonly bestModes: Mode[] = [];

  constructor(
    private readonly graph: BlockingGraph,
    private readonly random: Random,
  ) {
    this.slack = Math.floor(USUAL_SLACK * graph.compiled.usualDuration);
    [this.entries, this.exits, this.exitStarts, this.exitSetups, this.gaps, this.bestGaps] = [0, 1, 2, 3, 4, 5].map(
      () => new Int32Array(graph.compiled.size),
    );
  }

  /** The graph must be traced. Returns false if no place was found within `most`. Gaps seem longer by up to `noise`. */
  insert(batch: number, most: number, noise: number): boolean {
    const { graph, bestGaps, bestModes } = this;
    const { firstTask } = graph.compiled;
    const first = (this.first = firstTask[batch]);
    this.length = firstTask[batch + 1] - first;
    this.bound = most + 1;
    this.noise = noise;
    this.nodes = 0;
    this.search(0, 0, 0);
    graph.effort += 60 * this.nodes;
    if (this.bound > most) return false;
    for (let step = this.length - 1; step >= 0; step--) {
      const { machine } = (graph.mode[first + step] = bestModes[step]);
      if (machine >= 0) graph.lines[machine].splice(bestGaps[step], 0, first + step);
    }
    graph.isIn[batch] = 1;
    return true;
  }

  private search(step: number, ready: number, longest: number): void {
    const { graph, entries, exits, exitStarts, exitSetups, modes, gaps, first } = this;
    const { tail, compiled } = graph;
    const task = first + step;
    const own = graph.mode[task];
    const isLast = step + 1 === this.length;
    const rest = compiled.tail[task] - compiled.modeSets[task].quickest.duration + graph.lead[compiled.batchOf[task]];
    const heldExit = step > 0 && modes[step - 1].vessel >= 0 ? exits[step - 1] : -1;
    const choices = own.hasLikeAlternatives && !compiled.tasks[task].pin ? own.alternatives.length : 0;
    for (let choice = 0; choice < Math.max(1, choices); choice++) {
      const mode = (modes[step] = choices > 1 ? own.alternatives[choice] : own);
      const { machine, family, duration } = mode;
      const line = machine < 0 ? NO_LINE : graph.lines[machine];
      const from = Math.max(ready + mode.minWait, graph.release[task]);
      const heldFor = heldExit < 0 ? 0 : exitSetups[step - 1] + emptyingTime(mode, modes[step - 1].vessel);
      // The tails fall along a line, so the gaps that are too early come first.
      let gap = 0;
      for (let high = line.length; gap < high;) {
        const middle = (gap + high) >> 1;
        if (from + duration + tail[line[middle]] >= this.bound) gap = middle + 1;
        else high = middle;
      }
      for (let earlier = 0; earlier < step; earlier++)
        if (modes[earlier].machine === machine) gap = Math.max(gap, gaps[earlier]);
      for (; gap <= line.length && this.nodes++ < MOST_NODES; gap++) {
        const before = gap > 0 ? line[gap - 1] : -1;
        const isHeld = before >= 0 && graph.holds(before);
        const entry = (entries[step] = isHeld ? before + 1 : before);
        let start = from;
        if (entry >= 0) {
          if (heldExit >= 0 && graph.leadsTo(heldExit, entry)) break;
          const setup =
            graph.changeover(machine, graph.mode[before].family, family) +
            (isHeld ? emptyingTime(graph.mode[entry], machine) : 0);
          if (heldExit === entry && setup + heldFor > 0) break;
          start = Math.max(
            start,
            this.arrival(entry, heldExit >= 0 ? step - 1 : step) + setup + (isHeld ? 0 : graph.mode[before].duration),
          );
        } else if (machine >= 0)
          start = Math.max(
            start,
            graph.firstFree[machine] + graph.changeover(machine, graph.firstFamily[machine], family),
          );
        let path = Math.max(longest, start + duration + rest);
        if (heldExit >= 0) path = Math.max(path, (exitStarts[step - 1] = start + heldFor) + tail[heldExit]);
        if (path >= this.bound) break;
        const exit = (exits[step] = gap < line.length ? line[gap] : -1);
        if (exit >= 0) {
          exitStarts[step] =
            start + duration + (exitSetups[step] = graph.changeover(machine, family, graph.mode[exit].family));
          path = Math.max(path, exitStarts[step] + tail[exit]);
          if (path >= this.bound || this.closesCycle(exit, step)) continue;
        }
        if (this.noise > 0) path += (this.noise * this.random.fraction()) | 0;
        if (path >= this.bound) continue;
        gaps[step] = gap;
        if (isLast) this.keep(path);
        else this.search(step + 1, start + duration, path);
      }
    }
  }

  /** When an entry starts, if it is delayed by the exits of the first `steps` steps that lead to it. */
  private arrival(entry: number, steps: number): number {
    const { graph, exits, exitStarts } = this;
    const { head, tail } = graph;
    let time = head[entry];
    for (let step = 0; step < steps; step++) {
      const exit = exits[step];
      if (exit < 0 || exitStarts[step] <= head[exit] || !(exit === entry || graph.leadsTo(exit, entry))) continue;
      time = Math.max(
        time,
        exitStarts[step] + Math.min(head[entry] - head[exit], tail[exit] - tail[entry]) - this.slack,
      );
    }
    return time;
  }

  private closesCycle(exit: number, steps: number): boolean {
    for (let step = steps; step >= 0; step--) {
      const entry = this.entries[step];
      if (entry >= 0 && (entry === exit || this.graph.leadsTo(exit, entry))) return true;
    }
    return false;
  }

  private keep(path: number): void {
    this.bound = path;
    for (let step = 0; step < this.length; step++) {
      this.bestGaps[step] = this.gaps[step];
      this.bestModes[step] = this.modes[step];
    }
  }
}

const NO_LINE: readonly number[] = [];
