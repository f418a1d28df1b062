import type { Batch, Option, Problem } from '../../problem/problem';

/** A task with one option and one predecessor weighs 3, so this is 50,000 of those. Such a model takes up to about 450 MB. */
const MOST_WEIGHT = 150_000;
/** What a clause weighs beside a task or an option. */
const CLAUSE = 0.05;

const batchWeights = new WeakMap<Batch, number>();
const optionWeights = new WeakMap<readonly Option[], number>();

/** Whether the problem is small enough for an open model. */
export function isModelled({ batches }: Problem): boolean {
  return batches.reduce((sum, batch) => sum + weightOf(batch), 0) <= MOST_WEIGHT;
}

/** A measure of the time and memory that a batch takes in an open model. */
export function weightOf(batch: Batch): number {
  let weight = batchWeights.get(batch);
  if (weight !== undefined) return weight;
  weight = CLAUSE * (batch.lags?.length ?? 0);
  for (const { started, options, after } of batch.tasks)
    if (!started) weight += 1 + after.length + weightOfAll(options);
  batchWeights.set(batch, weight);
  return weight;
}

/** Each distinct length, wait, resource and value names a subset of the options, at a clause for each option. */
function weightOfAll(options: readonly Option[]): number {
  if (options.length === 1) return 1;
  let weight = optionWeights.get(options);
  if (weight !== undefined) return weight;
  const traits = options.flatMap(({ duration, minWait, maxWait, uses, values }) => [
    String([duration, minWait, maxWait, values]),
    ...uses.map(({ resource }) => resource),
  ]);
  optionWeights.set(options, (weight = options.length * (0.25 + CLAUSE * new Set(traits).size)));
  return weight;
}
