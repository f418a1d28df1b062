/** What happens on the floor, which an operator may report. All else is a planner's decision. */
export const FLOOR_EVENTS = [
  'task.started',
  'task.delayed',
  'task.progressed',
  'task.deferred',
  'task.finished',
  'task.aborted',
  'task.skipped',
  'reading',
  'round.added',
  'batch.closed',
  'resource.down',
  'resource.up',
  'vessel.emptied',
  'tank.measured',
  'clock',
] as const;
