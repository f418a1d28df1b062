import { FAR, later } from '../problem/calendar';
import type { Compiled, Ties } from '../problem/compiled/compiled';
import { ABSENT, type Mode } from '../problem/compiled/mode';
import { bookCrews } from './crews';
import { Delays } from './delays';
import { modeBesideMates, startBeside } from './joins';
import { Quotas } from './quotas';
import { Tanks } from './tanks';
import { TaskList } from './task-list';
import { Times } from './times';
import { Timetable } from './timetable';
import { Upkeep } from './upkeep';
import { Vessels } from './vessels';

/** A task starts no sooner than the one this far before it in the list, so that no search for room is long. */
const LOOK_BACK = 1000;
/** Of alternatives that differ in more than their machine. */
const MOST_COMPARED = 24;
/** Going back may place each task about this many times in one run. */
const MOST_REPLACINGS = 40;
/** Crews and upkeeps that have put a task off this often are taken never to suit it. */
const MOST_TRIES = 20_000;
/** In about nanoseconds. */
const EFFORT = { plain: 20, other: 110, node: 4 };

/** All that a task needs in any of its modes, if that is only one machine or one profile. Otherwise 0. */
const [MACHINE, PROFILE] = [1, 2];

/** Gives the tasks of a list their times: each in turn starts as early as it can beside those before it. */
export class Timing {
  readonly list: TaskList;
  readonly times: Times;
  readonly timetable: Timetable;
  readonly delays: Delays;
  readonly tanks: Tanks;
  readonly vessels: Vessels;
  readonly upkeep: Upkeep;
  readonly pricesChangeovers: boolean;
  /** How many tasks of the list are booked. The others keep the times that they had last. */
  placed = 0;
  /** A task may take a gap ahead of tasks that are earlier in the list. */
  fillsGaps = false;
  /** A free task keeps its mode unless another ends more than this much sooner. Below 0, it takes the tightest fit. */
  loyalty = 0;
  /** The mode that `earliest` chose. */
  chosen = ABSENT;
  private readonly quotas: Quotas;
  private readonly needs: Uint8Array;
  private readonly hasCrews: boolean;
  private readonly hasMates: boolean;
  private spent = 0;
  private replacings = 0;

  constructor(readonly compiled: Compiled) {
    const { size, problem, modeSets, ties, equipment } = compiled;
    this.list = new TaskList(compiled);
    this.pricesChangeovers = equipment.changeovers.some((table) => table?.isPriced);
    this.times = new Times(size, this.pricesChangeovers);
    this.timetable = new Timetable(compiled, this.times);
    this.upkeep = new Upkeep(compiled, this.timetable, (machine, task) =>
      this.vessels.isHeld(machine, task, this.placed),
    );
    this.hasMates = compiled.mates.size > 0;
    this.delays = new Delays(this.list.position);
    this.tanks = new Tanks(compiled, this.timetable, this.delays);
    this.vessels = new Vessels(compiled, this.list, this.times, this.timetable, this.delays, this.upkeep);
    this.quotas = new Quotas(problem, this.timetable);
    this.hasCrews = equipment.changeovers.some((table) => table?.hasCrews);
    this.needs = new Uint8Array(size);
    const { machines } = this.timetable;
    const isUp = ({ machine }: Mode): boolean => machines[machine].isPlain;
    for (let task = 0; task < size; task++) {
      const { isPlain, isShared, hasValues, overlaps, modes } = modeSets[task];
      if (ties[task] || overlaps || (hasValues && this.quotas.any) || (this.hasMates && compiled.mates.has(task)))
        continue;
      if (isShared) this.needs[task] = PROFILE;
      else if (isPlain && modes.every(isUp)) this.needs[task] = MACHINE;
    }
  }

  /** The work done so far, in about nanoseconds. */
  get effort(): number {
    const { profiles } = this.timetable;
    for (let at = 0; at < profiles.length; at++) {
      this.spent += EFFORT.node * profiles[at].effort;
      profiles[at].effort = 0;
    }
    return this.spent;
  }

  spend(effort: number): void {
    this.spent += effort;
  }

  /** Unbooks the tasks from a place in the list on. It must be called before the list changes there. */
  rewind(position: number): void {
    this.unbookFrom(this.delays.forgetFrom(position));
    this.replacings = 0;
  }

  /** Books the tasks up to a place in the list. */
  runTo(stop: number): void {
    const { delays, list } = this;
    while (this.placed < stop) {
      this.bookSimple(stop);
      if (this.placed === stop) return;
      const task = list.tasks[this.placed];
      this.book(task, this.earliest(task));
      if (delays.back === FAR) continue;
      const isHopeless = this.replacings > MOST_REPLACINGS * (this.compiled.size + 500);
      const back = delays.retreat(list.tasks[delays.frontier], isHopeless);
      this.replacings += this.placed - back;
      this.unbookFrom(back);
    }
  }

  /** Makes a task that is not booked the next of the list, and books it. */
  append(task: number): void {
    const { list, placed } = this;
    list.put(list.tasks[placed], list.position[task]);
    list.put(task, placed);
    this.runTo(placed + 1);
  }

  /** Where a task would start if it came next, and in `chosen` its mode. The tasks that it follows must be booked. */
  earliest(task: number): number {
    const { list } = this;
    const bound = this.hasMates ? modeBesideMates(this, task) : undefined;
    const wanted = (this.chosen = bound ?? list.mode[task]);
    if (wanted === ABSENT) return -FAR;
    this.timetable.task = task;
    const followed = this.followedEnd(task);
    const floor = this.floorOf(task);
    const ready = Math.max(floor, this.startAfter(task, wanted, followed));
    let start = this.firstFit(wanted, ready);
    if (list.isFree[task] === 0 || bound !== undefined || wanted.alternatives.length === 1) return start;
    let end = wanted.endFrom(start) - Math.max(0, this.loyalty);
    const rivals = wanted.hasLikeAlternatives ? undefined : wanted.alternatives;
    for (let at = 0, count = rivals ? Math.min(rivals.length, MOST_COMPARED) : 1; at < count; at++) {
      const rival = rivals ? rivals[(task + at) % rivals.length] : this.soonestMachine(wanted, ready, end);
      const from = Math.max(floor, this.startAfter(task, rival, followed));
      if (rival === wanted || from + rival.duration >= end) continue;
      const fit = this.firstFit(rival, from);
      if (rival.endFrom(fit) >= end) continue;
      start = fit;
      end = rival.endFrom(fit);
      this.chosen = rival;
    }
    // Booking needs the places that the chosen mode's machines found last.
    for (let at = 0; at < this.chosen.machines.length && start < FAR; at++) {
      const { machines, families } = this.chosen;
      this.timetable.machines[machines[at]].earliest(
        start,
        this.chosen.endFrom(start) - start,
        families[at],
        this.fillsGaps,
      );
    }
    return start;
  }

  /** Where a task would start in a given mode, if it came next. */
  earliestIn(task: number, mode: Mode): number {
    this.timetable.task = task;
    return this.firstFit(mode, this.readyAt(task, mode));
  }

  /** When its own batch lets a task start. */
  readyAt(task: number, mode = this.list.mode[task]): number {
    return Math.max(this.floorOf(task), this.startAfter(task, mode, this.followedEnd(task)));
  }

  /** The whole of timing for the commonest tasks, which need one machine or one profile. It stops at any other. */
  private bookSimple(stop: number): void {
    const { needs, times, loyalty, timetable } = this;
    const { tasks, mode: modes, isFree, notBefore } = this.list;
    const { release, followedEnd } = this.compiled;
    const { first, items } = this.compiled.before;
    const { machines, profiles } = timetable;
    const least = this.fillsGaps ? PROFILE : MACHINE;
    const { until } = this.delays;
    const { end: ends } = times;
    let position = this.placed;
    for (; position < stop; position++) {
      const task = tasks[position];
      let mode = modes[task];
      if (needs[task] < least || mode === ABSENT) break;
      let followed = followedEnd[task];
      for (let at = first[task], last = first[task + 1]; at < last; at++) followed = later(followed, ends[items[at]]);
      const floor = later(release[task], later(notBefore[task], until[task]));
      if (needs[task] === PROFILE) {
        if (position >= LOOK_BACK || (isFree[task] === 1 && mode.alternatives.length > 1)) break;
        const { profile: index, need } = mode.demands[0];
        const profile = profiles[index];
        const start = profile.earliest(later(floor, followed + mode.minWait), mode.duration, need, false);
        if (start + mode.duration >= FAR) break;
        profile.book(start, start + mode.duration, need);
        timetable.position = position;
        timetable.note(profile);
        times.set(task, start, start + mode.duration, mode);
        this.spent += EFFORT.plain;
        continue;
      }
      let machine = machines[mode.machine];
      let free = machine.readyAfter(machine.last, mode.family);
      let start = later(later(floor, followed + mode.minWait), free);
      if (isFree[task] === 1 && mode.alternatives.length > 1) {
        const { alternatives } = mode;
        let end = start + mode.duration - (loyalty > 0 ? loyalty : 0);
        let best = -1;
        for (let at = 0; at < alternatives.length; at++) {
          const rival = alternatives[at];
          const other = machines[rival.machine];
          const otherFree = other.readyAfter(other.last, rival.family);
          const lead = (later(later(floor, followed + rival.minWait), otherFree) + rival.duration - end) | 0;
          // All ones where the rival ends sooner, or as soon and with less idle time if the tightest fit is wanted.
          const wins = (lead + (((free - otherFree) & loyalty) >> 31)) >> 31;
          end = (end + (lead & wins)) | 0;
          free = (free + ((otherFree - free) & wins)) | 0;
          best += (at - best) & wins;
        }
        if (best >= 0) {
          mode = alternatives[best];
          machine = machines[mode.machine];
          start = end - mode.duration;
        }
        this.spent += 6 * alternatives.length;
      }
      const end = start + mode.duration;
      if (end >= FAR) break;
      machine.append(task, start, end, mode.family);
      times.set(task, start, end, mode);
    }
    this.spent += EFFORT.plain * (position - this.placed);
    this.placed = position;
  }

  private followedEnd(task: number): number {
    const { before, followedEnd } = this.compiled;
    const { end } = this.times;
    let followed = followedEnd[task];
    for (let at = before.first[task], last = before.first[task + 1]; at < last; at++)
      followed = later(followed, end[before.items[at]]);
    return followed;
  }

  private startAfter(task: number, mode: Mode, followedEnd: number): number {
    return mode.startsAfter < 0 ? followedEnd + mode.minWait : startBeside(this, task, mode, followedEnd);
  }

  private floorOf(task: number): number {
    const { list, placed, compiled } = this;
    const { start } = this.times;
    let floor = later(compiled.release[task], later(list.notBefore[task], this.delays.until[task]));
    if (placed >= LOOK_BACK) {
      const [early, earlier] = [list.tasks[placed - (LOOK_BACK >> 1)], list.tasks[placed - LOOK_BACK]];
      const isOwnChoice = list.notBefore[early] === -FAR && list.notBefore[earlier] === -FAR;
      if (isOwnChoice) floor = later(floor, Math.min(start[early], start[earlier]));
    }
    const ties = compiled.ties[task];
    if (ties === undefined) return floor;
    for (const { other, length } of ties.lagsIn)
      if (list.position[other] < placed && start[other] > -FAR) floor = later(floor, start[other] + length);
    return Math.min(FAR, floor);
  }

  /** The alternative whose machine could end it first, and before `end`; or else `wanted`. */
  private soonestMachine(wanted: Mode, ready: number, end: number): Mode {
    let soonest = wanted;
    for (const rival of wanted.alternatives) {
      if (rival === wanted || ready + rival.duration >= end) continue;
      const { machine, duration, family } = rival;
      const fit =
        machine < 0 ? ready : this.timetable.machines[machine].earliest(ready, duration, family, this.fillsGaps);
      if (fit + duration >= end) continue;
      end = fit + duration;
      soonest = rival;
    }
    this.spent += 8 * wanted.alternatives.length;
    return soonest;
  }

  /** Asks each thing that can delay the task in turn, until all agree. `FAR` if they never do. */
  private firstFit(mode: Mode, from: number): number {
    const { machines, profiles } = this.timetable;
    const { demands } = mode;
    for (let next = from, tries = 0; next < FAR && tries < MOST_TRIES;) {
      const start = mode.firstStart(next);
      const end = mode.endFrom(start);
      if (end >= FAR) break;
      this.spent += EFFORT.other >> 1;
      next = start;
      for (let at = 0; at < mode.machines.length && next === start; at++) {
        const machine = machines[mode.machines[at]];
        // Work that pauses may span less from a later start, so only what is certain may be skipped.
        if (mode.pauses) next = machine.earliest(start, mode.duration, mode.families[at], this.fillsGaps);
        if (next === start) next = machine.earliest(start, end - start, mode.families[at], this.fillsGaps);
      }
      for (let at = 0; at < demands.length && next === start; at++) {
        const { profile, need, calendar } = demands[at];
        if (calendar === undefined) next = profiles[profile].earliest(start, end - start, need, mode.pauses);
        else next = profiles[profile].clearOf(calendar, start, end, need);
      }
      if (mode.isSimple && next + mode.duration < FAR && !this.quotas.any) return next;
      if (next === start && (this.hasCrews || this.upkeep.any)) {
        next = this.prepare(mode, start, end, true);
        tries++;
      }
      if (next === start && mode.transfers.length > 0) next = this.tanks.earliest(mode, start, end);
      if (next === start && this.quotas.any) next = this.quotas.earliest(mode, start, end);
      if (next === start) return start;
    }
    return FAR;
  }

  /** Books the upkeeps and the changeovers' crews before a task, or only tries to. Returns the next start worth trying. */
  private prepare(mode: Mode, start: number, end: number, isTrial: boolean): number {
    const { timetable, upkeep } = this;
    const { task } = timetable;
    let next = start;
    if (upkeep.any) {
      next = upkeep.reserve(mode, start, end, this.list.upkeepFirst[task] | this.delays.upkeepFirst[task]);
      if (!isTrial) upkeep.keep(mode, start);
      this.spent += EFFORT.other;
    }
    if (next === start && this.hasCrews) next = bookCrews(timetable, mode, start, this.compiled.problem.now, isTrial);
    upkeep.release();
    return next;
  }

  private book(task: number, start: number): void {
    const { timetable, times } = this;
    const mode = start < FAR ? this.chosen : ABSENT;
    const end = mode.endFrom(start);
    timetable.position = this.placed;
    if (this.hasCrews || this.upkeep.any) this.prepare(mode, start, end, false);
    this.placed++;
    this.spent += EFFORT.other >> 1;
    this.delays.begin(task);
    times.set(task, start, end, mode);
    let cost = 0;
    for (let at = 0; at < mode.machines.length; at++) {
      const machine = timetable.machines[mode.machines[at]];
      if (this.pricesChangeovers) cost += machine.costOf(mode.families[at], start, this.compiled.problem.now);
      machine.insert(task, start, end, mode.families[at]);
      timetable.note(machine);
    }
    if (this.pricesChangeovers) times.setChangeoverCost(task, cost);
    for (let at = 0; at < mode.demands.length; at++) {
      const { profile: index, need, calendar } = mode.demands[at];
      const profile = timetable.profiles[index];
      if (calendar === undefined) profile.book(start, end, need);
      for (let count = calendar ? profile.bookIn(calendar, start, end, need) : 1; count > 0; count--)
        timetable.note(profile);
    }
    if (mode.transfers.length > 0) this.tanks.book(task, mode, start, end, times.mode);
    if (this.quotas.any) this.quotas.book(mode, end);
    const ties = this.compiled.ties[task];
    if (ties !== undefined) times.setUnheld(task, mode === ABSENT ? 0 : this.keepTies(task, ties, mode, start));
  }

  /** Puts off the tasks that a longest wait, a hold or a lag ties to this one. Returns the holding time that is lacking. */
  private keepTies(task: number, { vessels, lagsOut, waits }: Ties, { maxWait }: Mode, start: number): number {
    const { delays, times } = this;
    const { batchOf } = this.compiled;
    const { first, items } = this.compiled.before;
    let unheld = 0;
    for (let at = first[task]; at < first[task + 1]; at++) {
      const earlier = items[at];
      const mode = times.mode[earlier];
      if (mode === ABSENT || batchOf[earlier] !== batchOf[task]) continue;
      if (start - times.end[earlier] > maxWait) delays.ask(earlier, mode.startFor(start - maxWait));
      if (mode.vessel >= 0) unheld += this.vessels.keep(mode.vessel, earlier, task);
    }
    for (let at = 0; at < vessels.length; at++) unheld += this.vessels.keep(vessels[at], -1, task);
    for (const { other, length } of waits) {
      const isTooLong = other >= 0 && times.mode[other] !== ABSENT && start - times.end[other] > length;
      if (isTooLong) delays.ask(other, times.mode[other].startFor(start - length));
    }
    for (let at = 0; at < lagsOut.length; at++) {
      const { other, length } = lagsOut[at];
      const isBooked = this.list.position[other] < this.placed && times.mode[other] !== ABSENT;
      if (isBooked && times.start[other] < start + length) delays.ask(other, start + length);
    }
    return Math.min(FAR, unheld);
  }

  private unbookFrom(position: number): void {
    const { timetable } = this;
    const { tasks } = this.list;
    const { mode } = this.times;
    if (position === 0 && this.placed > 0 && !this.quotas.any) {
      timetable.clear();
      this.tanks.clear();
      this.upkeep.clear();
      this.placed = 0;
    }
    for (let at = this.placed - 1; at >= position; at--) {
      if (timetable.undo(at)) continue;
      const { machine } = mode[tasks[at]];
      if (machine >= 0) timetable.machines[machine].dropLast();
    }
    this.placed = Math.min(this.placed, position);
  }
}
