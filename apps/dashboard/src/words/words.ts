import type { Task, TaskName } from '../api/types';

const NUMBER = new Intl.NumberFormat('en', { maximumFractionDigits: 3 });
const EXACT = new Intl.NumberFormat('en', { maximumFractionDigits: 6 });

export const amount = (value: number): string => NUMBER.format(value);

/** A reading or a level, with all the decimals that the plant keeps. Rounded, it could seem to be on its threshold. */
export const exactly = (value: number): string => EXACT.format(value);

export const counted = (count: number, one: string, many: string = `${one}s`): string =>
  `${amount(count)} ${count === 1 ? one : many}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `1 h 30 min`, without its sign. */
export function duration(minutes: number): string {
  const whole = Math.round(Math.abs(minutes));
  const [days, hours] = [Math.floor(whole / 1440), Math.floor(whole / 60)];
  if (days >= 3) return `${days} d${hours % 24 ? ` ${hours % 24} h` : ''}`;
  if (hours === 0) return `${whole} min`;
  return `${hours} h${whole % 60 ? ` ${whole % 60} min` : ''}`;
}

export const stepName = ({ step, round }: Omit<TaskName, 'batch'>): string =>
  round === null ? step : `${step} ${round}`;

export const taskName = (task: TaskName): string => `${task.batch} ${stepName(task)}`;

/** Ids may hold any character, but a round is a number and the batch's length says where it ends. */
export const taskKey = ({ batch, step, round }: TaskName): string => `${round ?? 0} ${batch.length} ${batch}${step}`;

export const nameOf = ({ batch, step, round }: TaskName): TaskName => ({ batch, step, round });

export type Look = 'done' | 'running' | 'certain' | 'expected';

export const lookOf = ({ state, expected }: Task): Look =>
  state !== 'planned' ? state : expected ? 'expected' : 'certain';

export const LOOK_NAMES: Readonly<Record<Look, string>> = {
  done: 'Done',
  running: 'Running',
  certain: 'Planned',
  expected: 'Expected',
};

/** People type numbers with either decimal mark. Undefined where it is not a number. */
export function numberIn(text: string): number | undefined {
  return /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(text.trim()) ? Number(text.replace(',', '.')) : undefined;
}

/** Such as `100`, or `20 left of 100`. Nothing for a batch that has no quantity. */
export function spokenQuantity(quantity: number | null | undefined, done = 0): string {
  if (quantity == null) return '';
  return done > 0 ? `${amount(Math.max(0, quantity - done))} left of ${amount(quantity)}` : amount(quantity);
}
