import type { Calendar, Option, Outage } from '../problem/problem';
import type { Placement } from '../problem/schedule';
import { countUpTo } from './ascending';
import { type Audit, heldBy } from './audit';
import { breaksWithin } from './calendar';
import { Timeline } from './timeline';

/** `units[i]` are out from `times[i]` to the next time. */
interface Downtime {
  readonly times: readonly number[];
  readonly units: readonly number[];
}

const downtimes = new WeakMap<readonly Outage[], Downtime>();
const changes = new Timeline();

/** The load on every resource from `now` on. Only planned load can be at fault: facts and outages may overload. */
export class Loads {
  private readonly now: number;
  private lastPlanned: number;

  constructor(private readonly audit: Audit) {
    this.now = this.lastPlanned = audit.problem.now;
    changes.clear();
  }

  addTask(option: Option, { start, end, freed }: Placement, planned: boolean): void {
    const held = heldBy(option);
    for (const { resource, units, calendar } of option.uses) {
      if (calendar === undefined) this.add(resource, units, start, resource === held ? freed : end, planned);
      else this.addIn(this.audit.problem.calendars?.[calendar], resource, units, start, end, planned);
    }
  }

  /** Only in the working time of a calendar, if there is one. */
  addIn(
    calendar: Calendar | undefined,
    resource: number,
    units: number,
    from: number,
    to: number,
    planned: boolean,
  ): void {
    if (!calendar) return this.add(resource, units, from, to, planned);
    const edges = [from, ...breaksWithin(calendar, from, to), to];
    for (let at = countUpTo(calendar, from) % 2; at + 1 < edges.length; at += 2)
      this.add(resource, units, edges[at], edges[at + 1], planned);
  }

  add(resource: number, units: number, from: number, to: number, planned: boolean): void {
    const begin = Math.max(from, this.now);
    if (to <= begin || units === 0) return;
    this.change(resource, units, begin, planned);
    this.change(resource, -units, to, planned);
    if (planned && to > this.lastPlanned) this.lastPlanned = to;
  }

  /** Reports the first overload of each resource. */
  check(): void {
    const { resources } = this.audit.problem;
    resources.forEach(({ outages }, resource) => outages && this.addOutages(resource, outages));
    const spare = resources.map(({ capacity }) => capacity);
    const planned = resources.map(() => 0);
    const order = changes.order();
    const { keys, subjects, amounts, size } = changes;
    for (let place = 0; place < size; place++) {
      const entry = order[place];
      const resource = subjects[entry] >> 1;
      const units = amounts[entry];
      spare[resource] -= units;
      planned[resource] += (subjects[entry] & 1) * units;
      if (spare[resource] >= 0 || units < 0 || planned[resource] === 0) continue;
      this.audit.faults.push(`resource ${resource} is overloaded at ${this.now + (keys[entry] >> 1)}`);
      spare[resource] = Infinity;
    }
  }

  /** The key's last bit puts what leaves at an instant before what comes. */
  private change(resource: number, units: number, at: number, planned: boolean): void {
    changes.add(2 * (at - this.now) + (units > 0 ? 1 : 0), 2 * resource + (planned ? 1 : 0), units);
  }

  private addOutages(resource: number, outages: readonly Outage[]): void {
    const { times, units } = downtimeOf(outages);
    let out = 0;
    for (let step = Math.max(0, countUpTo(times, this.now) - 1); times[step] < this.lastPlanned; step++) {
      this.change(resource, units[step] - out, Math.max(times[step], this.now), false);
      out = units[step];
    }
  }
}

function downtimeOf(outages: readonly Outage[]): Downtime {
  const known = downtimes.get(outages);
  if (known) return known;
  const steps = new Map<number, number>();
  for (const { from, to, units } of outages) {
    if (to <= from) continue;
    steps.set(from, (steps.get(from) ?? 0) + units);
    steps.set(to, (steps.get(to) ?? 0) - units);
  }
  const times = [...steps.keys()].filter((time) => steps.get(time) !== 0).sort((a, b) => a - b);
  let out = 0;
  const downtime = { times, units: times.map((time) => (out += steps.get(time) ?? 0)) };
  downtimes.set(outages, downtime);
  return downtime;
}
