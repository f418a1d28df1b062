import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const COMMAND = join(import.meta.dirname, 'panfloor.mjs');
const NEWLINE = 0x0a;

/** `panfloor replay` with no search, in a process of its own. */
export class ReplayCommand {
  #folder = mkdtempSync(join(tmpdir(), 'panfloor-bench-'));
  #child;
  #output;

  constructor(plant) {
    const file = join(this.#folder, 'plant.json');
    writeFileSync(file, JSON.stringify(plant));
    const args = [COMMAND, 'replay', file, '-', '--json', '--time-limit', '0', '--threads', '1'];
    this.#child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] });
    this.#output = this.#child.stdout.iterator();
  }

  /** Writes the events as one line, and reads the pieces of the plan's text. */
  async planAfter(events) {
    this.#child.stdin.write(`${JSON.stringify(events)}\n`);
    const pieces = [];
    do {
      const { value } = await this.#output.next();
      if (!value) throw new Error('The command ended without a plan.');
      pieces.push(value);
    } while (pieces.at(-1).at(-1) !== NEWLINE);
    return pieces;
  }

  /** Only Linux tells this of another process. */
  get peakMegabytes() {
    if (process.platform !== 'linux') return undefined;
    return Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.#child.pid}/status`, 'utf8'))[1] / 1024);
  }

  async close() {
    if (this.#child.kill()) await once(this.#child, 'exit');
    rmSync(this.#folder, { recursive: true });
  }
}
