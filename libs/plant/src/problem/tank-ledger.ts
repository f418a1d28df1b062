import { isSame, type Tank as ProblemTank } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import { deliveriesOf, measurementOf, type TankEvent } from '../facts/equipment';
import { LARGEST, type Scale } from '../rules/decimals';
import type { Delivery, Tank } from '../site/site';
import { minuteOf } from '../time/instant';

/** The level of one tank: its latest measurement, and all that has flowed since. */
export class TankLedger {
  /** When the level last changed. */
  changedAt = -Infinity;
  private readonly flows = new Map<string, readonly Delivery[]>();
  private heard: readonly TankEvent[] | undefined;
  private measured: { at: number; level: number };
  private deliveries: readonly Delivery[];
  private flowed = 0;
  private compiled: ProblemTank | undefined;

  constructor(
    readonly tank: Tank,
    private readonly scale: Scale,
  ) {
    this.measured = { at: -Infinity, level: tank.level };
    this.deliveries = tank.deliveries;
  }

  update(id: string, batch: Batch | undefined): void {
    const flows = batch ? this.flowsOf(batch) : [];
    this.flowed += this.total(flows) - this.total(this.flows.get(id) ?? []);
    for (const { at } of flows) this.changedAt = Math.max(this.changedAt, at);
    if (flows.length > 0) this.flows.set(id, flows);
    else this.flows.delete(id);
  }

  /** A delivery whose time has passed is taken to have come. */
  at(now: number, events: readonly TankEvent[] | undefined): ProblemTank {
    const { scale, tank } = this;
    if (events !== this.heard) this.hear((this.heard = events) ?? []);
    const coming = this.deliveries
      .filter(({ at }) => at >= now)
      .map(({ at, amount }) => ({ at: minuteOf(at), amount: scale.whole(amount) }));
    const level =
      scale.whole(this.measured.level) + this.flowed + this.total(this.deliveries.filter(({ at }) => at < now));
    const compiled = {
      capacity: scale.whole(tank.capacity),
      level: Math.max(-LARGEST, Math.min(LARGEST, level)),
      deliveries: coming,
    };
    return isSame(compiled, this.compiled) && this.compiled ? this.compiled : (this.compiled = compiled);
  }

  private hear(events: readonly TankEvent[]): void {
    this.measured = measurementOf(events) ?? { at: -Infinity, level: this.tank.level };
    this.changedAt = Math.max(this.changedAt, this.measured.at);
    this.deliveries = [...this.tank.deliveries, ...deliveriesOf(events)]
      .filter(({ at }) => at > this.measured.at)
      .sort((a, b) => a.at - b.at);
    this.flowed = 0;
    for (const flows of this.flows.values()) this.flowed += this.total(flows);
  }

  private total(flows: readonly Delivery[]): number {
    return flows.reduce((sum, { at, amount }) => (at > this.measured.at ? sum + this.scale.whole(amount) : sum), 0);
  }

  private flowsOf({ told }: Batch): Delivery[] {
    const flows: Delivery[] = [];
    for (const { run, lost = [] } of told.reports.values()) {
      for (const { way, start, end } of run ? [run, ...lost] : lost) {
        const [drawn, filled] = [way.draws.get(this.tank.id), way.fills.get(this.tank.id)];
        if (drawn) flows.push({ at: start, amount: -drawn });
        if (filled && end !== undefined) flows.push({ at: end, amount: filled });
      }
    }
    return flows;
  }
}
