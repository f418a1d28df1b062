import { meaningOf } from '@panfloor/constraints';
import { check, confirms } from '../check/check';
import type { Clashes } from '../explain/conflicts/clashes';
import { batchWindows } from '../model/open/batch-windows';
import { leastCost } from '../model/open/bound';
import { OpenModel } from '../model/open/open-model';
import { isModelled } from '../model/open/size';
import { propagateKept, readWindows, type Windows } from '../model/open/windows';
import { type Breach, keyOf } from '../problem/limits';
import type { Outcome, Solved } from '../problem/outcome';
import type { Problem } from '../problem/problem';
import type { Baseline } from '../problem/schedule';
import type { Scored } from '../cost/scored';
import type { Solver } from './solver';

/** Turns what a solver knows into outcomes. No schedule gets past it unchecked. */
export class Reporter {
  private checked: Scored | undefined;
  private last: { readonly problem: Problem; readonly broken: string; readonly windows: Windows } | undefined;

  constructor(private readonly solver: Solver) {}

  outcome(baseline: Baseline | undefined, clashes: Clashes): Outcome {
    const { solver } = this;
    const { chosen: best, problem } = solver;
    if (!best) return { status: solver.proved ? 'infeasible' : 'unknown', bound: solver.bound };
    this.check(best, baseline);
    const { schedule, score } = best;
    solver.commitTo(score);
    // Search spends the model of a final problem, and few who pose one ask for its windows.
    let windows = problem.final ? undefined : this.windowsOf(score.breaches);
    const violations = clashes.violationsOf(best);
    const { proved } = solver;
    const solved: Solved = {
      status: violations.length > 0 ? 'relaxed' : proved ? 'optimal' : 'feasible',
      proved,
      schedule,
      cost: score.cost,
      bound: proved ? score.cost : Math.min(score.cost, solver.bound),
      violations,
      get windows(): Windows {
        return (windows ??= freshWindows(problem, score.breaches));
      },
    };
    return solved;
  }

  private check(best: Scored, baseline: Baseline | undefined): void {
    if (best === this.checked) return;
    const checked = check(this.solver.problem, baseline, best.schedule, (spec, word, future) =>
      meaningOf(spec).mayFallShort(word, future),
    );
    const { faults, score } = checked;
    if (faults.length > 0) throw new Error(`The checker refused a schedule: ${faults[0]}`);
    if (!confirms(checked, best.score)) {
      throw new Error(
        `The checker scores a schedule ${JSON.stringify(score)}, but search ${JSON.stringify(best.score)}`,
      );
    }
    this.checked = best;
  }

  private windowsOf(breaches: readonly Breach[]): Windows {
    const { solver, last } = this;
    const { problem } = solver;
    const broken = String(breaches.map(({ limit }) => keyOf(limit)).sort());
    if (last?.problem === problem && last.broken === broken) return last.windows;
    const { model } = solver.exact;
    if (!model) return (this.last = { problem, broken, windows: batchWindows(problem, breaches) }).windows;
    propagateKept(model, breaches);
    this.last = { problem, broken, windows: readWindows(model, last?.windows) };
    // Another schedule with the same excess may break other limits, and then lie outside these windows.
    if (breaches.length === 0) solver.learn({ bound: leastCost(model), proved: false });
    return this.last.windows;
  }
}

function freshWindows(problem: Problem, breaches: readonly Breach[]): Windows {
  if (!isModelled(problem)) return batchWindows(problem, breaches);
  const model = new OpenModel(problem);
  propagateKept(model, breaches);
  return readWindows(model, undefined);
}
