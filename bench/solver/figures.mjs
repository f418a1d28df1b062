/** Two threads for each side, whatever the machine has. */
export const THREADS = { count: 2, entry: new URL('search-thread.mjs', import.meta.url) };

/** In percent. A side that has no plan counts as this. */
export const WORST_GAP = 100;

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
export const median = (values) => quantile(values, 0.5);
export const mean = (values) => sum(values) / values.length;
export const rounded = (value, digits = 1) => Number(value.toFixed(digits));

export async function timed(run) {
  const began = performance.now();
  const result = await run();
  return { result, ms: performance.now() - began };
}

export function report(title, rows) {
  console.log(`\n${title}`);
  console.table(rows);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const listOf = (length, make) => Array.from({ length }, (_, index) => make(index));
