import type { Rule } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import { allWays, type Recipe } from '../recipes/recipe';
import type { RuleCode } from '../rules/code';
import { outlookOf } from './batch-future';
import { isHistory, recordOf, type Record, type Sequence } from './sequence';
import { Tracker, type PlacedBatch } from './tracker';

const concerned = new WeakMap<RuleCode, WeakMap<Recipe, boolean>>();

/** A rule says nothing of a batch that can have no term for it. */
export function concerns(code: RuleCode, { told: { recipe } }: Batch, { terms, isPending }: Record): boolean {
  const recipes = concerned.get(code) ?? new WeakMap<Recipe, boolean>();
  if (!recipes.has(recipe)) {
    concerned.set(
      code,
      recipes.set(
        recipe,
        allWays(recipe).some((way) => code.termOf(way) !== undefined),
      ),
    );
  }
  return recipes.get(recipe) || isPending || terms.length > 0;
}

type Standing = Pick<Sequence, 'future' | 'brokenAt'> & { readonly firstTasks?: number };

export class PerBatch extends Tracker {
  /** A batch is moved far more often than it is changed. */
  private readonly standings = new WeakMap<Batch, Standing | undefined>();

  update(old: Batch | undefined, batch: Batch | undefined): void {
    const standing = batch?.live ? this.standingOf(batch) : undefined;
    if (batch && standing && standing.brokenAt === undefined) {
      this.bind(
        batch.id,
        { per: 'batches', batches: [batch.id], firstTasks: standing.firstTasks },
        [],
        standing.future,
      );
    } else if (old) this.binding.delete(old.id);
  }

  rules(): Iterable<Rule> {
    return this.binding.values();
  }

  sequences(): Iterable<Sequence> {
    return [];
  }

  sequenceOf({ batch, rows }: PlacedBatch): Sequence | undefined {
    const standing = this.standingOf(batch);
    if (!standing) return undefined;
    const { future, firstTasks = Infinity, brokenAt } = standing;
    const [done, planned, word]: number[][] = [[], [], []];
    let seen = 0;
    for (const { index, task, way, state } of rows) {
      const term = this.code.termOf(way, task.run?.measured);
      if (term === undefined) continue;
      (state === 'done' ? done : planned).push(term);
      word.push(term);
      if (index < firstTasks) seen++;
    }
    return { scope: batch.id, done, planned, word, seen, future, brokenAt };
  }

  private standingOf(batch: Batch): Standing | undefined {
    if (!this.standings.has(batch)) this.standings.set(batch, this.review(batch));
    return this.standings.get(batch);
  }

  private review(batch: Batch): Standing | undefined {
    const record = recordOf(this.code, [batch]);
    if (batch.cancelled || batch.replaced || !concerns(this.code, batch, record)) return undefined;
    const outlook = batch.open ? outlookOf(this.code, batch) : undefined;
    const hasBegun = record.lastEnd > -Infinity;
    return {
      ...outlook,
      brokenAt: hasBegun && isHistory(this.code, record, outlook?.future) ? record.lastEnd : undefined,
    };
  }
}
