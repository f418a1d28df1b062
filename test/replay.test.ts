import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { PlanDocument } from '@panfloor/plant';
import { COMMAND, panfloor, ROOT } from './support/command';

const folder = mkdtempSync(join(tmpdir(), 'panfloor-replay-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const example = (name: string) => ['plant.yaml', 'day.jsonl'].map((file) => join(ROOT, 'examples', name, file));
const linesOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const QUICK = ['--time-limit', '0', '--threads', '1'];
const [SUGAR, DAY] = example('raw-sugar');
const ORDER = '{"id":"1","at":"2027-03-01T06:00","type":"batch.added","batch":"B1","recipe":"raw-sugar"}';

async function plansOf(files: string[], flags = QUICK, settings = {}): Promise<PlanDocument[]> {
  const { code, stdout, stderr } = await panfloor(['replay', ...files, '--json', ...flags], settings);
  expect([code, stderr]).toEqual([0, '']);
  return linesOf(stdout);
}

describe('the examples', () => {
  it('boils a fourth time in the raw-sugar house', async () => {
    const events = linesOf(readFileSync(DAY, 'utf8'));
    const reading = JSON.stringify(JSON.parse(readFileSync(join(SUGAR, '../fourth-boiling.json'), 'utf8')));
    const plans = await plansOf([SUGAR, saved('fourth.jsonl', `${readFileSync(DAY, 'utf8')}${reading}`)]);
    const boilings = ({ tasks }: PlanDocument) =>
      tasks.filter(({ batch, step }) => batch === 'B1' && step === 'boil').length;

    expect(JSON.parse(readFileSync(join(SUGAR, '../day.json'), 'utf8'))).toEqual(events);
    expect(plans.map(({ event }) => event)).toEqual(Array.from({ length: events.length + 1 }, (_, index) => index + 1));
    expect(plans.slice(-2).map(boilings)).toEqual([3, 4]);
  });

  it("washes the refinery's last strikes after a dark first one", async () => {
    const [plant, day] = example('refinery');
    const events = linesOf(readFileSync(day, 'utf8')).filter(({ batch }) => batch === 'M1');
    const [plan] = await plansOf([plant, saved('melt.jsonl', JSON.stringify(events))], ['--time-limit', '60']);

    // Washing only the third strike would blend to 45.8, and only the fourth to 44.9.
    expect(plan.tasks.find(({ step, round }) => step === 'spin' && round === 4)?.mode).toBe('washed');
    expect(plan.rules[0]).toMatchObject({ rule: 'blend', status: 'met' });
    expect((await plansOf([plant, day])).filter(({ status }) => status === 'relaxed')).toEqual([]);
  });

  it("keeps the dairy's limits through partial runs and dips, but for a lost batch until it is ordered again", async () => {
    const plans = await plansOf(example('dairy'));

    // Until all the orders are in, milk comes that nothing uses, and pots fill that no lorry takes.
    expect(plans.slice(12).filter(({ status }) => status === 'relaxed')).toMatchObject([
      { event: 42, violations: [{ message: expect.stringContaining('L4 would go short') }] },
    ]);
  });

  it('dyes a lot again that ran in the wash test', async () => {
    const plans = await plansOf(example('dyehouse'));

    expect(plans.filter(({ status }) => status === 'relaxed')).toEqual([]);
    expect(plans.at(-1)?.batches.at(-1)).toMatchObject({ id: 'rose/redye', recipe: 'black', spawnedBy: 'rose' });
  });
});

describe('replay', () => {
  it('answers each line of standard input before the next comes', async () => {
    const child = spawn(process.execPath, [COMMAND, 'replay', SUGAR, '-', '--json', '--time-limit', '60']);
    const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
    const ask = async (line: string) => (child.stdin.write(`${line}\n`), JSON.parse((await answers.next()).value));

    expect(await ask(ORDER)).toMatchObject({ event: 1, status: 'optimal' });
    expect(await ask(`[${ORDER},{"id":"2","at":"2027-03-01T07:00","type":"clock"}]`)).toMatchObject({
      event: 2,
      now: '2027-02-28T21:00:00Z',
    });
    child.stdin.end();
    expect(await once(child, 'close')).toEqual([0, null]);
  });

  it("does not depend on the machine's time zone", async () => {
    const files = example('dyehouse');

    expect(await plansOf(files, QUICK, { TZ: 'Pacific/Chatham' })).toEqual(
      await plansOf(files, QUICK, { TZ: 'America/St_Johns' }),
    );
  });

  it('draws the plan for people', async () => {
    const { stdout } = await panfloor(['replay', SUGAR, saved('order.jsonl', ORDER), ...QUICK]);

    expect(stdout).toMatch(
      /1 {2}Mon 1 Mar 06:00 {2}batch.added B1 .*7 tasks more\n[^]*\ndryer +.*\[[^]*B1 ends Tue 2 Mar .*, open/,
    );
  });

  it('draws a one-off step on all that it uses', async () => {
    const does = { duration: '9h', uses: { dryer: 1 }, pausable: true };
    const extra = { id: '2', at: '2027-03-01T06:00', type: 'task.added', batch: 'B1', step: 'air', does };
    const log = saved('extra.jsonl', `${ORDER}\n${JSON.stringify(extra)}`);
    const { stdout } = await panfloor(['replay', SUGAR, log, ...QUICK]);

    expect(stdout).toMatch(/\ndryer .*\[B1={5}/);
    expect(stdout).not.toContain('(no resource)');
  });

  it('stops at a bad line, after the plans before it', async () => {
    const log = saved(
      'bad.jsonl',
      `${ORDER}\n\n{"id":"2","at":"2027-03-01T07:00","type":"batch.closed","batch":"B2"}\n${ORDER}\n`,
    );
    const { code, stdout, stderr } = await panfloor(['replay', SUGAR, log, '--json', ...QUICK]);

    expect([code, linesOf(stdout).length]).toEqual([2, 1]);
    expect(stderr).toBe(
      `${log}:3  batch: no batch is called "B2". Did you mean "B1"? If not, send its batch.added first.\n`,
    );
  });
});

describe('check', () => {
  it('gives the analysis of each rule as JSON', async () => {
    const { rules } = JSON.parse((await panfloor(['check', SUGAR, '--json'])).stdout);

    expect(rules).toMatchObject([
      { rule: 'batch-yield', contractible: false },
      { rule: 'daily-output', contractible: true },
    ]);
  });

  it('warns on standard error, and still succeeds', async () => {
    const { code, stderr } = await panfloor([
      'check',
      saved('odd.yaml', readFileSync(SUGAR, 'utf8').replace('from: B,', 'from: D,')),
    ]);

    expect([code, stderr]).toEqual([0, expect.stringMatching(/^warning: .*odd.yaml:\d+ .*no step has the family "D"/)]);
  });
});

it.each([
  [
    () => ['check', saved('wrong.yaml', readFileSync(SUGAR, 'utf8').replace('[pan-A1,', '[panA1,'))],
    /wrong.yaml:\d+ .*\.on: no resource is called "panA1". Did you mean "pan-A1"\?\n$/,
  ],
  [() => ['replay', SUGAR, join(folder, 'none')], /none {2}there is no such file/],
  [() => ['replay', '-', '-'], /Only one file can be standard input/],
  [() => ['why', SUGAR, DAY, 'B1', 'boil', ...QUICK], /^round: this is missing/],
  [() => ['why', SUGAR, DAY, '--plan', DAY, ...QUICK], /its last line is not a plan/],
  [
    () => [
      'what-if',
      SUGAR,
      DAY,
      saved('trial.jsonl', '{"type":"clock"}\n{"type":"resource.up","resource":"dry"}'),
      ...QUICK,
    ],
    /trial.jsonl:2 {2}resource: .*Did you mean "dryer"/,
  ],
  [() => ['what-changed', SUGAR, DAY, '--since', '99', ...QUICK], /there is no event after line 99/],
  [() => ['promise', SUGAR, DAY, 'white', ...QUICK], /^recipe: no recipe is called "white"/],
  [() => ['how-sure', SUGAR, DAY, '--again', 'refine=80'], /chances from 0 to 1/],
])('exits with 2 on bad input (%#)', async (args, message) => {
  expect(await panfloor(args())).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

it('explains a plan that replay printed', async () => {
  const plans = await plansOf([SUGAR, DAY]);
  const file = saved('plans.jsonl', plans.map((plan) => JSON.stringify(plan)).join('\n'));
  const { chain } = JSON.parse((await panfloor(['why', SUGAR, DAY, 'B4', 'dry', '--plan', file, '--json'])).stdout);

  expect(chain[0].start).toBe(plans.at(-1)?.tasks.find(({ batch, step }) => batch === 'B4' && step === 'dry')?.start);
  expect(chain.at(-1).cause).toBe('started');
});

describe('the manual', () => {
  const pages = ['answers.md', 'command-line.md'].map((page) => readFileSync(join(ROOT, 'docs', page), 'utf8'));
  const shown = [...pages.join('').matchAll(/^\$ panfloor (.*)\n((?:[^$`…].*\n)*)/gm)].map(([, command, output]) => [
    command,
    output,
  ]);

  it.each(shown)('is right about %s', async (command, output) => {
    const args = command.split(' ').map((word) => (word.startsWith('examples/') ? join(ROOT, word) : word));
    // With time enough for a proof, the output does not depend on the machine's speed.
    const { code, stdout } = await panfloor(
      output && args[0] !== 'check' ? [...args, '--time-limit', '30', '--threads', '1'] : args,
    );

    expect([code, stdout.slice(0, output.length)]).toEqual([0, output]);
  });
});
