import { chainBehind, withUpkeep, type Delay, type Placement, type Problem, type Schedule } from '@panfloor/scheduling';
import type { BatchTask } from '../facts/batch';
import { stateOf } from '../facts/facts';
import { spokenTask, stepNamed } from '../facts/task-names';
import { refuse } from '../input/findings';
import { shaped } from '../input/shape';
import { quoted } from '../input/spelling';
import type { PlanDocument, PlanTask } from '../plan/schema';
import { documentOf, PlantPlanner } from '../planner/plant-planner';
import { Compiler } from '../problem/compiler';
import { Reach } from '../problem/reach';
import { taskKey } from '../recipes/layout';
import { minuteIn } from '../time/instant';
import { Narrator } from './narrator';
import { asked, taskQuestion } from './questions';
import type { WhyTask } from './schema';
import { Sandbox, type Situation } from './situation';

/** The chain of things that keeps a task from starting sooner in the plan. */
export function whyTask(situation: Situation, question: unknown): WhyTask {
  const sandbox = new Sandbox(situation);
  const state = stateOf(sandbox.facts);
  const { batch, step, round = null } = asked(() => shaped(taskQuestion, state.forms.respelt(question)));
  const told = asked(() => state.batches.named(batch));
  asked(() => stepNamed(told.told, step, round));

  const [compiler, reach] = [new Compiler(state), new Reach()];
  reach.cover(
    state.plant,
    sandbox.now,
    sandbox.plan.batches.reduce((last, { end }) => Math.max(last, minuteIn(end)), sandbox.now),
  );
  const problem = compiler.compile({ now: sandbox.now, reach: reach.to });
  // A plan can cover every event and still be one of an older plant document.
  const repaired = (): PlanDocument =>
    documentOf(new PlantPlanner(sandbox.facts, { lastPlan: sandbox.plan }).repair(sandbox.wall));
  const schedule = scheduleIn(sandbox.plan, problem, compiler) ?? scheduleIn(repaired(), problem, compiler);
  if (!schedule) throw new Error('A repaired plan does not fit its own facts.');

  const task = { batch, task: told.tasks.findIndex(({ key }) => key === taskKey(step, round)) };
  const narrator = new Narrator(sandbox, compiler, schedule);
  if (!narrator.rowOf(task)) {
    const why = 'its round is not planned, it is skipped or cancelled, or the plan takes another route';
    asked(() =>
      refuse(
        'step',
        `${spokenTask(quoted(batch), quoted(step), round)} is not in the plan: ${why}. Name a task of the plan.`,
      ),
    );
  }
  const chain: Delay[] = told.live ? chainBehind(problem, schedule, task) : [{ of: task, cause: { kind: 'started' } }];
  return { ...sandbox.heading, chain: chain.map((delay) => narrator.linkOf(delay)) };
}

/** Nothing where the plan does not fit the problem. */
function scheduleIn(
  { tasks, upkeep = [] }: PlanDocument,
  problem: Problem,
  { batches, codebook }: Compiler,
): Schedule | undefined {
  const planned = new Map(tasks.map((task) => [`${task.batch}\n${taskKey(task.step, task.round)}`, task]));
  const placementOf = ({ run, ways, branch }: BatchTask, task: PlanTask | undefined): Placement | null | undefined => {
    if (!task) return branch && null;
    const option = run ? 0 : ways.possible.findIndex(({ on, mode }) => on === task.on && mode === task.mode);
    const [start, end, freed] = [task.start, task.end, task.holdsUntil ?? task.end].map(minuteIn);
    const way = run ? undefined : ways.possible[option];
    return option < 0 || (way && !way.pausable && way.duration !== end - start)
      ? undefined
      : { start, end, freed, option };
  };
  const schedule = new Map<string, (Placement | null)[]>();
  for (const { id } of problem.batches) {
    const placements = batches.get(id)?.tasks.map((task) => placementOf(task, planned.get(`${id}\n${task.key}`))) ?? [];
    if (!placements.every((placement) => placement !== undefined)) return undefined;
    schedule.set(id, placements);
  }
  const upkeeps = upkeep.flatMap(({ resource: name, id, start, state }) => {
    const [resource, index] = [
      codebook.resource(name),
      codebook.plant.resources.get(name)?.upkeep.findIndex((each) => each.id === id) ?? -1,
    ];
    return state === 'planned' && resource !== undefined && index >= 0
      ? { resource, upkeep: index, start: minuteIn(start) }
      : [];
  });
  return withUpkeep(problem, schedule, upkeeps);
}
