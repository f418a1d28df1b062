import type { Batch, Problem } from '@panfloor/scheduling';
import { stateOf, type Facts } from '../facts/facts';
import { shaped } from '../input/shape';
import type { PlanDocument, PlanViolation } from '../plan/schema';
import { lastPlanIn } from '../planner/last-plan';
import { documentOf, PlantPlanner, type PlantPlannerOptions } from '../planner/plant-planner';
import { spokenDuration } from '../time/duration';
import { minuteIn } from '../time/instant';
import { asked, orderIn } from './questions';
import type { Promised } from './schema';
import { Sandbox, type Effort, type Situation } from './situation';
import { violationsOnlyIn } from './what-changed';

/** Somebody waits for this answer, perhaps with a customer on the line. */
const USUAL_SECONDS = 0.5;
/** In minutes: the time to agree on an order and enter it. */
const USUAL_SLACK = 15;
/** The search with everything else held still is the smaller one. */
const STILL_SHARE = 0.3;

/**
 * The earliest end of a new order under which no other batch ends after its due date or deadline, or, if it is late
 * already, any later than it is planned to. The `seconds` include the repairs that the searches start from.
 */
export async function whenPromised(
  situation: Situation,
  question: unknown,
  { seconds = USUAL_SECONDS, seed }: Effort = {},
): Promise<Promised> {
  const began = performance.now();
  const present = new Sandbox(situation);
  const { clock, zone } = present.facts.plant;
  const order = asked(() => shaped(orderIn(zone), present.facts.forms.respelt(question)));
  // Slack after the end is no use: work that misses the end of a shift by a minute is late by a night.
  const sandbox = present.later(order.slack ?? (clock === 'wall' ? USUAL_SLACK : 0));
  const { plan, now } = sandbox;
  let batch = order.batch ?? 'the new order';
  while (order.batch === undefined && stateOf(sandbox.facts).batches.byId.has(batch)) batch += '+';
  const { slack, ...terms } = question as Record<string, unknown>;
  const { facts } = sandbox.after({ ...terms, type: 'batch.added', batch });

  const ends = new Map(plan.batches.map(({ id, end }) => [id, minuteIn(end)]));
  const allowed = (other: Batch): Batch => {
    const limit = Math.min(other.due ?? Infinity, other.deadline ?? Infinity);
    return { ...other, deadline: limit === Infinity ? undefined : Math.max(limit, ends.get(other.id) ?? limit) };
  };
  const found = await sandbox.solve(
    new OrderFirst(facts, { seed, lastPlan: plan }, batch, allowed),
    seconds * (1 - STILL_SHARE),
    began,
  );
  const free = documentOf(found);
  // The order's place so far is a start for the second search, and must not be frozen.
  const own = free.tasks.filter(
    (task) => task.batch === batch && minuteIn(task.start) >= now + facts.plant.planning.freeze,
  );
  const second = new OrderFirst(
    facts,
    { seed, lastPlan: { tasks: [...plan.tasks, ...own] } },
    batch,
    heldStill(plan, facts, ends),
  );
  const still = documentOf(await sandbox.solve(second, seconds * STILL_SHARE, performance.now()));

  const itemIn = ({ batches }: PlanDocument): PlanDocument['batches'][number] =>
    batches.find(({ id }) => id === batch) as PlanDocument['batches'][number];
  const gain =
    harmIn(still, plan).length - harmIn(free, plan).length || minuteIn(itemIn(still).end) - minuteIn(itemIn(free).end);
  const best = gain > 0 ? free : still;
  const { end, open } = itemIn(best);
  const late = Math.max(0, minuteIn(end) - Math.floor(Math.min(order.due ?? Infinity, order.deadline ?? Infinity)));
  const violations = harmIn(best, plan);
  const promised = {
    batch,
    end,
    proved: found.proved && gain >= 0,
    endIfNothingMoves: gain > 0 && itemIn(still).end > end ? itemIn(still).end : end,
    open,
    late,
    violations,
  };
  return {
    ...present.heading,
    validUntil: plan.now,
    ...promised,
    tasks: best.tasks.filter((task) => task.batch === batch),
    message: worded(promised, sandbox),
  };
}

/** The deadlines of a trial are the question's own, and the plan before it kept them all. */
function harmIn(trial: PlanDocument, plan: PlanDocument): PlanViolation[] {
  const later = trial.violations.filter(({ kind }) => kind === 'deadline');
  return [
    ...violationsOnlyIn(trial, plan).filter(({ kind }) => kind !== 'deadline'),
    ...later.map((violation) => ({
      ...violation,
      message: `To keep a limit that ranks above dates, ${violation.batch} ends ${spokenDuration(violation.excess)} later than it should.`,
    })),
  ];
}

/** Plans for the end of one batch alone. The others cost nothing, and are kept in bounds by `limited`. */
class OrderFirst extends PlantPlanner {
  constructor(
    facts: Facts,
    options: PlantPlannerOptions,
    private readonly order: string,
    private readonly limited: (other: Batch) => Batch,
  ) {
    super(facts, options);
  }

  protected override posed(problem: Problem): Problem {
    const batches = problem.batches.map((batch) =>
      batch.id === this.order
        ? { ...batch, due: problem.now, weight: 1, earlyWeight: 0, flowWeight: 0, deadline: undefined }
        : { ...this.limited(batch), due: undefined, flowWeight: 0 },
    );
    const rules = problem.rules?.flatMap((rule) =>
      rule.softWeight === undefined ? { ...rule, shortfallWeight: 0 } : [],
    );
    const weights = { makespanWeight: 0, changeWeight: 0, changeoverWeight: 0 };
    return {
      ...problem,
      ...weights,
      resources: problem.resources.map(unpriced),
      batches,
      rules,
      hedging: undefined,
      final: true,
    };
  }
}

function unpriced(resource: Problem['resources'][number]): Problem['resources'][number] {
  const { changeovers } = resource;
  return changeovers?.some(({ cost }) => cost)
    ? { ...resource, changeovers: changeovers.map(({ cost, ...rest }) => rest) }
    : resource;
}

function heldStill(plan: PlanDocument, { plant }: Facts, ends: ReadonlyMap<string, number>): (other: Batch) => Batch {
  const last = lastPlanIn(plan);
  const machines = new Map<string | null, number>([...plant.resources.keys()].map((id, index) => [id, index]));
  return (other) => ({
    ...other,
    deadline: ends.get(other.id),
    tasks: other.tasks.map((task) => {
      const place = task.started ? undefined : last(other.id, task.id);
      return place ? { ...task, pin: { start: place.start, machine: machines.get(place.on) } } : task;
    }),
  });
}

function worded(
  {
    batch,
    end,
    endIfNothingMoves,
    open,
    late,
    violations,
  }: Omit<Promised, 'message' | 'tasks' | 'now' | 'event' | 'validUntil'>,
  sandbox: Sandbox,
): string {
  return [
    `${batch.replace(/^the new/, 'The new')} can end on ${sandbox.when(end)}${open ? ', with the usual number of rounds' : ''}.`,
    end < endIfNothingMoves && `If no other task may move, it ends on ${sandbox.when(endIfNothingMoves)}.`,
    late > 0 && `That is ${spokenDuration(late)} later than asked.`,
    ...violations.map(({ message }) => message),
  ]
    .filter(Boolean)
    .join(' ');
}
