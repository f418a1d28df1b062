/** Unless the settings ask for more. */
export const MOST_SEARCH_THREADS = 8;

export interface WorkerSettings {
  /** Differs between any two builds of the program. */
  readonly build: string;
  /** How long to look for better plans after each repair. */
  readonly searchSeconds: number;
  /** How many threads the plants are spread over. */
  readonly plannerThreads: number;
  /** How many threads one plant's search uses, its own among them. By default, those of the `cores` that are idle. */
  readonly searchThreads?: number;
  readonly cores: number;
  /** The bundles of planner-thread.ts and of the scheduler's search-thread.ts. */
  readonly plannerEntry: string;
  readonly searchEntry: string;
}
