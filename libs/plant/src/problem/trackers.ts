import type { State } from '../facts/state';
import { PerBatch } from '../trackers/per-batch';
import { PerCampaign } from '../trackers/per-campaign';
import { PerPeriod } from '../trackers/per-period';
import { PerResource } from '../trackers/per-resource';
import type { Tracker, Weighed } from '../trackers/tracker';
import type { Codebook } from './codebook';

const HEAVIEST_EXCESS = 10_000;

/** One for each rule, weighed so that costs and excesses are in the user's units whatever the rules' scales. */
export function trackersOf(state: State, codebook: Codebook): Tracker[] {
  const worths = codebook.rules.map((code) => code.worthOf(code.spec));
  const finest = Math.min(...worths.filter((_, series) => !codebook.rules[series].rule.soft));
  return codebook.rules.map((code, series) => {
    const { soft, per, resource = '' } = code.rule;
    const worth = worths[series];
    const excessWeight = Math.min(HEAVIEST_EXCESS, Math.round(worth / finest));
    const weights = soft
      ? { softWeight: soft.weight * worth }
      : { excessWeight, shortfallWeight: state.plant.planning.objective.shortfall * worth };
    const weighed: Weighed = { code, series, weights };
    if (per === 'batch') return new PerBatch(weighed);
    if (per === 'campaign') return new PerCampaign(weighed, state.campaigns);
    if (per !== 'resource') return new PerPeriod(weighed, state, per);
    return new PerResource(weighed, { id: resource, index: codebook.resource(resource) as number });
  });
}
