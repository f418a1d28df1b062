import type { Future } from '@panfloor/constraints';
import type { Rule } from '@panfloor/scheduling';
import type { Batch } from '../facts/batch';
import type { State } from '../facts/state';
import { ascending } from '../rules/code';
import { outlookOf } from './batch-future';
import { concerns } from './per-batch';
import { isHistory, recordOf, type Sequence } from './sequence';
import { Tracker, type Listing, type Weighed } from './tracker';

interface Campaign {
  readonly members: Map<string, Batch>;
  /** Whether `campaign.closed` had come when `past` was worked out; nothing if a member has changed since. */
  wasClosed?: boolean;
  /** The sequence without its planned terms; nothing where the rule says nothing of the campaign. */
  past?: Sequence;
  lastEnd: number;
}

export class PerCampaign extends Tracker {
  private readonly campaigns = new Map<string, Campaign>();

  constructor(
    weighed: Weighed,
    private readonly closings: State['campaigns'],
  ) {
    super(weighed);
  }

  update(old: Batch | undefined, batch: Batch | undefined): void {
    for (const each of [old, batch]) {
      const id = each?.told.campaign;
      if (!each || id === undefined) continue;
      const campaign = this.campaigns.get(id) ?? { members: new Map<string, Batch>(), lastEnd: -Infinity };
      if (batch?.told.campaign === id) campaign.members.set(batch.id, batch);
      else campaign.members.delete(each.id);
      this.campaigns.set(id, { ...campaign, wasClosed: undefined });
    }
  }

  rules(): Iterable<Rule> {
    for (const [id, campaign] of this.campaigns) {
      const isClosed = Boolean(this.closings.get(id)?.length);
      if (campaign.wasClosed !== isClosed) this.review(id, campaign, isClosed);
    }
    return this.binding.values();
  }

  *sequences({ live, since }: Listing): Iterable<Sequence> {
    const planned = new Map<string, number[]>();
    for (const { batch, rows } of live) {
      const { campaign } = batch.told;
      if (campaign === undefined) continue;
      const terms = planned.get(campaign) ?? [];
      for (const { way, state } of rows) {
        const term = state === 'done' ? undefined : this.code.termOf(way);
        if (term !== undefined) terms.push(term);
      }
      planned.set(campaign, terms);
    }
    for (const [id, { past, lastEnd }] of this.campaigns) {
      const terms = planned.get(id);
      if (past && (terms || past.future || lastEnd >= since)) yield terms ? { ...past, planned: terms } : past;
    }
  }

  private review(id: string, campaign: Campaign, isClosed: boolean): void {
    const { code } = this;
    const members = [...campaign.members.values()].filter(({ tasks }) => tasks.length > 0);
    const record = recordOf(code, members);
    const future = isClosed ? this.furtherRounds(members) : code.anyFuture;
    const isConcerned = members.some((batch) => concerns(code, batch, record));
    const brokenAt = record.lastEnd > -Infinity && isHistory(code, record, future) ? record.lastEnd : undefined;
    const batches = members.filter(({ live }) => live).map((batch) => batch.id);
    campaign.wasClosed = isClosed;
    campaign.lastEnd = record.lastEnd;
    campaign.past = isConcerned ? { scope: id, done: record.terms, planned: [], future, brokenAt } : undefined;
    if (isConcerned && batches.length > 0 && brokenAt === undefined)
      this.bind(id, { per: 'batches', batches }, record.terms, future);
    else this.binding.delete(id);
  }

  /** What the open batches of a closed campaign may still add, in any order. */
  private furtherRounds(members: readonly Batch[]): Future | undefined {
    const futures = members.filter(({ open }) => open).map((batch) => outlookOf(this.code, batch).future);
    if (futures.length < 2) return futures.at(0);
    const count = futures.reduce((sum, future) => sum + future.count, 0);
    return this.code.future([ascending(futures.flatMap(({ values }) => values.flat()))], count);
  }
}
