/** What a random problem may have beyond chains of tasks on two machines and a makespan. */
export const FEATURES = [
  'machines',
  // Every task can go on either machine.
  'pools',
  'modes',
  'cumulative',
  'forks',
  'instants',
  'releases',
  'dues',
  'deadlines',
  'lags',
  'minWaits',
  'maxWaits',
  'startBy',
  'calendars',
  'pausable',
  'outages',
  'changeovers',
  'crews',
  'pricedChangeovers',
  'pausingChangeovers',
  // No changeover falls between a holder and its follower.
  'stays',
  'upkeep',
  // Units that are free while a task pauses.
  'lending',
  'sameMachine',
  'overlaps',
  'earliness',
  'flow',
  'holds',
  'empties',
  'tanks',
  'gradual',
  'predecessors',
  'pins',
  'routes',
  'loops',
  'started',
  'batchRules',
  'campaignRules',
  'periodRules',
  'resourceRules',
  'softRules',
  // Rules of every kind, and not only sums.
  'ruleKinds',
  'change',
  'freeze',
  'final',
] as const;

export type Feature = (typeof FEATURES)[number];

/** What a feature needs in order to make a difference. */
const NEEDS: Partial<Record<Feature, Feature[]>> = {
  releases: ['dues'],
  pausable: ['calendars'],
  empties: ['holds'],
  gradual: ['tanks'],
  crews: ['changeovers'],
  pricedChangeovers: ['changeovers'],
  pausingChangeovers: ['changeovers', 'calendars'],
  stays: ['changeovers', 'holds'],
  lending: ['cumulative', 'pausable', 'calendars'],
  sameMachine: ['pools'],
  earliness: ['dues'],
  batchRules: ['modes'],
  campaignRules: ['modes'],
  softRules: ['batchRules', 'modes'],
  ruleKinds: ['batchRules', 'modes'],
};

export function withNeeds(features: readonly Feature[]): ReadonlySet<Feature> {
  return new Set(features.flatMap((feature) => [feature, ...(NEEDS[feature] ?? [])]));
}
