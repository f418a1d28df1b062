import type { Plant } from '../document/plant';
import { Refusal, refuse } from '../input/findings';
import { quoted } from '../input/spelling';
import { recipeFor } from '../recipes/quantity';
import { waysIn } from '../recipes/recipe';
import type { Batch, Report, Told } from './batch';
import { derive, misfitIn } from './derive';
import { withExtra } from './extras';
import { spokenTask } from './task-names';

/** Moves a batch to a changed plant. Work that has started stays as it is. */
export function revised(batch: Batch, plant: Plant): Told {
  const { told } = batch;
  const path = ['recipes', told.recipe.id];
  const orphan = (message: string): never => refuse(path, message, 'conflict');
  const recipe =
    plant.recipes.get(told.recipe.id) ??
    orphan(
      `${quoted(told.id)} still follows this recipe. Keep it until that batch is finished and closed, or cancelled.`,
    );
  let moved: Told;
  try {
    const bare: Told = {
      ...told,
      plant,
      recipe: recipeFor(recipe, told.terms.quantity, plant),
      extras: [],
      cancelledAt: undefined,
    };
    moved = {
      ...told.extras.reduce((soFar, { event }) => withExtra(soFar, event), bare),
      cancelledAt: told.cancelledAt,
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return orphan(`the quantity or an added step of ${quoted(told.id)} no longer fits: ${error.message}`);
  }
  for (const report of told.reports.values()) {
    const fault = orphaned(report, moved);
    if (fault) orphan(`${spokenTask(quoted(told.id), quoted(report.step), report.round)} ${fault}`);
  }
  const next = withoutPassedSteps(batch, moved);
  const misfit = misfitIn(derive(next, batch));
  return misfit ? orphan(`${quoted(told.id)} no longer fits: ${misfit}`) : next;
}

function orphaned({ step: id, round, run, pin }: Report, { plant, recipe, extras }: Told): string | undefined {
  const placed = recipe.steps.get(id);
  const step = placed?.step ?? extras.find((extra) => extra.step.id === id)?.step;
  if (!run) {
    const on = pin?.value?.on;
    const isLost = step && on !== undefined && !waysIn(step, round).possible.some((way) => way.on === on);
    return isLost ? `is pinned to ${quoted(on)}, where it could no longer run. Unpin it first.` : undefined;
  }
  if (!step || !placed?.loop !== !round || (round ?? 0) > (placed?.loop?.atMost ?? Infinity)) {
    return 'has started, and would no longer be part of the recipe. Keep it until the batch is finished, or add a new recipe.';
  }
  const { uses, fills } = run.way;
  const gone =
    [...uses.keys()].find((name) => !plant.resources.has(name)) ??
    [...fills.keys()].find((name) => !plant.tanks.has(name));
  return run.end === undefined && gone !== undefined
    ? `is running and needs ${quoted(gone)}. Keep that until it is finished.`
    : undefined;
}

/** A step that is new to the recipe is skipped where the batch is already past it. */
function withoutPassedSteps(batch: Batch, moved: Told): Told {
  const { tasks } = derive(moved, batch);
  const passed = new Set<number>();
  const reports = new Map(moved.reports);
  for (let index = tasks.length - 1; index >= 0; index--) {
    const { key, step, round, run, after, branch } = tasks[index];
    if (run || passed.has(index)) after.forEach((before) => passed.add(before));
    const isNew = !batch.told.recipe.steps.has(step.id) && moved.recipe.steps.has(step.id);
    if (passed.has(index) && isNew && !run && !branch) reports.set(key, { step: step.id, round, skippedAt: -Infinity });
  }
  return { ...moved, reports };
}
