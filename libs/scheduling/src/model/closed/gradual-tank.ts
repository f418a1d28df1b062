import { atMost, type Cost, FAR, type Lit, minus, not, Propagator, type Var } from '@panfloor/constraints';
import { LevelSweep } from '../../cost/tank';
import { endWithPauses, firstStretch, workBetween } from '../../problem/calendar';
import { flowsOfOption, knownFlows, pausesFor, type TankFlow } from '../../problem/flows';
import type { Option, Problem, Tank } from '../../problem/problem';
import type { OpenModel } from '../open/open-model';

/** Sums of rates drift by less than this. */
const DRIFT = 1e-4;

/** A tank with gradual flows. Its level between two instants depends on their distance, and not only on their order. */
export class GradualTank {
  private variable: Var | undefined;

  constructor(
    private readonly model: OpenModel,
    private readonly tank: number,
  ) {}

  enforce(guard: Lit): void {
    this.model.engine.addClause([not(guard), atMost(this.total, 0)]);
  }

  excess(): Cost[] {
    return [{ variable: this.total, threshold: 0, weight: 1 }];
  }

  private get total(): Var {
    if (this.variable === undefined)
      new Levels(this.model, this.tank, (this.variable = this.model.engine.newVar(0, FAR)));
    return this.variable;
  }
}

/** A task's draw or fill, in the options that have it alike. */
interface Member {
  readonly start: Var;
  readonly presence: Lit;
  readonly amount: number;
  /** As it flows from a given start. */
  flowFrom(start: number): TankFlow;
}

/**
 * Takes the best case for each side of the tank: all that may help flows as soon as it can, and all that must harm as late.
 * The excess is at least how much further outside that level goes than it began. With all times fixed, it is exact.
 */
class Levels extends Propagator {
  private readonly members: Member[];
  private readonly known: readonly TankFlow[];
  private readonly sweep: LevelSweep;
  private readonly given: Tank;
  private readonly now: number;

  constructor(
    model: OpenModel,
    tank: number,
    private readonly excess: Var,
  ) {
    const members = membersOf(model, tank);
    super(model.engine, 2);
    this.members = members;
    this.known = knownFlows(model.problem, tank);
    this.sweep = new LevelSweep(model.problem, tank);
    this.given = model.problem.tanks?.[tank] as Tank;
    this.now = model.problem.now;
    this.watchMax(excess);
    for (const { start, presence } of members) for (const variable of [start, presence]) this.watch(variable);
  }

  propagate(): boolean {
    this.domains.ticks += 20 * this.members.length ** 2;
    return this.keepSide(1) && this.keepSide(-1) && this.settle();
  }

  /** The stock for sign 1, and the room for -1. A time that ends in a half stands for just before the next instant. */
  private keepSide(sign: number): boolean {
    const { domains, known, now, given, excess } = this;
    const counted = this.members.filter(({ amount, presence }) =>
      sign * amount > 0 ? !domains.isFalse(presence) : domains.isTrue(presence),
    );
    const flows = counted.map((member) => member.flowFrom(this.bestStart(member, sign)));
    const all = [...known, ...flows];
    const first = sign > 0 ? given.level : given.capacity - given.level;
    const owed = Math.max(0, Math.ceil(-known.reduce((sum, flow) => sum + sign * flowedBy(flow, now - 0.5), first)));
    const levelAt = (time: number): number =>
      all.reduce((sum, flow) => sum + sign * flowedBy(flow, time), first + owed);
    const helping = all.filter(({ amount }) => sign * amount > 0).map(({ from }) => Math.max(now, from) - 0.5);
    const times = [...new Set([...helping, ...all.map(({ to }) => to)])];
    const levels = times.map(levelAt);
    for (const [at, level] of levels.entries()) {
      const least = Math.ceil(-level - DRIFT);
      if (least <= domains.min(excess)) continue;
      this.explainLevel(sign, times[at]);
      return this.deduce(minus(excess), -Math.min(FAR + 1, least));
    }
    return counted.every((member, index) => {
      const other = member.flowFrom(this.bestStart(member, -sign));
      const own = sign * member.amount < 0 ? other.to : other.from - 0.5;
      return [...times, own].every((time, at) => {
        const spare = (levels[at] ?? levelAt(time)) - sign * flowedBy(flows[index], time) + domains.max(excess) + DRIFT;
        return spare + sign * flowedBy(other, time) >= 0 || this.narrow(member, sign, time, spare);
      });
    });
  }

  private bestStart({ start, amount }: Member, sign: number): number {
    return sign * amount > 0 ? this.domains.min(start) : this.domains.max(start);
  }

  /** Keeps a member to the starts at which `spare`, the level without it, bears it at a time. */
  private narrow(member: Member, sign: number, time: number, spare: number): boolean {
    const { domains, because } = this;
    const { start, presence, amount } = member;
    const bears = (at: number): boolean => spare + sign * flowedBy(member.flowFrom(at), time) >= 0;
    let [good, bad] = [this.bestStart(member, sign), this.bestStart(member, -sign)];
    if (!domains.isTrue(presence) || bears(bad)) return true;
    while (Math.abs(good - bad) > 1) {
      const middle = Math.floor((good + bad) / 2);
      if (bears(middle)) good = middle;
      else bad = middle;
    }
    this.explainLevel(sign, time, member);
    because.holds(presence).atMost(this.excess, domains.max(this.excess));
    return sign * amount > 0 ? this.deduce(start, good) : this.deduce(minus(start), -good);
  }

  /** Gives the bounds that keep the best case from being better at a time. */
  private explainLevel(sign: number, time: number, without?: Member): void {
    const { domains, because } = this;
    for (const member of this.members) {
      const { start, presence, amount } = member;
      if (member === without) continue;
      const flowed = flowedBy(member.flowFrom(this.bestStart(member, sign)), time);
      if (sign * amount < 0) {
        if (flowed !== 0 && domains.isTrue(presence)) because.holds(presence).atMost(start, domains.max(start));
      } else if (domains.isFalse(presence)) because.holds(not(presence));
      else if (flowed !== amount) because.atLeast(start, Math.min(domains.min(start), Math.floor(time) + 1));
    }
  }

  private settle(): boolean {
    const { domains, because, members } = this;
    const present = members.filter(({ presence }) => !domains.isFalse(presence));
    if (present.some(({ start, presence }) => !domains.isTrue(presence) || domains.min(start) < domains.max(start)))
      return true;
    const flows = [...this.known, ...present.map((member) => member.flowFrom(domains.min(member.start)))];
    const excess = this.sweep.run(flows.sort((a, b) => a.from - b.from));
    if (excess <= domains.min(this.excess)) return true;
    for (const { start, presence } of members) {
      if (domains.isFalse(presence)) because.holds(not(presence));
      else because.holds(presence).atLeast(start, domains.min(start)).atMost(start, domains.max(start));
    }
    return this.deduce(minus(this.excess), -Math.min(FAR + 1, excess));
  }
}

function flowedBy({ from, to, amount, calendar }: TankFlow, time: number): number {
  if (from === to) return time >= from ? amount : 0;
  const until = Math.ceil(time);
  return until >= to
    ? amount
    : until <= from
      ? 0
      : (amount * workBetween(calendar, from, until)) / workBetween(calendar, from, to);
}

function membersOf(model: OpenModel, tank: number): Member[] {
  const { problem } = model;
  const keyOf = ({ duration, gradual, pausable, calendar, draws, fills }: Option): string =>
    JSON.stringify([duration, gradual, pausable && calendar, draws, fills]);
  return model.nodes().flatMap(({ start, task, options }) =>
    [...new Map(task.options.map((option) => [keyOf(option), option]))].flatMap(([key, option]) =>
      flowsFrom(problem, tank, option, problem.now).map(({ amount }, index) => ({
        start,
        amount,
        presence: options.where((other) => keyOf(other) === key),
        flowFrom: (time: number) => flowsFrom(problem, tank, option, time)[index],
      })),
    ),
  );
}

function flowsFrom(problem: Problem, tank: number, option: Option, time: number): TankFlow[] {
  const calendar = option.duration > 0 ? pausesFor(problem, option) : undefined;
  // A bound may lie in a break, and the work then begins after it.
  const start = calendar ? firstStretch(calendar, time, 1) : time;
  return flowsOfOption(
    problem,
    tank,
    option,
    start,
    calendar ? endWithPauses(calendar, start, option.duration) : start + option.duration,
  );
}
