import { atMost, type Engine, FAR, type Lit, not, Part, type Term, TRUE, type Var } from '@panfloor/constraints';
import type { Option, Task } from '../problem/problem';
import type { Placement } from '../problem/schedule';
import { Choice } from './choice';

/** The time `variable + offset`. */
export interface Moment {
  readonly variable: Var;
  readonly offset: number;
}

export function pauses({ pausable, calendar, duration }: Option): boolean {
  return pausable === true && calendar !== undefined && duration > 0;
}

export function isHolding({ holds, duration }: Option): boolean {
  return holds !== undefined && duration > 0;
}

/**
 * The variables of a task that has not started.
 *
 * Nothing at the root bounds a task from above, so a node that nothing follows can always run after all other work. It
 * can therefore be retired without taking back anything that was learned: only its followers must go with it.
 */
export class TaskNode {
  readonly part: Part;
  readonly start: Var;
  readonly end: Moment;
  /** When it gives up what it holds, if any option holds something. */
  readonly freed: Var | undefined;
  readonly options: Choice<Option>;
  /** True for good once the task is certain, false once it is dropped, and assumed while it is only expected. */
  readonly comes: Lit;
  /** The nodes that it follows at the root. */
  readonly followed: TaskNode[] = [];
  /** Those of them that it follows only where they come. */
  readonly followedIfItComes: TaskNode[] = [];
  /** The latest end of a started task that it follows at the root. */
  followedEnd = -Infinity;
  private ends: Map<number, Lit> | undefined;
  private terms: Map<number, Term> | undefined;

  constructor(
    private readonly engine: Engine,
    public task: Task,
    earliest: number,
    /** False on a route that is not taken. */
    readonly present: Lit,
  ) {
    const part = (this.part = new Part(engine));
    this.start = part.extend(() => engine.newVar(earliest, FAR));
    this.comes = task.expected ? part.extend(() => engine.newBool()) : TRUE;
    this.options = new Choice(engine, part, task.options, present);
    this.end = this.newEnd(earliest);
    if (task.options.some(isHolding)) {
      this.freed = part.extend(() => engine.newVar(earliest, FAR));
      engine.addDifference(this.end.variable, this.end.offset, this.freed);
    }
    engine.advice.lead(this.start);
  }

  /** Its value in a series, or nothing if no option has one. */
  termOf(series: number): Term | undefined {
    const valueOf = ({ values }: Option): number | undefined => values?.[series];
    if (this.task.options.every((option) => valueOf(option) === undefined)) return undefined;
    let term = (this.terms ??= new Map<number, Term>()).get(series);
    if (!term) {
      const presence = this.options.where((option) => valueOf(option) !== undefined);
      this.terms.set(series, (term = { variable: this.options.variableOf(valueOf), presence }));
    }
    return term;
  }

  /** The literal "it ends by this time". It lasts as long as the task, and so does what is learned about it. */
  endsBy(time: number): Lit {
    const { engine, end } = this;
    let literal = (this.ends ??= new Map<number, Lit>()).get(time);
    if (literal === undefined) {
      literal = this.part.extend(() => engine.literalOf(atMost(end.variable, time - end.offset)));
      this.ends.set(time, literal);
    }
    return literal;
  }

  /** In a solution. `freed` is as late as the solution has it, which may be later than it need be. */
  placement(): Placement | null {
    const { engine } = this;
    const option = this.options.chosen();
    if (option < 0) return null;
    const end = engine.min(this.end.variable) + this.end.offset;
    const freed = this.freed !== undefined && isHolding(this.task.options[option]) ? engine.min(this.freed) : end;
    return { start: engine.min(this.start), end, option, freed };
  }

  aimAt(placement: Placement | null): void {
    const { advice } = this.engine;
    this.options.aimAt(placement?.option ?? -1);
    advice.setTargetTruth(this.present, placement !== null);
    if (!placement) return;
    advice.setTarget(this.start, placement.start);
    advice.setTarget(this.end.variable, placement.end - this.end.offset);
    if (this.freed !== undefined) advice.setTarget(this.freed, placement.freed);
  }

  retire(): void {
    if (this.task.expected) this.engine.addClause([not(this.comes)]);
    this.part.remove();
  }

  private newEnd(earliest: number): Moment {
    const { engine, start, options } = this;
    const { items } = options;
    const mayPause = items.some(pauses);
    if (!mayPause && items.every(({ duration }) => duration === items[0].duration)) {
      return { variable: start, offset: items[0].duration };
    }
    const end = this.part.extend(() => engine.newVar(earliest, FAR));
    const durations = [...new Set(items.map(({ duration }) => duration))].sort((a, b) => a - b);
    durations.forEach((length, rank) => {
      const asLong = rank === 0 ? TRUE : options.where(({ duration }) => duration >= length);
      const longer = options.where((option) => option.duration > length || pauses(option));
      engine.addDifference(start, length, end, asLong);
      engine.addDifference(end, -length, start, not(longer));
    });
    return { variable: end, offset: 0 };
  }
}
