import type { Schedule } from '../problem/schedule';
import type { FullScore } from './tally';

export interface Scored {
  readonly schedule: Schedule;
  readonly score: FullScore;
}
