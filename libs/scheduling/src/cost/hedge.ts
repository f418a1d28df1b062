import type { Compiled } from '../problem/compiled/compiled';
import type { Mode } from '../problem/compiled/mode';
import type { Former } from '../problem/schedule';

/** The chance that a batch which may need further work does need it, and then the same again. */
const CHANCE_OF_MORE = 0.4;
/** How far the end of a batch is in doubt, as a share of the time that is left until then. */
const DOUBT = 0.05;
/** Work that nobody has foreseen makes an end later by about this share of the time until then. */
const DRIFT = 0.1;
/** A move that people notice weighs as much as a move of so many times `Hedging.near`. */
const NOTICED = 2;
/** What it weighs that a batch ends later, as a share of what lateness would cost. */
const SOONER = { hedged: 0.02, otherwise: 0.01 };
/** What a unit of time past a deadline weighs, against one past a due date. */
const DEADLINE = 20;

/**
 * A plan is a guess at a floor that will overrun and boil again. The hedge prices what the cost cannot see of that: the
 * slack that is left before tight and open batches, and the trouble of changing the next hours' work.
 */
export class Hedge {
  /** Whether it counts beside the cost, as it does while a floor follows the plans. Otherwise it only breaks ties. */
  readonly counts: boolean;
  /** About what it costs to delay a batch by a unit of time. */
  readonly urgency: number;
  private readonly sooner: number;

  constructor(private readonly compiled: Compiled) {
    const { hedging, batches, makespanWeight, changeWeight = 0 } = compiled.problem;
    this.counts = hedging !== undefined && changeWeight > 0 && compiled.hasFormers;
    const weights = batches.reduce(
      (sum, { due, weight = 1, earlyWeight = 0, flowWeight = 0 }) =>
        sum + Math.max(flowWeight, due === undefined ? 0 : Math.max(weight, earlyWeight)),
      0,
    );
    const perBatch = Math.max(weights, makespanWeight) / Math.max(1, batches.length) || changeWeight || 1;
    this.urgency = Math.max(perBatch, makespanWeight);
    this.sooner = perBatch * (this.counts ? SOONER.hedged : SOONER.otherwise);
  }

  /** For a search that prices a missed deadline, where plans rank it before all cost. */
  get deadlineRate(): number {
    return DEADLINE * this.urgency;
  }

  ofEnd(batch: number, end: number): number {
    const { now, batches } = this.compiled.problem;
    const late = this.sooner * (end - now);
    if (!this.counts) return late;
    const { due, weight = 1, furtherWork = 0, earlyWeight = 0 } = batches[batch];
    if (due === undefined) return late;
    // Who pays for earliness has said that slack is not wanted.
    if (earlyWeight > 0) return 0;
    const doubt = 1 + DOUBT * (Math.max(0, due - now) + furtherWork);
    const past = end + DRIFT * (end - now) - due;
    const planned = lateness(past, doubt);
    const [once, twice] = [lateness(past + furtherWork, doubt), lateness(past + 2 * furtherWork, doubt)];
    const expected = planned + CHANCE_OF_MORE * (once - planned + CHANCE_OF_MORE * (twice - once));
    return late + weight * (expected - Math.max(0, end - due));
  }

  ofMove(former: Former, start: number, { option }: Mode): number {
    const { now, hedging, changeWeight = 0 } = this.compiled.problem;
    if (!hedging || !this.counts || former.start >= now + hedging.near) return 0;
    const isNoticed = start > former.start + hedging.slip || option.machine !== former.machine;
    return isNoticed ? NOTICED * hedging.near * changeWeight : 0;
  }
}

/** The mean lateness of an end that is `past` its due date, give or take twice `doubt`. */
function lateness(past: number, doubt: number): number {
  if (past >= 2 * doubt) return past;
  return past <= -2 * doubt ? 0 : (past + 2 * doubt) ** 2 / (8 * doubt);
}
