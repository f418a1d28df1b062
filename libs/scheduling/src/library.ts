// The public face, `panfloor/scheduling`. The rest of the workspace uses index.ts, which may change.
export { Planner, type PlannerOptions } from './planner/public-planner';
export type { Search } from './planner/search';

export type { Limit } from './problem/limits';
export type { Outcome, Solved, Unsolved, Violation, Window } from './problem/outcome';
export type { Batch, Option, Problem, Resource, Rule, Tank, Task } from './problem/problem';
export type { Placement, Schedule } from './problem/schedule';
