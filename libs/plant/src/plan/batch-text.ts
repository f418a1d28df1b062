import type { Batch } from '../facts/batch';
import { minuteOf, utcText } from '../time/instant';
import type { BatchPlan } from './batch-plan';

// This is on the hot path of every plan, so its JSON is put together by hand. Each item begins with a comma.

/** What a batch's item says wherever its tasks lie. */
interface Frame {
  readonly opening: string;
  readonly closing: string;
}

const frames = new WeakMap<Batch, Frame>();

/** The batch's item of the plan's `batches`. */
export function batchText({ batch, end, late }: BatchPlan): string {
  let frame = frames.get(batch);
  if (!frame) frames.set(batch, (frame = frameOf(batch)));
  return `${frame.opening},"end":"${utcText(end)}","late":${late}${frame.closing}`;
}

function frameOf({ id, told: { recipe, terms, campaign, origin }, open, cancelled, replaced }: Batch): Frame {
  const instant = (minute: number | undefined): string | undefined =>
    minute === undefined ? undefined : utcText(minuteOf(minute));
  const rest = JSON.stringify({
    due: instant(terms.due),
    deadline: instant(terms.deadline),
    campaign,
    quantity: recipe.quantity,
    after: terms.after?.length ? terms.after : undefined,
    spawnedBy: origin?.parent,
    cancelled: cancelled || undefined,
    replaced: replaced || undefined,
  });
  return {
    opening: `,${JSON.stringify({ id, recipe: recipe.id, open }).slice(0, -1)}`,
    closing: rest === '{}' ? '}' : `,${rest.slice(1)}`,
  };
}
