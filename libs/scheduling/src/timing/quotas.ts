import { periodOf } from '../problem/rule-price';
import { FAR } from '../problem/calendar';
import type { Mode } from '../problem/compiled/mode';
import type { Problem } from '../problem/problem';
import { PeriodWords } from './period-words';
import type { Timetable } from './timetable';

/** Makes a task wait for the next period where a hard rule says that this one is full. */
export class Quotas {
  readonly any: boolean;
  private readonly rules: readonly PeriodWords[];
  private readonly booked: { readonly words: PeriodWords; readonly period: number; readonly value: number }[] = [];

  constructor(
    { rules = [], batches }: Problem,
    private readonly timetable: Timetable,
  ) {
    this.rules = rules
      .filter(({ scope, softWeight }) => scope.per === 'period' && softWeight === undefined)
      .map((rule) => new PeriodWords(rule, batches));
    this.any = this.rules.length > 0;
  }

  /** `start`, or the next start worth trying. */
  earliest(mode: Mode, start: number, end: number): number {
    for (const words of this.rules) {
      const value = mode.valueIn(words.rule.series);
      const period = value === undefined ? -1 : periodOf(words.periods, end);
      const withIt = period < 0 ? 0 : words.price(period, value).excess;
      if (withIt === 0) continue;
      // Waiting helps only if the value does less harm in a period of its own.
      const added = withIt - words.price(period).excess;
      const to = words.periods.bounds[2 * period + 1];
      if (added > words.price(words.periods.bounds.length, value).excess && to < FAR / 2)
        return Math.max(start + 1, mode.startFor(to + 1));
    }
    return start;
  }

  book(mode: Mode, end: number): void {
    for (const words of this.rules) {
      const value = mode.valueIn(words.rule.series);
      const period = value === undefined ? -1 : periodOf(words.periods, end);
      if (value === undefined || period < 0) continue;
      words.add(period, value);
      this.booked.push({ words, period, value });
      this.timetable.note(this);
    }
  }

  undo(): void {
    const last = this.booked.pop();
    last?.words.remove(last.period, last.value);
  }
}
