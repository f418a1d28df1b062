import { downtimesOf } from '../facts/equipment';
import { stateOf } from '../facts/facts';
import { spokenTask } from '../facts/task-names';
import { listed } from '../input/spelling';
import type { PlanDocument, PlanViolation } from '../plan/schema';
import { tidy } from '../input/numbers';
import { spokenDuration } from '../time/duration';
import type { Cure } from './schema';
import type { Sandbox } from './situation';

/** Something that may cure a violation. `worded` is given the plan that came of trying it. */
export interface Idea {
  readonly events: Cure['events'];
  worded(plan: PlanDocument): Cure;
}

/** What lets the plan stand as it is, and so needs no trial. */
export function concessions(violation: PlanViolation, sandbox: Sandbox): Cure[] {
  const { kind, batch = '', step = '', round, excess, rule, scope, tank = '', level = 0 } = violation;
  const toPlant = (message: string): Cure[] => [{ message, events: [] }];
  switch (kind) {
    case 'deadline':
      return [deadlineMoved(batch, sandbox.plan, sandbox)];
    case 'pin':
      return [unpinned({ batch, step, round })];
    case 'maxWait':
      return toPlant(`In the recipe, let ${spokenTask(batch, step, round)} wait ${spokenDuration(excess)} longer.`);
    case 'hold':
      return toPlant(
        `Move the product of ${spokenTask(batch, step, round)} to another vessel for ${spokenDuration(excess)}.`,
      );
    case 'tank': {
      const { minimum = 0 } = sandbox.facts.plant.tanks.get(tank) ?? {};
      if (level >= minimum) return toPlant(`Raise the capacity of ${tank} to ${level}.`);
      return level >= 0 ? toPlant(`Lower the minimum of ${tank} to ${level}.`) : [];
    }
    case 'rule': {
      const line = sandbox.plan.rules.find((each) => each.rule === rule && each.scope === scope);
      const bound =
        line?.value == null
          ? ''
          : `${line.over > 0 ? 'raise the max' : 'lower the min'} of ${rule} to ${line.value}, or `;
      return toPlant(`In the plant, ${bound}make ${rule} soft.`);
    }
  }
}

/** The mildest first. */
export function* ideas(violation: PlanViolation, sandbox: Sandbox): Generator<Idea> {
  const { plan, now } = sandbox;
  const state = stateOf(sandbox.facts);
  const sure = (cure: Cure): Idea => ({ events: cure.events, worded: () => cure });
  const { tank, level, from, kind } = violation;
  if (tank !== undefined && level !== undefined && from !== undefined) {
    const { minimum = 0, capacity = 0 } = state.plant.tanks.get(tank) ?? {};
    const amount = tidy((level < minimum ? minimum : capacity) - level);
    const message = `${amount > 0 ? `Deliver ${amount} to` : `Collect ${-amount} from`} ${tank} on ${sandbox.when(from)}.`;
    yield sure({ message, events: [{ type: 'delivery.planned', tank, amount, arrives: from }] });
  }
  const batches = violation.batches.map((id) => state.batches.named(id));
  const used = batches.flatMap(({ tasks }) =>
    tasks.flatMap(({ run, ways }) => (run ? [] : ways.possible.flatMap(({ uses }) => [...uses.keys()]))),
  );
  for (const resource of new Set([...violation.resources, ...used])) {
    const events = state.resources.get(resource) ?? [];
    const downtimes = downtimesOf(events, now);
    if (downtimes.some((downtime) => downtime.from <= now))
      yield sure({ message: `Bring ${resource} back now.`, events: [{ type: 'resource.up', resource }] });
    for (const event of events) {
      if (event.type !== 'resource.down' || (event.from ?? event.at) <= now) continue;
      const message = `Call off the downtime of ${resource} on ${sandbox.when(Math.floor(event.from ?? event.at))}.`;
      yield sure({ message, events: [{ type: 'event.voided', event: event.id }] });
    }
  }
  for (const { id: batch, told, tasks } of batches) {
    const isOwn = batch === violation.batch;
    for (const { step, round, deferredUntil = now } of tasks) {
      const lifted = { type: 'task.deferred', batch, step: step.id, round, until: null };
      if (deferredUntil > now)
        yield sure({ message: `Stop putting off ${spokenTask(batch, step.id, round)}.`, events: [lifted] });
    }
    if (told.terms.after?.length)
      yield sure({
        message: `Let ${batch} start before the end of ${listed(told.terms.after)}.`,
        events: [{ type: 'batch.changed', batch, after: null }],
      });
    for (const { step, round, pin } of tasks)
      if (pin && !(kind === 'pin' && isOwn && step.id === violation.step && round === violation.round))
        yield sure(unpinned({ batch, step: step.id, round }));
    if (told.terms.deadline !== undefined && !isOwn)
      yield {
        events: [{ type: 'batch.changed', batch, deadline: null }],
        worded: (tried) => deadlineMoved(batch, tried, sandbox),
      };
    if ((told.terms.release ?? now) > now)
      yield sure({ message: `Release ${batch} now.`, events: [{ type: 'batch.changed', batch, release: plan.now }] });
    for (const { id: loop } of kind === 'rule' ? told.recipe.loops : [])
      yield sure({ message: `Add a round of ${loop} to ${batch}.`, events: [{ type: 'round.added', batch, loop }] });
  }
  for (const { id: batch } of batches.filter(({ id }) => id !== (violation.batch ?? violation.scope)))
    yield sure({ message: `Cancel ${batch}.`, events: [{ type: 'batch.cancelled', batch }] });
}

function deadlineMoved(batch: string, { batches, now }: PlanDocument, sandbox: Sandbox): Cure {
  const deadline = batches.find(({ id }) => id === batch)?.end ?? now;
  return {
    message: `Move the deadline of ${batch} to ${sandbox.when(deadline)}.`,
    events: [{ type: 'batch.changed', batch, deadline }],
  };
}

function unpinned(task: { batch: string; step: string; round: number | null | undefined }): Cure {
  return {
    message: `Unpin ${spokenTask(task.batch, task.step, task.round)}.`,
    events: [{ type: 'task.unpinned', ...task }],
  };
}
