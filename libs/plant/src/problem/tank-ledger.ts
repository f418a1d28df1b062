import { isSame, type Tank as ProblemTank } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import { deliveriesOf, measurementOf, type TankEvent } from '../facts/equipment';
import { flowAt, flowedBy, flowsOf, type Flow } from '../facts/flows';
import type { State } from '../facts/state';
import { LARGEST, type Scale } from '../rules/decimals';
import type { Delivery, Tank } from '../site/site';
import { minuteOf } from '../time/instant';

/** The level of one tank: its latest measurement, and all that has flowed since. The planner counts it from the minimum. */
export class TankLedger {
  /** When the level last changed, and when it was last measured. */
  changedAt = -Infinity;
  measuredAt = -Infinity;
  /** As of the last problem, in the user's unit. */
  level: number;
  /** By batch. */
  private readonly flows = new Map<string, readonly Flow[]>();
  /** The batches with a gradual flow that is not reported as over, which the clock moves on. */
  private readonly flowing = new Map<string, Batch>();
  private heard: readonly TankEvent[] | undefined;
  private measured: number;
  private deliveries: readonly Delivery[] = [];
  /** Since the measurement, without the flows that are open. */
  private flowed = 0;
  private compiled: ProblemTank | undefined;

  constructor(
    readonly tank: Tank,
    private readonly scale: Scale,
    private readonly state: State,
  ) {
    this.measured = this.level = tank.level;
    this.hear([]);
  }

  update(id: string, batch: Batch | undefined, now: number): void {
    const flows = batch ? flowsOf(batch, this.tank.id, now) : [];
    this.flowed += this.total(flows) - this.total(this.flows.get(id) ?? []);
    for (const { to } of flows) this.changedAt = Math.max(this.changedAt, Math.min(to, now));
    if (flows.length > 0) this.flows.set(id, flows);
    else this.flows.delete(id);
    if (flows.length > 0 && batch?.tasks.some(({ run }) => run?.way.gradual && run.end === undefined))
      this.flowing.set(id, batch);
    else this.flowing.delete(id);
  }

  /** A delivery whose time has passed is taken to have come. Open flows are left to their tasks, whole. */
  at(now: number): ProblemTank {
    const { scale, tank, state } = this;
    const events = state.tanks.get(tank.id);
    if (events !== this.heard) this.hear((this.heard = events) ?? []);
    for (const [id, batch] of this.flowing) this.update(id, batch, now);
    const open = [...this.flowing.keys()].flatMap((id) => this.flows.get(id)?.filter(({ isOpen }) => isOpen) ?? []);
    const openBy = (time: number): number =>
      scale.whole(open.reduce((sum, flow) => sum + flowedBy(flow, time, state.plant), 0));
    const come = this.deliveries.filter(({ at }) => at < now).map(({ at, amount }) => flowAt(at, amount));
    const level = scale.whole(this.measured) + this.flowed + this.total(come) - openBy(this.measuredAt);
    this.level = scale.real(level + openBy(Math.max(now, this.measuredAt)));
    const compiled = {
      capacity: scale.whole(tank.capacity) - scale.whole(tank.minimum),
      level: Math.max(-LARGEST, Math.min(LARGEST, level - scale.whole(tank.minimum))),
      deliveries: this.deliveries
        .filter(({ at }) => at >= now)
        .map(({ at, amount }) => ({ at: minuteOf(at), amount: scale.whole(amount) })),
    };
    return isSame(compiled, this.compiled) && this.compiled ? this.compiled : (this.compiled = compiled);
  }

  private hear(events: readonly TankEvent[]): void {
    const { tank, state } = this;
    ({ at: this.measuredAt, level: this.measured } = measurementOf(events) ?? { at: -Infinity, level: tank.level });
    this.changedAt = Math.max(this.changedAt, this.measuredAt);
    this.deliveries = deliveriesOf(tank, state.pastDeliveries.get(tank.id) ?? [], events)
      .filter(({ at }) => at > this.measuredAt)
      .sort((a, b) => a.at - b.at);
    this.flowed = 0;
    for (const flows of this.flows.values()) this.flowed += this.total(flows);
  }

  /** The parts of one batch are added before they are rounded, so that together they make what its recipe says. */
  private total(flows: readonly Flow[]): number {
    const { measuredAt, state } = this;
    const left = (flow: Flow): number => (flow.isOpen ? 0 : flow.amount - flowedBy(flow, measuredAt, state.plant));
    return this.scale.whole(flows.reduce((sum, flow) => sum + left(flow), 0));
  }
}
