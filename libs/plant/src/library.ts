// The public face, `panfloor/plant`. The rest of the workspace uses index.ts, which may change.
export { Planner, type PlannerOptions, type Search } from './planner/public-planner';
export { InputError } from './input/input-error';

export type { Fault } from './input/input-error';
export type { PlanDocument as Plan } from './plan/schema';
