import { periodOf } from '../../problem/rule-price';
import { PeriodRuleTerm } from '../../cost/rule-terms';
import type { Random } from '../../primitives/random';
import { FAR } from '../../problem/calendar';
import { ABSENT } from '../../problem/compiled/mode';
import type { WorkingSolution } from '../../repair/working-solution';
import type { ListEditor } from './list-editor';

/** The moves that change how a task is done, or how long it waits, and leave the order as it is. */
export class SettingMoves {
  constructor(
    private readonly working: WorkingSolution,
    private readonly editor: ListEditor,
    private readonly random: Random,
  ) {}

  /** Where a rule sees the change, another of its tasks may change too, so that the two can make up for each other. */
  switchMode(task: number): void {
    const { random, working } = this;
    if (!this.drawMode(task)) return;
    const terms = working.cost.termsOf.at(task);
    if (terms && working.compiled.modeSets[task].hasOtherValues && random.chance(0.4))
      this.drawMode(random.pick(random.pick(terms).tasks));
  }

  /** Takes the route that a task which is left out belongs to. */
  reroute(task: number): void {
    const { compiled, timing } = this.working;
    const { tasks, batchOf, firstTask, modeSets, problem } = compiled;
    const { choice, route } = tasks[task].branch ?? {};
    const batch = batchOf[task];
    if (problem.batches[batch].tasks.some(({ started, branch }) => started && branch?.choice === choice)) return;
    for (let other = firstTask[batch]; other < firstTask[batch + 1]; other++) {
      const { branch } = tasks[other];
      if (branch?.choice !== choice) continue;
      this.editor.set(
        other,
        branch?.route === route ? modeSets[other].quickest : ABSENT,
        1,
        timing.list.notBefore[other],
      );
    }
  }

  /** Lets a task stop waiting, or has it wait for its pin, its place in the last plan, or the next period. */
  switchWait(task: number): void {
    const { working, random } = this;
    const { list, times } = working.timing;
    const mode = times.mode[task];
    let wanted = working.askedStart(task);
    const term = working.cost.termsOf.at(task)?.find((each) => each instanceof PeriodRuleTerm);
    if (term && term.cost + term.excess > 0 && random.chance(0.5)) {
      const { periods } = term.words;
      const next = periods.bounds[2 * periodOf(periods, times.end[task]) + 2] ?? FAR;
      if (next < FAR / 2) wanted = mode.startFor(next + 1);
    } else if (list.notBefore[task] > -FAR && (list.notBefore[task] === wanted || random.chance(0.7))) {
      wanted = random.chance(0.5) ? -FAR : list.notBefore[task] - 1 - random.below(working.compiled.usualDuration);
    }
    if (wanted !== list.notBefore[task]) this.editor.set(task, list.mode[task], list.isFree[task], wanted);
  }

  /** Has a task begin with an upkeep before that is due, or no longer. */
  switchUpkeep(task: number): void {
    const { list, times, compiled } = this.working.timing;
    const kinds = times.mode[task].machines.flatMap((machine) => compiled.equipment.upkeep[machine] ?? []);
    const asked = list.upkeepFirst[task];
    if (asked === 0 && kinds.length === 0) return;
    const wanted = asked === 0 ? 1 << this.random.pick(kinds).index : 0;
    this.editor.set(task, list.mode[task], list.isFree[task], list.notBefore[task], wanted);
  }

  private drawMode(task: number): boolean {
    const { list, times } = this.working.timing;
    const { modes } = this.working.compiled.modeSets[task];
    const own = times.mode[task];
    if (own === ABSENT || modes.length === 1) return false;
    const mode = modes[(own.index + 1 + this.random.below(modes.length - 1)) % modes.length];
    const isFree = mode.alternatives !== own.alternatives || this.random.chance(0.3) ? 1 : 0;
    this.editor.set(task, mode, this.working.isBoundToMachine(task) ? 0 : isFree, list.notBefore[task]);
    return true;
  }
}
