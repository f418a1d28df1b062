import type { Delay, Schedule, TaskRef } from '@panfloor/scheduling';
import type { Batch, BatchTask } from '../facts/batch';
import { spokenFailure } from '../facts/batch-notices';
import { wholeDowntimesOf } from '../facts/equipment';
import { spokenTask, type TaskName } from '../facts/task-names';
import { upkeepRunsOf } from '../facts/upkeep';
import { listed } from '../input/spelling';
import { batchPlan, type Row } from '../plan/batch-plan';
import { spokenScope } from '../plan/rule-line';
import { releasesOf } from '../problem/compile-batch';
import type { Compiler } from '../problem/compiler';
import { hoursOf } from '../site/site';
import { spokenDuration } from '../time/duration';
import { utcText } from '../time/instant';
import { seriesOf } from '../trackers/tracker';
import type { Link } from './schema';
import type { Sandbox } from './situation';

/** Puts each delay in the plant's own names. */
export class Narrator {
  constructor(
    private readonly sandbox: Sandbox,
    private readonly compiler: Compiler,
    private readonly schedule: Schedule,
  ) {}

  rowOf({ batch, task }: TaskRef): Row | undefined {
    const told = this.compiler.batches.get(batch);
    return (
      told &&
      batchPlan(told, this.schedule.get(batch), this.compiler.holds.of(batch)).rows.find(({ index }) => index === task)
    );
  }

  linkOf(given: Delay): Link {
    const { codebook, trackers } = this.compiler;
    const row = this.rowOf(given.of) as Row;
    const delay = { ...given, cause: this.downtimeBehind(given, row) ?? given.cause };
    const { of, cause, beforeBreak } = delay;
    const isHeldBack = this.isHeldBack(delay, row);
    const rival = cause.kind === 'order' && !beforeBreak && !isHeldBack ? this.rivalOf(delay, row) : undefined;
    const also = rival ? `, and until then ${rival.resource} is taken by ${this.spoken(rival.task)}` : '';
    const opening = `${this.spoken(of)} ${beforeBreak ? 'cannot run before that' : `starts on ${this.sandbox.when(row.start)}`}`;
    return {
      task: this.nameOf(of),
      start: utcText(row.start),
      cause: isHeldBack ? 'reading' : this.kindOf(delay, row),
      waitsFor: cause.waitsFor && this.nameOf(cause.waitsFor),
      resource: 'resource' in cause ? codebook.resources[cause.resource] : rival?.resource,
      tank: cause.kind === 'tank' ? codebook.tanks[cause.tank] : undefined,
      rule: cause.kind === 'rule' ? trackers[seriesOf(cause.rule)].code.rule.id : undefined,
      message:
        cause.kind === 'started'
          ? this.started(of, row)
          : `${opening}: ${isHeldBack ? this.awaited(row.task) : this.reason(delay, row)}${also}.`,
    };
  }

  /** To the planner, a downtime that work can pause for is part of a calendar. */
  private downtimeBehind({ cause }: Delay, { way, start }: Row): Delay['cause'] | undefined {
    const { codebook, state } = this.compiler;
    for (const id of cause.kind === 'calendar' ? way.uses.keys() : []) {
      const [downtime] = wholeDowntimesOf(
        state.resources.get(id),
        state.plant.resources.get(id)?.capacity ?? 1,
        start - 1,
      );
      if (downtime && Math.floor(downtime.to) === start)
        return {
          kind: 'downtime',
          resource: codebook.resource(id) as number,
          from: Math.floor(downtime.from),
          to: start,
        };
    }
    return undefined;
  }

  /** To the planner, a changeover or an upkeep that has started is an outage of its machine and its crew. */
  private servicingBehind({
    resource,
    to,
  }: {
    resource: number;
    to: number;
  }): { kind: 'changeover' | 'upkeep'; name: string } | undefined {
    const { codebook, machines, state } = this.compiler;
    const taken = codebook.resources[resource];
    for (const [index, { id, upkeep }] of [...state.plant.resources.values()].entries()) {
      const { running } = machines.setups[index] ?? {};
      if (running && (id === taken ? running.dueEnd === to : running.dueEnd >= to && running.entry?.uses.has(taken)))
        return { kind: 'changeover', name: `the changeover of ${id}` };
      for (const each of upkeep.filter(({ uses }) => id === taken || uses.has(taken))) {
        const [last] = upkeepRunsOf(state, id, each, this.sandbox.now);
        if (last?.end === to) return { kind: 'upkeep', name: `the ${each.id} of ${id}` };
      }
    }
    return undefined;
  }

  /** A chain follows one cause, but a machine that comes free just as the step before ends is as much in the way. */
  private rivalOf({ of }: Delay, { task, way, start }: Row): { resource: string; task: TaskRef } | undefined {
    const { resources } = this.compiler.codebook.plant;
    const machines = [...way.uses].filter(
      ([id, units]) => way.duration > 0 && units === 1 && resources.get(id)?.capacity === 1,
    );
    for (const [batch, placements] of this.schedule) {
      for (const [index, placement] of placements.entries()) {
        if (placement?.end !== start && placement?.freed !== start) continue;
        if (placement.start === start || (batch === of.batch && task.after.includes(index))) continue;
        const other = this.rowOf({ batch, task: index }) as Row;
        const [resource] =
          machines.find(
            ([id]) => other.way.uses.get(id) && (other.way.holds === id ? other.freed : other.end) === start,
          ) ?? [];
        if (resource !== undefined && other.state !== 'done') return { resource, task: { batch, task: index } };
      }
    }
    return undefined;
  }

  /** To the planner, the wait for a reading is a release that moves with the clock, or a longer `minWait`. */
  private isHeldBack({ of, cause }: Delay, { task, way, start }: Row): boolean {
    if (task.waitingFor === undefined) return false;
    if (cause.kind === 'order' && cause.waitsFor) return start - (this.rowOf(cause.waitsFor) as Row).end > way.minWait;
    const { batch, deferred } = this.releasesOf(of);
    return cause.kind === 'release' && start > Math.max(batch, deferred);
  }

  private awaited({ waitingFor, failed, step: { awaits } }: BatchTask): string {
    if (!failed || !awaits) return `it waits for the laboratory's ${waitingFor}`;
    return `its sample failed on ${this.sandbox.when(failed.at)} (${spokenFailure(awaits, failed.value)}), so it waits for a new one`;
  }

  private releasesOf({ batch: id, task }: TaskRef): ReturnType<typeof releasesOf> {
    const batch = this.compiler.batches.get(id) as Batch;
    return releasesOf(batch.tasks[task], batch, this.sandbox.now);
  }

  /** To the planner a deferral is a release, and a vessel that waits to be emptied is down. */
  private kindOf({ of, cause }: Delay, { start }: Row): Link['cause'] {
    if (cause.kind === 'release' && this.releasesOf(of).deferred >= start) return 'deferred';
    if (cause.kind !== 'downtime') return cause.kind;
    return this.strandedBatchOf(cause) === undefined ? (this.servicingBehind(cause)?.kind ?? 'downtime') : 'vessel';
  }

  private strandedBatchOf({ resource, to }: { resource: number; to: number }): string | undefined {
    const stranded = this.compiler.holds.stranded().get(this.compiler.codebook.resources[resource]);
    return stranded?.until === to ? stranded.batch : undefined;
  }

  private started(task: TaskRef, { state, start, end }: Row): string {
    const { sandbox } = this;
    return `${this.spoken(task)} started on ${sandbox.when(start)}, and ${state === 'done' ? 'finished' : 'should end'} on ${sandbox.when(end)}.`;
  }

  private reason({ of, cause }: Delay, { way, start }: Row): string {
    const { sandbox } = this;
    const { codebook, trackers, batches } = this.compiler;
    const other = cause.waitsFor && this.spoken(cause.waitsFor);
    const resource = 'resource' in cause ? codebook.resources[cause.resource] : '';
    switch (cause.kind) {
      case 'started':
      case 'now':
        return 'that is now';
      case 'release':
        if (this.releasesOf(of).deferred >= start) return 'it has been put off until then';
        return `${of.batch} is released on ${sandbox.when(Math.floor(batches.get(of.batch)?.told.terms.release ?? sandbox.now))}`;
      case 'pin':
        return 'it is pinned there';
      case 'freeze':
        return 'it is too close to its start to be moved';
      case 'order':
        if (way.startsAfter !== undefined && cause.waitsFor?.batch === of.batch)
          return `it starts at least ${spokenDuration(way.startsAfter)} after ${other} does, and cannot end before it`;
        return `it follows ${other}${way.minWait > 0 && cause.waitsFor?.batch === of.batch ? `, after a wait of ${spokenDuration(way.minWait)}` : ''}`;
      case 'maxWait':
        return `any sooner, and the product would wait too long for ${other}`;
      case 'calendar': {
        const limited = [...way.uses.keys()].filter(
          (id) => hoursOf(codebook.plant, new Map([[id, way.uses.get(id) ?? 0]])).length > 0,
        );
        return `the ${limited.length > 0 ? `shifts of ${listed(limited)}` : 'planned stops'} allow no start just before`;
      }
      case 'downtime': {
        const [holder, servicing] = [this.strandedBatchOf(cause), this.servicingBehind(cause)];
        if (servicing && holder === undefined)
          return `${servicing.name} is under way, and has ${resource} until ${sandbox.when(cause.to)}`;
        const why = holder === undefined ? 'is down, or short of capacity,' : `is being emptied of ${holder}`;
        return `${resource} ${why} until ${sandbox.when(cause.to)}`;
      }
      case 'resource':
        if (cause.holder)
          return `${resource} holds the product of ${this.spoken(cause.holder)} until ${other} ${cause.waitsFor && this.rowOf(cause.waitsFor)?.way.empties ? 'has emptied it' : 'starts'}`;
        return codebook.plant.resources.get(resource)?.capacity === 1
          ? `${resource} is taken by ${other}`
          : `there is too little of ${resource} until ${other} gives some back`;
      case 'changeover': {
        const wash = `${resource} needs a changeover of ${spokenDuration(cause.duration)}`;
        if (cause.needsCrew) return `${wash}, whose crew is ${other ? `busy for ${other}` : 'not there sooner'}`;
        return other ? `${wash} after ${other}` : `${wash} first`;
      }
      case 'upkeep': {
        const machine = codebook.resources[cause.on];
        const { id } = codebook.plant.resources.get(machine)?.upkeep[cause.upkeep] ?? {};
        const what =
          machine === resource ? `${machine} needs its ${id} first` : `${resource} is taken by the ${id} of ${machine}`;
        return `${what}${other ? `, after ${other},` : ','} until ${sandbox.when(cause.to)}`;
      }
      case 'earliness':
        return `any sooner, and ${of.batch} would end longer before its due date`;
      case 'flow':
        return `any sooner, and ${of.batch} would only wait longer on its way`;
      case 'tank':
        return `any sooner, and ${codebook.tanks[cause.tank]} would run dry or over${other ? `, so it waits for ${other}` : ''}`;
      case 'rule': {
        const tracker = trackers[seriesOf(cause.rule)];
        return `any sooner, and it would break ${tracker.code.rule.id} ${spokenScope(tracker.code.rule, tracker.scopeOf(cause.rule, cause.period))}`;
      }
      case 'choice':
        return 'nothing forbids a sooner start, but the planner has found no gain in it';
    }
  }

  private nameOf({ batch, task }: TaskRef): TaskName {
    const { step, round } = this.compiler.batches.get(batch)?.tasks[task] as BatchTask;
    return { batch, step: step.id, round };
  }

  private spoken(task: TaskRef): string {
    const { batch, step, round } = this.nameOf(task);
    return spokenTask(batch, step, round);
  }
}
