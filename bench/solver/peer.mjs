// OR-Tools CP-SAT on the problem that the planner solves. Only its search is timed, and not the building of its model.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

const SCRIPT = resolve(import.meta.dirname, '../bench/solver/peer.py');

/** On two cores none of these is best everywhere, so each gets the whole time. */
const SETTINGS = [
  'num_workers:1 linearization_level:0',
  'num_workers:4 cp_model_probing_level:0',
  'num_workers:2 use_lns_only:true cp_model_probing_level:0',
];
const HASTY = 'num_workers:1 linearization_level:0 cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0';
const FIRST_PLAN_SECONDS = 10;

function ask(python, question) {
  const { stdout, stderr, error, status } = spawnSync(python, [SCRIPT], { input: JSON.stringify(question) });
  if (status !== 0) throw new Error(`CP-SAT did not run: ${error?.message ?? stderr}. Name a Python that has ortools.`);
  return JSON.parse(stdout);
}

/** The best cost at each moment under any of the settings, and whether one of them gave a proof. */
export function bestOfPeer(python, problem, seconds) {
  const answers = [];
  for (const settings of SETTINGS) {
    if (!answers.at(-1)?.proved) answers.push(ask(python, { problem, settings, seconds }));
  }
  const found = answers.flatMap(({ trace }) => trace).sort((a, b) => a.seconds - b.seconds);
  const trace = found.filter(({ cost }, index) => found.slice(0, index).every((earlier) => earlier.cost > cost));
  return { trace, proved: answers.at(-1).proved };
}

/**
 * The time and cost of its quickest first plan, with the last plan's starts and machines as hints. It is spared the cost
 * of change. `resources` names those of the problem.
 */
export function firstPlanOfPeer(python, problem, lastPlan, resources) {
  const hints = {};
  for (const { batch, step, round, start, on } of lastPlan.tasks)
    (hints[batch] ??= {})[`${round ?? 0}:${step}`] = { start: Date.parse(start) / 60_000, on: resources.indexOf(on) };
  let quickest = { seconds: FIRST_PLAN_SECONDS, cost: NaN };
  for (const settings of [`${HASTY} search_branching:HINT_SEARCH`, 'num_workers:2']) {
    const question = { problem, hints, settings: `${settings} stop_after_first_solution:true` };
    const [first] = ask(python, { ...question, seconds: quickest.seconds }).trace;
    if (first?.seconds < quickest.seconds) quickest = first;
  }
  return { ms: 1000 * quickest.seconds, cost: quickest.cost };
}
