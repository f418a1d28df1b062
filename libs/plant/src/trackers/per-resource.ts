import type { Rule } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import { RunningOrder } from '../facts/running-order';
import type { Sequence } from './sequence';
import { Tracker, type Listing, type Weighed } from './tracker';

/** As much of a machine's past as its rule still needs, after some number of its runs. */
interface Past {
  readonly runs: number;
  readonly tail: readonly number[];
  readonly brokenAt?: number;
}

const NO_PAST: Past = { runs: 0, tail: [] };

export class PerResource extends Tracker {
  /** Up to the first run that is not finished, so that most events only add to it. */
  private settled = NO_PAST;
  private past = NO_PAST;
  private readonly order: RunningOrder;

  constructor(
    weighed: Weighed,
    private readonly resource: { readonly id: string; readonly index: number },
  ) {
    super(weighed);
    this.order = new RunningOrder(resource.id);
  }

  update(old: Batch | undefined, batch: Batch | undefined): void {
    this.order.update(old, batch);
  }

  rules(): Iterable<Rule> {
    const { runs } = this.order;
    const changedFrom = this.order.takeChanges();
    if (changedFrom < Infinity || this.binding.size === 0) {
      if (changedFrom < this.settled.runs) this.settled = NO_PAST;
      let finished = this.settled.runs;
      while (finished < runs.length && (runs[finished].run.end ?? runs[finished].run.aborted) !== undefined) finished++;
      this.settled = this.extended(this.settled, finished);
      this.past = this.extended(this.settled, runs.length);
      this.bind(
        this.resource.id,
        { per: 'resource', resource: this.resource.index },
        this.past.tail,
        this.code.anyFuture,
      );
    }
    return this.binding.values();
  }

  sequences({ live, since }: Listing): Iterable<Sequence> {
    const queue: { start: number; term: number }[] = [];
    for (const { rows } of live) {
      for (const { way, state, start } of rows) {
        const term = state === 'planned' ? this.code.termOf(way) : undefined;
        if (term !== undefined) queue.push({ start, term });
      }
    }
    const planned = queue.sort((a, b) => a.start - b.start).map(({ term }) => term);
    const { tail, brokenAt = -Infinity } = this.past;
    const broken = brokenAt > -Infinity && brokenAt >= since ? brokenAt : undefined;
    return [{ scope: this.resource.id, done: tail, planned, future: this.code.anyFuture, brokenAt: broken }];
  }

  /**
   * The rule never closes, so one slip on the floor would break it for ever. Instead it forgets the oldest terms until
   * the rest could still be continued.
   */
  private extended(past: Past, upTo: number): Past {
    const { code } = this;
    const { meaning, anyFuture, rule } = code;
    const floor = meaning.certainViolation([], anyFuture);
    const isBroken = (word: readonly number[]): boolean =>
      !rule.soft && meaning.certainViolation(word, anyFuture) > floor;
    const added = this.order.runs.slice(past.runs, upTo).flatMap(({ run }) => {
      const term = run.aborted ? undefined : code.termOf(run.way, run.measured);
      return term === undefined ? [] : { term, start: run.start };
    });
    let { tail, brokenAt } = past;
    const whole = [...tail, ...added.map(({ term }) => term)];
    if (!isBroken(whole)) return { runs: upTo, tail: this.needed(whole), brokenAt };
    for (const { term, start } of added) {
      for (tail = [...tail, term]; isBroken(tail); tail = tail.slice(1)) brokenAt = start;
      tail = this.needed(tail);
    }
    return { runs: upTo, tail, brokenAt };
  }

  /** For kinds with a short memory, the end of the word that later terms depend on. */
  private needed(word: readonly number[]): readonly number[] {
    const { rule } = this.code;
    if (rule.kind === 'sequence' || rule.kind === 'slidingSum')
      return word.slice(Math.max(0, word.length - rule.window + 1));
    if (rule.kind !== 'stretch') return word;
    const longest = Math.max(...rule.spans.map(({ min = 0, max = 0 }) => Math.max(min, max)), 0) + 1;
    return word.slice(word.findLastIndex((term) => term !== word[word.length - 1]) + 1).slice(-longest);
  }
}
