import type { Random } from '../../primitives/random';
import { FAR } from '../../problem/calendar';
import { ABSENT, type Mode } from '../../problem/compiled/mode';
import type { Candidate } from '../../repair/candidate';
import type { WorkingSolution } from '../../repair/working-solution';
import { CriticalTasks } from './critical';
import { MachineRuns } from './machine-runs';
import { MoveSelector } from './move-selector';
import type { Neighbourhood } from './neighbourhood';
import { SettingMoves } from './settings';
import { EXACT_SIZE, type Trial } from './trial';

const [PULL, PUSH, SWAP, RUN, ADVANCE, DEFER, EXCHANGE, MODE, WAIT, UPKEEP] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
/** The chance of looking one rival further. */
const FURTHER = 0.5;
/** The chance of a move that helps no critical task. */
const UNAIMED = 0.05;
const LONGEST_SCAN = 400;

/** Moves on a list in the order of time: a task, a run or the rest of a batch passes those that it competes with. */
export class TaskMoves implements Neighbourhood {
  private readonly critical: CriticalTasks;
  private readonly selector: MoveSelector;
  private readonly runs: MachineRuns;
  private readonly settings: SettingMoves;
  /** By task: a bit for each resource and tank that it could use. */
  private readonly wants: Int32Array;
  private readonly earlier: Int32Array;
  private isTidy = true;

  constructor(
    private readonly working: WorkingSolution,
    private readonly trial: Trial,
    private readonly random: Random,
  ) {
    const { modeSets, equipment, size, problem, tasks } = working.compiled;
    this.critical = new CriticalTasks(working);
    this.runs = new MachineRuns(working.timing, trial.editor, working.cost.hedge.urgency, random);
    this.settings = new SettingMoves(working, trial.editor, random);
    const bits = new Map(modeSets.map((set) => [set, 0]));
    for (const set of bits.keys())
      bits.set(
        set,
        set.modes.reduce((all, mode) => all | bitsOf(mode), 0),
      );
    this.wants = Int32Array.from(modeSets, (set) => bits.get(set) as number);
    this.earlier = new Int32Array(size);
    const onBatches = size > problem.batches.length && problem.batches.length > 1 ? 0.5 : 0;
    const hasModes = modeSets.some(({ modes }, task) => modes.length > 1 || tasks[task].branch);
    const hasChangeovers = equipment.changeovers.some(Boolean);
    const hasWaits = working.cost.terms.length > 0 || tasks.some((_, task) => working.askedStart(task) > -FAR);
    this.selector = new MoveSelector(
      [
        1,
        1,
        0.5,
        hasChangeovers ? 4 : 0,
        onBatches,
        onBatches,
        onBatches,
        hasModes ? 0.5 : 0,
        hasWaits ? 0.3 : 0,
        working.timing.upkeep.any ? 0.3 : 0,
      ],
      random,
    );
  }

  load(solution: Candidate): void {
    const { working } = this;
    const loaded = working.load(solution, solution.totals).copy();
    // A machine that the last plan gave a task is worth keeping, so then only a move gives it another.
    if (!working.compiled.hasFormers && this.setFree(1) && working.compare(working.finish(), loaded) > 0)
      this.setFree(0);
    working.finish();
    this.isTidy = true;
  }

  tidy(): void {
    const { working, trial, earlier } = this;
    const { list, times } = working.timing;
    working.finish();
    if (!this.isTidy) {
      const energy = trial.measure();
      earlier.set(list.tasks);
      working.timing.rewind(0);
      list.sortByStart(times.start);
      for (let task = 0; task < earlier.length; task++) if (list.isFree[task] === 1) this.keepMode(task);
      working.finish();
      if (trial.measure() > energy + 1e-6) {
        working.timing.rewind(0);
        earlier.forEach((task, position) => list.put(task, position));
        working.finish();
      }
    }
    this.isTidy = true;
    this.critical.update(0);
  }

  propose(cursor: number): number {
    const { working, settings } = this;
    const { list, times } = working.timing;
    const task = list.tasks[cursor];
    const kind = this.selector.draw();
    if (list.mode[task] === ABSENT) {
      if (kind === MODE) settings.reroute(task);
    } else if (kind === RUN) this.runs.move(cursor);
    else if (kind === WAIT) settings.switchWait(task);
    else if (kind === UPKEEP) settings.switchUpkeep(task);
    else if (kind === MODE) settings.switchMode(task);
    else this.reorder(kind, task, times.mode[task], cursor);
    const { totals, terms, spread } = working.cost;
    return terms.length > 0 && (spread > 0 || totals.isRelaxed || this.random.chance(0.3)) ? this.hope() : 0;
  }

  learn(cursor: number, isKept: boolean, hasChanged: boolean, effort: number): void {
    this.selector.learn(hasChanged, effort);
    this.isTidy &&= !isKept;
    if (hasChanged && this.earlier.length <= EXACT_SIZE) this.critical.update(cursor);
  }

  private reorder(kind: number, task: number, mode: Mode, cursor: number): void {
    const { random, working } = this;
    const { editor } = this.trial;
    const { list, times } = working.timing;
    const place = this.rivalOf(mode, cursor, random.geometric(FURTHER));
    if (place < 0) return;
    const rival = list.tasks[place];
    const { isCritical, waits } = this.critical;
    // Where waiting or a changeover costs something, a task that holds up no other may still be in the wrong place.
    const isAimed = (waits[rival] === 1 && isCritical[task] === 1) || working.idle || working.timing.pricesChangeovers;
    if (!isAimed && !random.chance(UNAIMED)) return;
    const lead = Math.max(1, times.start[rival] - times.start[task]);
    if (kind === PULL || kind === SWAP) editor.shift(place, cursor);
    if (kind === PUSH || kind === SWAP) editor.shift(list.position[task], place);
    if (kind === DEFER || kind === EXCHANGE) this.shiftBatch(task, lead + 1);
    if (kind === ADVANCE || kind === EXCHANGE) this.shiftBatch(rival, -lead - 1);
    if (!working.compiled.hasFormers || times.mode[rival].machine === mode.machine) return this.release(rival);
    this.giveMachine(rival, mode.machine);
    if (random.chance(0.7)) this.giveMachine(task, times.mode[rival].machine);
  }

  /** The place of the `count`th later task that could use one of a mode's resources, or of the last such; or -1. */
  private rivalOf(mode: Mode, cursor: number, count: number): number {
    const { wants, random } = this;
    const { timing, compiled } = this.working;
    const { tasks } = timing.list;
    const { uses } = mode.option;
    const isOnMachine = mode.isPlain || (mode.machine >= 0 && random.chance(0.5));
    const bits = isOnMachine ? bitOf(mode.machine) : uses.length > 2 ? bitOf(random.pick(uses).resource) : bitsOf(mode);
    const batch = compiled.batchOf[tasks[cursor]];
    const isAlone = compiled.problem.batches.length === 1;
    let [found, at] = [-1, cursor + 1];
    for (const stop = Math.min(tasks.length, at + LONGEST_SCAN); at < stop && count > 0; at++) {
      const other = tasks[at];
      if ((wants[other] & bits) === 0 || (compiled.batchOf[other] === batch && !isAlone && random.chance(0.8)))
        continue;
      found = at;
      count--;
    }
    timing.spend(30 + 2 * (at - cursor));
    return found;
  }

  /** Moves a task, and those of its batch that come later, to where the list is at their start plus `by`. */
  private shiftBatch(task: number, by: number): void {
    const { compiled, timing } = this.working;
    const { list, times } = timing;
    const { editor } = this.trial;
    const batch = compiled.batchOf[task];
    const first = by < 0 && this.random.chance(0.5) ? compiled.firstTask[batch] : task;
    const stop = Math.min(
      compiled.firstTask[batch + 1],
      task + 1 + (this.random.chance(0.5) ? 12 : this.random.below(4)),
    );
    const step = by < 0 ? -1 : 1;
    for (let own = by < 0 ? Math.max(first, task - 6) : stop - 1; own >= first && own < stop; own -= step) {
      const [from, time] = [list.position[own], times.start[own] + by];
      let to = from;
      while (to + step >= 0 && to + step < compiled.size && step * (times.start[list.tasks[to + step]] - time) < 0)
        to += step;
      if (to !== from) editor.shift(from, to);
    }
  }

  private giveMachine(task: number, machine: number): void {
    const { list, times } = this.working.timing;
    const mode = times.mode[task].alternatives.find((other) => other.machine === machine);
    if (mode && mode !== times.mode[task]) this.trial.editor.set(task, mode, 0, list.notBefore[task]);
  }

  /** A task that is to go ahead does not go on waiting, unless a pin or the freeze asks it to. */
  private release(task: number): void {
    const { list } = this.working.timing;
    if (list.notBefore[task] > -FAR)
      this.trial.editor.set(task, list.mode[task], list.isFree[task], this.working.askedStart(task));
  }

  private keepMode(task: number): void {
    const { list, times } = this.working.timing;
    if (times.mode[task] !== ABSENT) list.mode[task] = times.mode[task];
    if (this.working.compiled.hasFormers) list.isFree[task] = 0;
  }

  private setFree(isFree: number): boolean {
    const { working } = this;
    const { list } = working.timing;
    let hasAny = false;
    working.timing.rewind(0);
    list.mode.forEach(({ alternatives, hasLikeAlternatives }, task) => {
      if (alternatives.length < 2 || !hasLikeAlternatives || working.isBoundToMachine(task)) return;
      list.isFree[task] = isFree;
      hasAny = true;
    });
    return hasAny;
  }

  /** All that the tanks and rules add to the energy. */
  private hope(): number {
    const { penalties, costShare } = this.trial;
    const { terms } = this.working.cost;
    if (terms.length > 16) return penalties[1] * this.working.compiled.usualDuration;
    return terms.reduce(
      (sum, { kind, excess, cost, spread }) => sum + penalties[kind] * (excess + spread) + costShare * cost,
      0,
    );
  }
}

function bitOf(resource: number): number {
  return 1 << (resource % 30);
}

function bitsOf({ option, transfers }: Mode): number {
  let bits = transfers.length > 0 ? 1 << 30 : 0;
  for (const { resource } of option.uses) bits |= bitOf(resource);
  return bits;
}
