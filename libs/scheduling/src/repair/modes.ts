import { BatchRuleTerm } from '../cost/rule-terms';
import type { Compiled } from '../problem/compiled/compiled';
import { ABSENT, type Mode } from '../problem/compiled/mode';
import type { WorkingSolution } from './working-solution';

/** What choosing modes for the rules may take, in about nanoseconds. */
const EFFORT = { inAll: 2e6, aTask: 20_000 };
/** What a unit of excess weighs, in units of time. */
const EXCESS = 1e6;

/** For each task the mode of the last plan, or else the quickest, as far as pins, routes and the batches' rules allow. */
export function firstModes(working: WorkingSolution): Mode[] {
  const { compiled } = working;
  const modes = compiled.modeSets.map((_, task) => usualMode(compiled, task));
  leaveOutRoutes(compiled, modes);
  keepRules(working, modes);
  return modes;
}

function usualMode(compiled: Compiled, task: number): Mode {
  const { modes, quickest } = compiled.modeSets[task];
  const former = compiled.formers[task];
  if (modes.length === 1) return quickest;
  const machine = compiled.pinnedMachine(task) ?? former?.machine;
  const last = former?.option === undefined ? undefined : modes.at(former.option);
  if (last && last.option.machine === machine) return last;
  if (machine === undefined) return quickest;
  const isThere = ({ option }: Mode): boolean => option.machine === machine;
  return (last ?? quickest).alternatives.find(isThere) ?? modes.find(isThere) ?? quickest;
}

/** On each choice the route that has started, or else that of the last plan, or else the shortest. */
function leaveOutRoutes({ problem, members, firstTask, tasks, formers, modeSets }: Compiled, modes: Mode[]): void {
  for (let batch = 0; batch < problem.batches.length; batch++) {
    if (!members[batch].hasTerms) continue;
    const lengths = new Map<number, Map<number, number>>();
    const add = (branch: { choice: number; route: number } | undefined, length: number): void => {
      const routes = branch && (lengths.get(branch.choice) ?? new Map<number, number>());
      if (routes) lengths.set(branch.choice, routes.set(branch.route, (routes.get(branch.route) ?? 0) + length));
    };
    for (let task = firstTask[batch]; task < firstTask[batch + 1]; task++)
      add(tasks[task].branch, formers[task] ? -(2 ** 40) : modeSets[task].quickest.duration);
    if (lengths.size === 0) continue;
    for (const { branch, started } of problem.batches[batch].tasks) if (started) add(branch, -Infinity);
    for (const [choice, routes] of lengths) {
      const [taken] = [...routes].reduce((a, b) => (b[1] < a[1] ? b : a));
      for (let task = firstTask[batch]; task < firstTask[batch + 1]; task++)
        if (tasks[task].branch?.choice === choice && tasks[task].branch?.route !== taken) modes[task] = ABSENT;
    }
  }
}

/** Where a batch's rule is broken or costs something, changes one mode at a time for as long as that pays. */
function keepRules({ compiled, cost }: WorkingSolution, modes: Mode[]): void {
  let effort = EFFORT.inAll + EFFORT.aTask * compiled.size;
  const priceOf = (task: number, terms: readonly BatchRuleTerm[]): number =>
    terms.reduce((sum, term) => {
      const price = term.priceIn(modes);
      effort -= price.effortOf(term.tasks.length);
      return sum + EXCESS * price.excess + price.cost / cost.hedge.urgency;
    }, modes[task].duration);
  const isBatchRule = (term: unknown): term is BatchRuleTerm => term instanceof BatchRuleTerm;
  for (const term of cost.terms.filter(isBatchRule)) {
    const isCharged = (): boolean => term.priceIn(modes).excess > 0 || term.pricing.cost > 0;
    for (let hasGained = term.tasks.length > 0; hasGained && effort > 0 && isCharged();) {
      hasGained = false;
      for (const task of term.tasks) {
        const own = modes[task];
        if (own === ABSENT || effort < 0) continue;
        const terms = (cost.termsOf[task] ?? []).filter(isBatchRule);
        let [best, least] = [own, priceOf(task, terms)];
        for (const mode of compiled.modeSets[task].modes) {
          const isHere = ({ option }: Mode): boolean => option.machine === own.option.machine;
          if (mode.alternatives[0] !== mode || mode.alternatives === own.alternatives) continue;
          modes[task] = mode.alternatives.find(isHere) ?? mode;
          const price = priceOf(task, terms);
          if (price < least) [best, least] = [modes[task], price];
        }
        modes[task] = best;
        hasGained ||= best !== own;
      }
    }
  }
}
