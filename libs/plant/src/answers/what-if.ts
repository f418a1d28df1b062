import type { Plant } from '../document/plant';
import { readPlant } from '../document/read-plant';
import { InputError } from '../input/input-error';
import type { NormalForms } from '../input/normal-forms';
import { shaped } from '../input/shape';
import { asked, plantTrial } from './questions';
import type { WhatIf } from './schema';
import { Sandbox, type Effort, type Situation } from './situation';
import { whatChanged } from './what-changed';

/**
 * Tries an event, or an array of them, on a copy of the facts. Each may leave out its `id` and its `at`. Or it tries
 * `{ plant, events }`: a changed plant document, as text or parsed, and then any events.
 */
export async function whatIf(situation: Situation, input: unknown, effort: Effort = {}): Promise<WhatIf> {
  const hasPlant = typeof input === 'object' && input !== null && 'plant' in input && !('type' in input);
  if (!hasPlant) return tryOut(situation, undefined, input, effort);
  const { plant, events = [] } = asked(() => shaped(plantTrial, input));
  return tryOut(situation, plantIn(plant, situation.facts.forms), events, effort);
}

export async function tryOut(
  situation: Situation,
  plant: Plant | undefined,
  drafts: unknown,
  effort: Effort,
): Promise<WhatIf> {
  const sandbox = new Sandbox(situation);
  const { facts, events } = sandbox.after(drafts, plant);
  const plan = await sandbox.planFor(facts, effort);
  return { changes: whatChanged(sandbox.plan, plan, events), plan };
}

function plantIn(document: unknown, forms: NormalForms): Plant {
  try {
    // As text, a parsed document is held to the limits of a file too.
    return readPlant(typeof document === 'string' ? document : JSON.stringify(document), undefined, forms);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const faults = error.faults.map(({ line, path, message }) => ({
      line: typeof document === 'string' ? line : undefined,
      path: path ? `plant.${path}` : 'plant',
      message,
    }));
    throw new InputError(faults, error.kind);
  }
}
