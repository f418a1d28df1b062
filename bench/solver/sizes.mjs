import { spawnSync } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { InputError } from '@panfloor/plant';
import { report, rounded, timed } from './figures.mjs';
import { SIZE_CASES } from './size-cases.mjs';

/** V8's own limit leaves typed arrays out, and the main thread is too busy to look, so another thread does. */
function capMemory(megabytes) {
  const watch = `setInterval(() => process.memoryUsage.rss() > ${megabytes * 2 ** 20} && process.kill(process.pid, 'SIGKILL'), 50)`;
  new Worker(watch, { eval: true }).unref();
}

/** Runs one case in this process, and prints its row. */
export async function sizeCase(name, { megabytes }) {
  capMemory(megabytes);
  const work = SIZE_CASES[name]();
  const { result, ms } = await timed(async () => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`${name}: ${error.message}`);
      return 'refused';
    }
  });
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(JSON.stringify({ result, seconds: rounded(ms / 1000, 2), 'peak, MB': peak }));
}

export function sizes(named, { megabytes, seconds }) {
  const rowOf = (name) => {
    const command = [import.meta.filename, 'size-case', name, '--megabytes', megabytes];
    const { status, signal, error, stdout } = spawnSync(
      process.execPath,
      [`--max-old-space-size=${megabytes}`, ...command],
      { timeout: 1000 * seconds, stdio: ['ignore', 'pipe', 'inherit'] },
    );
    if (status === 0) return JSON.parse(stdout);
    process.exitCode = 1;
    if (error) return { result: error.code === 'ETIMEDOUT' ? `over ${seconds} s` : error.message };
    return { result: signal ? `over ${megabytes} MB` : 'failed' };
  };
  const names = named.length > 0 ? named : Object.keys(SIZE_CASES);
  report('Time to a first plan or an answer', Object.fromEntries(names.map((name) => [name, rowOf(name)])));
}
