import type { Lit } from '@panfloor/constraints';
import { ClosedModel } from '../../model/closed/closed-model';
import { isSearchable } from '../../model/closed/size';
import { OpenModel } from '../../model/open/open-model';
import { isModelled } from '../../model/open/size';
import { keyOf, type Limit, LIMIT_KINDS } from '../../problem/limits';
import type { Problem } from '../../problem/problem';

/** A search that can be interrupted. It yields the work that it has done since it last yielded. */
export type Steps<Result> = Generator<number, Result>;

const STEP = 1000;
/** What building a model takes for each of its variables. */
const WORK_A_VARIABLE = 3;

/** Asks which limits of a problem can hold together, in a model of its own. */
export class CoreShrinker {
  readonly limits: Limit[] = [];
  private readonly guards = new Map<string, Lit>();

  private constructor(private readonly model: ClosedModel) {
    for (const kind of LIMIT_KINDS) {
      for (const { limit, guard } of kind === 'freeze' ? [] : model.limitsOf(kind)) {
        this.limits.push(limit);
        this.guards.set(keyOf(limit), guard);
      }
    }
  }

  /** Nothing if the problem is too large. */
  static *of(problem: Problem, reach: number): Steps<CoreShrinker | undefined> {
    if (!isModelled(problem)) return undefined;
    const model = new OpenModel(problem);
    const shrinker = isSearchable(model, reach)
      ? new CoreShrinker(new ClosedModel(model, undefined, reach))
      : undefined;
    yield WORK_A_VARIABLE * model.engine.variableCount;
    return shrinker;
  }

  /** Some of these limits that cannot all hold; nothing if all can. */
  *coreOf(limits: readonly Limit[]): Steps<Limit[] | undefined> {
    const { engine } = this.model;
    const guarded = limits.flatMap((limit) => {
      const guard = this.guards.get(keyOf(limit));
      return guard === undefined ? [] : [{ limit, guard }];
    });
    const assumptions = [...this.model.assumptions, ...guarded.map(({ guard }) => guard)];
    for (;;) {
      const before = engine.work;
      const verdict = engine.solve(assumptions, STEP);
      const core = new Set(verdict === 'refuted' ? engine.core : []);
      yield engine.work - before;
      if (verdict === 'solved') return undefined;
      if (verdict === 'refuted') return guarded.filter(({ guard }) => core.has(guard)).map(({ limit }) => limit);
    }
  }

  /** As few of `others` as still clash with `limit`. */
  *shrink(limit: Limit, others: readonly Limit[]): Steps<Limit[]> {
    const needed: Limit[] = [];
    let doubtful = others.filter((other) => other !== limit);
    for (let tried = doubtful.pop(); tried; tried = doubtful.pop()) {
      const core = yield* this.coreOf([limit, ...needed, ...doubtful]);
      if (core) doubtful = doubtful.filter((other) => core.includes(other));
      else needed.unshift(tried);
    }
    return needed;
  }
}
