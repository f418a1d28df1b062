import { beginOf, changeoversIn, runningOrders, type Problem, type Schedule } from '@panfloor/scheduling';
import { breaksOf } from '../facts/changeovers';
import type { Compiler } from '../problem/compiler';
import type { Changeover } from '../site/site';
import { workedIn } from '../time/calendar';
import { utcText } from '../time/instant';

type Planned = ReturnType<typeof changeoversIn>[number];

/** The text of an item before its times, and between those and its task. */
type Frame = readonly [opening: string, middle: string];

/** Lists the changeovers that are still to do, and writes again only those that have changed. */
export class ChangeoverList {
  private readonly frames = new Map<Planned['changeover'], Frame>();
  private readonly items = new WeakMap<
    Planned['next']['placement'],
    { changeover: Planned['changeover']; batch: Planned['next']['batch']; text: string }
  >();

  constructor(private readonly compiler: Compiler) {}

  /** The items of the plan's `changeovers`, each beginning with a comma. */
  text(problem: Problem, schedule: Schedule): string {
    if (!this.compiler.machines.changeovers.some(Boolean)) return '';
    let text = this.running(problem, schedule);
    for (const planned of changeoversIn(problem, schedule)) {
      const { changeover, next } = planned;
      if (next.placement.start <= problem.now && changeover.duration > 0) continue;
      let item = this.items.get(next.placement);
      if (item?.changeover !== changeover || item.batch !== next.batch || !planned.previous || changeover.pausable)
        this.items.set(
          next.placement,
          (item = { changeover, batch: next.batch, text: this.written(problem, planned) }),
        );
      text += item.text;
    }
    return text;
  }

  /** The minutes that are left of those that have started. */
  minutesRunning(now: number): number {
    const { machines, codebook } = this.compiler;
    const { plant, resources } = codebook;
    return machines.setups.reduce((sum, setup, index) => {
      const { entry, dueEnd = now } = setup?.running ?? {};
      return dueEnd > now
        ? sum + workedIn(breaksOf(plant, resources[index], entry), plant.zone, { from: now, to: dueEnd })
        : sum;
    }, 0);
  }

  private written(problem: Problem, { resource, changeover, next, previous }: Planned): string {
    const { machines, codebook } = this.compiler;
    const source = machines.changeovers[resource]?.sources.get(changeover);
    if (!source) return '';
    // The first may come after a family that the machine does not know.
    const from = (!previous && machines.setups[resource]?.family) || source.from;
    const frame =
      (previous && this.frames.get(changeover)) ?? frameOf(codebook.resources[resource], from, source.to, source.entry);
    if (previous) this.frames.set(changeover, frame);
    const { start } = next.placement;
    return this.item(frame, beginOf(problem, changeover, start), start, next);
  }

  /** One with no task planned after it is left out, as each names the task that it comes before. */
  private running(problem: Problem, schedule: Schedule): string {
    const { machines, codebook } = this.compiler;
    const orders = runningOrders(
      problem,
      schedule,
      machines.setups.map((setup) => setup?.running !== undefined),
    );
    const items = machines.setups.map((setup, resource) => {
      const next = orders[resource].at(0);
      if (!setup?.running || !next) return '';
      const { from = setup.family, entry, start, dueEnd } = setup.running;
      const [opening, middle] = frameOf(codebook.resources[resource], from, setup.family, entry);
      return this.item([opening, middle.replace(',', ',"running":true,')], start, Math.max(dueEnd, problem.now), next);
    });
    return items.join('');
  }

  private item([opening, middle]: Frame, start: number, end: number, { batch, task }: Planned['next']): string {
    const { step, round } = this.compiler.batches.get(batch.id)?.tasks[task] ?? {};
    const before = `{"batch":${JSON.stringify(batch.id)},"step":${JSON.stringify(step?.id)},"round":${round}}`;
    return `${opening}${utcText(start)}","end":"${utcText(end)}${middle}${before}}`;
  }
}

function frameOf(resource: string, from: string, to: string, entry: Changeover | undefined): Frame {
  const opening = `,${JSON.stringify({ resource, from, to }).slice(0, -1)},"start":"`;
  const cost = entry?.cost ? `,"cost":${entry.cost}` : '';
  return [opening, `","crew":${JSON.stringify([...(entry?.uses.keys() ?? [])])}${cost},"before":`];
}
