import type { Totals } from '../cost/totals';
import { FAR } from '../problem/calendar';
import type { Compiled } from '../problem/compiled/compiled';
import { ABSENT } from '../problem/compiled/mode';
import type { Task } from '../problem/problem';
import type { Placement, Placements, PlannedUpkeep, Schedule } from '../problem/schedule';
import { kindsOf, withUpkeep } from '../problem/upkeep';
import type { Solution } from '../timing/times';
import type { Timing } from '../timing/timing';

interface FreedTimes {
  /** By batch and index in it: when a task frees the vessel that it holds. */
  readonly times: readonly (readonly number[] | undefined)[];
  /** No vessel is freed before it is emptied. */
  readonly areWhole: boolean;
}

export interface Candidate extends Solution {
  readonly totals: Totals;
  /** Absent where the solution is not valid. */
  readonly freed: FreedTimes | undefined;
  /** Absent where no machine has any. */
  readonly upkeep: readonly PlannedUpkeep[] | undefined;
}

/** Of a timing that has booked its whole list. */
export function freedTimesOf({ compiled, times, vessels }: Timing): FreedTimes {
  const { size, ties, tasks, batchOf, indexInBatch, before, problem } = compiled;
  const freed: number[][] = [];
  let areWhole = true;
  const keep = (task: number, index: number, vessel: number, holder: number, end: number): void => {
    const wanted = vessels.emptiedBy(task, vessel);
    const time = vessels.freed(vessel, holder, end, wanted);
    const row = (freed[batchOf[task]] ??= []);
    row[index] = Math.max(row[index] ?? time, time);
    areWhole &&= time >= wanted;
  };
  for (let task = 0; task < size; task++) {
    if (!ties[task] || times.mode[task] === ABSENT) continue;
    for (let at = before.first[task]; at < before.first[task + 1]; at++) {
      const holder = before.items[at];
      const { vessel } = times.mode[holder];
      if (vessel >= 0 && batchOf[holder] === batchOf[task])
        keep(task, indexInBatch[holder], vessel, holder, times.end[holder]);
    }
    for (const index of ties[task]?.vessels.length ? tasks[task].after : []) {
      const { started, options } = problem.batches[batchOf[task]].tasks[index];
      const [{ holds, duration }] = options;
      if (started && holds !== undefined && duration > 0) keep(task, index, holds, -1, started.end);
    }
  }
  return { times: freed, areWhole };
}

/** A batch that lies as in `known` keeps the array that it has there. */
export function scheduleOf(compiled: Compiled, candidate: Candidate, known: Schedule | undefined): Schedule {
  const { problem, firstTask, indexInBatch } = compiled;
  const schedule = new Map<string, Placements>();
  const numbers: number[] = [];
  problem.batches.forEach(({ id, tasks }, batch) => {
    for (let task = firstTask[batch]; task < firstTask[batch + 1]; task++) numbers[indexInBatch[task]] = task;
    const [old, freed] = [known?.get(id), candidate.freed?.times[batch]];
    const placeOf = ({ started }: Task, index: number): Placement | null => {
      const task = numbers[index];
      const option = started ? 0 : candidate.mode[task].index;
      const start = started ? started.start : candidate.start[task];
      const end = started ? started.end : candidate.end[task];
      const until = freed?.[index] ?? end;
      const was = old?.[index];
      if (option < 0) return null;
      const isAsItWas = was?.start === start && was.end === end && was.option === option && was.freed === until;
      return isAsItWas ? was : { start, end, option, freed: until };
    };
    const placements = tasks.map(placeOf);
    const isSame = old?.length === tasks.length && placements.every((placement, index) => placement === old[index]);
    schedule.set(id, isSame ? old : placements);
  });
  return candidate.upkeep ? withUpkeep(problem, schedule, candidate.upkeep) : schedule;
}

export function solutionOf({ size, problem, batchOf, indexInBatch, modeSets }: Compiled, schedule: Schedule): Solution {
  const placements = problem.batches.map(({ id }) => schedule.get(id) ?? []);
  const [start, end] = [new Int32Array(size), new Int32Array(size)];
  const upkeepFirst = new Uint8Array(size);
  const mode = modeSets.map(({ modes }, task) => {
    const placement = placements[batchOf[task]][indexInBatch[task]];
    start[task] = placement?.start ?? -FAR;
    end[task] = placement?.end ?? -FAR;
    if (placement?.upkeep) upkeepFirst[task] = kindsOf(placement.upkeep);
    return placement ? modes[placement.option] : ABSENT;
  });
  return { start, end, mode, upkeepFirst };
}
