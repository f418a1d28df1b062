import type { Threads } from './team';

const MOST_THREADS = 64;

/** The search threads of a library whose bundle is at `bundle`. The build puts theirs in the same folder. */
export function threadsBeside(bundle: string, count = 1): Threads {
  if (!Number.isInteger(count) || count < 1 || count > MOST_THREADS)
    throw new RangeError(`threads: give a whole number from 1 to ${MOST_THREADS}.`);
  return { count, entry: new URL('search-thread.mjs', bundle) };
}
