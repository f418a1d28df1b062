import { type Breach, keyOf, type Limit } from '../../problem/limits';
import type { Violation } from '../../problem/outcome';
import type { Problem } from '../../problem/problem';
import { lastEndOf, type Schedule } from '../../problem/schedule';
import type { Scored } from '../../cost/scored';
import { type Clash, findClash, findShortResources } from './clash';
import { CoreShrinker, type Steps } from './core-shrinker';
import { isSmall, neighbourhoodOf } from './neighbourhood';
import { batchesOf, resourcesOf } from './involved';

/** One clash may take about half a second before the next gets its turn. */
const PATIENCE = 500_000;

/** Finds what each broken limit of one problem clashes with. A clash holds for every schedule, so each is found once. */
export class Clashes {
  /** Counts what has been found. */
  findings = 0;
  private readonly found = new Map<string, Clash & { readonly resources: readonly number[] }>();
  /** The limits that were looked into in vain, and the best schedule at the time. */
  private readonly tried = new Map<string, Scored>();
  private whole: { shrinker: CoreShrinker | undefined; reach: number } | undefined;
  private current: { readonly steps: Steps<void>; work: number } | undefined;

  constructor(private readonly problem: Problem) {}

  violationsOf({ schedule, score }: Scored): Violation[] {
    return reported(score.breaches).map((breach) => {
      const { limits = [breach.limit], minimal = false, resources = [] } = this.found.get(keyOf(breach.limit)) ?? {};
      return { ...breach, limits, minimal, resources, batches: batchesOf(limits, this.problem, schedule) };
    });
  }

  /** Whether some limit that this schedule breaks is still to be looked into. */
  lacks(best: Scored): boolean {
    return this.current !== undefined || this.nextLimit(best) !== undefined;
  }

  advance(best: Scored, work: number): void {
    while (work > 0) {
      if (!this.current) {
        const limit = this.nextLimit(best);
        if (!limit) return;
        this.tried.set(keyOf(limit), best);
        this.current = { steps: this.investigate(limit, best), work: 0 };
      }
      const { current } = this;
      const { done, value } = current.steps.next();
      const spent = 1 + (value ?? 0);
      work -= spent;
      current.work += spent;
      if (done || current.work > PATIENCE) this.current = undefined;
    }
  }

  private nextLimit(best: Scored): Limit | undefined {
    const isWanted = ({ limit }: Breach): boolean => {
      const before = this.tried.get(keyOf(limit))?.score.excess;
      return !this.found.get(keyOf(limit))?.minimal && !before?.every((sum, kind) => sum === best.score.excess[kind]);
    };
    return reported(best.score.breaches).find(isWanted)?.limit;
  }

  private *investigate(limit: Limit, { schedule, score }: Scored): Steps<void> {
    const isWhole = isSmall(this.problem);
    const problem = isWhole ? this.problem : neighbourhoodOf(limit, this.problem, schedule);
    const reach = lastEndOf(schedule);
    const shrinker = problem && (yield* isWhole ? this.wholeShrinker(reach) : CoreShrinker.of(problem, reach));
    const broken = new Set(score.breaches.map((breach) => keyOf(breach.limit)));
    const clash = shrinker && (yield* findClash(shrinker, limit, broken));
    if (!problem || !clash) return;
    const suspects = this.suspectsOf(clash, schedule);
    // A task that was left out might have been a way round a changeover.
    const isSure = isWhole || suspects.every((resource) => !problem.resources[resource].changeovers);
    const note = (resources: readonly number[]): void => {
      this.found.set(keyOf(limit), { limits: clash.limits, minimal: clash.minimal && isSure, resources });
      this.findings++;
    };
    note([]);
    note(yield* findShortResources(problem, clash.limits, suspects, reach));
  }

  private suspectsOf({ limits }: Clash, schedule: Schedule): number[] {
    return resourcesOf(batchesOf(limits, this.problem, schedule), this.problem);
  }

  private *wholeShrinker(reach: number): Steps<CoreShrinker | undefined> {
    const isShort = this.whole && this.whole.reach < reach && this.problem.rules !== undefined;
    if (!this.whole || isShort) this.whole = { shrinker: yield* CoreShrinker.of(this.problem, reach), reach };
    return this.whole.shrinker;
  }
}

/** A move out of the freeze that is forced is no violation. */
function reported(breaches: readonly Breach[]): Breach[] {
  return breaches.filter(({ limit }) => limit.kind !== 'freeze');
}
