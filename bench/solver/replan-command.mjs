import { median, quantile, report, rounded, sum, timed } from './figures.mjs';
import { bunchedOrders, nextEvents, opened, PLAIN_MILL } from './mills.mjs';
import { firstPlanOfPeer } from './peer.mjs';
import { ReplayCommand } from './replay-command.mjs';

const PEER_SAMPLES = 3;

/** Lateness and makespan alone, since the peer is spared the cost of change. */
function costOf(plan, { now, batches, makespanWeight }) {
  const ends = new Map(plan.batches.map(({ id, end }) => [id, Date.parse(end) / 60_000]));
  const lateness = batches.map(({ id, due, weight }) => weight * Math.max(0, ends.get(id) - due));
  return sum(lateness) + makespanWeight * (Math.max(...ends.values()) - now);
}

function againstPeer(python, log, lastPlan, plan) {
  const { planner } = opened(PLAIN_MILL, log);
  planner.repair();
  const { ms, cost } = firstPlanOfPeer(python, planner.problem, lastPlan, Object.keys(PLAIN_MILL.resources));
  return { ms, costRatio: costOf(plan, planner.problem) / cost };
}

async function shift(command, seed, { batches, steps, python }) {
  const log = [];
  const planAfter = async (events) => {
    const { result, ms } = await timed(() => command.planAfter(events));
    log.push(...events);
    return { plan: JSON.parse(Buffer.concat(result)), ms };
  };
  const first = await planAfter(bunchedOrders(batches, seed));
  const [times, samples] = [[], []];
  for (let [serial, last] = [1, first.plan]; serial <= steps; serial++) {
    const { events, upsets } = nextEvents(last, serial);
    const { plan, ms } = await planAfter(events);
    if (upsets) times.push(ms);
    const samplesDue = Math.min(PEER_SAMPLES, Math.floor((serial * (PEER_SAMPLES + 1)) / steps));
    if (python && upsets && samples.length < samplesDue) samples.push(againstPeer(python, log, last, plan));
    last = plan;
  }
  const peerMs = median(samples.map(({ ms }) => ms));
  return {
    tasks: first.plan.tasks.length,
    'first plan, ms': rounded(first.ms, 0),
    'median, ms': rounded(median(times)),
    'p95, ms': rounded(quantile(times, 0.95)),
    'peak, MB': command.peakMegabytes,
    ...(samples.length > 0 && {
      'CP-SAT, ms': rounded(peerMs, 0),
      ratio: rounded(peerMs / median(times), 0),
      "cost over CP-SAT's": rounded(median(samples.map(({ costRatio }) => costRatio)), 3),
    }),
  };
}

/** Times the command from outside: from writing an upset until the whole plan has been read back. */
export async function replanCommand(flags) {
  const rows = {};
  for (let seed = flags.seed; seed < flags.seed + flags.seeds; seed++) {
    const command = new ReplayCommand(PLAIN_MILL);
    rows[`seed ${seed}`] = await shift(command, seed, flags).finally(() => command.close());
  }
  report('From an upset to a valid plan, through `panfloor replay`', rows);
}
