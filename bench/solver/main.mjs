import { Argument, Command } from 'commander';
import { campaign } from './campaign.mjs';
import { instances } from './instances.mjs';
import { openness } from './openness.mjs';
import { packing } from './packing.mjs';
import { planted } from './planted.mjs';
import { plants } from './plants.mjs';
import { READERS } from './public-files.mjs';
import { quality } from './quality.mjs';
import { replan } from './replan.mjs';
import { SIZE_CASES } from './size-cases.mjs';
import { sizeCase, sizes } from './sizes.mjs';

const program = new Command('npm run bench --').description('Benchmarks of the planner. Run them on a quiet machine.');

const PYTHON = ['--python <path>', 'a Python with OR-Tools, to run CP-SAT beside the planner', process.env.PEER_PYTHON];
const SEED = ['--seed <number>', 'seed of the generated orders', Number, 1];
const SEEDS = ['--seeds <count>', 'how many plants are generated', Number];
const MEGABYTES = ['--megabytes <count>', 'the memory at which a case is stopped', Number, 2000];

program
  .command('usual', { isDefault: true })
  .description('replan, openness, quality and packing at their usual sizes')
  .option(...PYTHON)
  .option(...SEED)
  .action(async (flags) => {
    await replan({ ...flags, batches: 286, seconds: 5, seeds: 1, steps: 400 });
    await openness({ ...flags, batches: 12, steps: 160, seconds: 5 });
    for (const batches of [40, 286]) await quality({ ...flags, batches, seconds: 2 });
    await packing({ ...flags, orders: 60, seconds: 5, seeds: 1 });
  });

program
  .command('replan')
  .description(
    'time from an upset to a valid plan: through the command, then in the library on three mills and a refinery',
  )
  .option('--batches <count>', 'seven tasks each', Number, 286)
  .option('--seconds <seconds>', 'the search that a repair is compared with; 0 times only the command', Number, 5)
  .option('--steps <count>', 'starts and finishes on the floor', Number, 400)
  .option(...SEEDS, 1)
  .option(...PYTHON)
  .option(...SEED)
  .action(replan);

program
  .command('openness')
  .description('time to a proof for the engine kept warm and for the same engine built anew, with no repair')
  .option('--batches <count>', 'of the mill whose optimum is proved', Number, 12)
  .option('--steps <count>', 'starts and finishes on the floor', Number, 160)
  .option('--seconds <seconds>', 'after which a proof is given up', Number, 5)
  .option(...SEED)
  .action(openness);

program
  .command('quality')
  .description('the cost of a mill planned from nothing; CP-SAT gets ten times as long')
  .option('--batches <count>', 'seven tasks each', Number, 286)
  .option('--seconds <seconds>', 'of search', Number, 2)
  .option(...PYTHON)
  .option(...SEED)
  .action(quality);

program
  .command('packing')
  .description('the cost of a line with upkeep, priced changeovers and due dates; CP-SAT gets as long')
  .option('--orders <count>', 'one task each', Number, 60)
  .option('--seconds <seconds>', 'of search', Number, 5)
  .option(...SEEDS, 3)
  .option(...PYTHON)
  .action(packing);

program
  .command('instances')
  .description('makespans of benchmark files')
  .argument('<paths...>', 'files, or folders of them')
  .option('--seconds <seconds>', 'for each file', Number, 5)
  .option('--bounds <file>', 'a CSV file whose columns `file` and `upper` give the best known makespans')
  .option('--blocking', 'a job keeps its machine until its next operation starts')
  .option('--plot <file>', 'writes the mean gap against time, as SVG')
  .option(...PYTHON)
  .action(instances);

program
  .command('plants')
  .description('gaps on public instances that are posed as plants at work')
  .argument('<list>', 'a CSV file with the columns `set` (the kind), `file` (from its folder) and `best` (the cost)')
  .addArgument(new Argument('[kinds...]', 'by default all in the list').choices(Object.keys(READERS)))
  .option('--seconds <seconds>', 'for each file', Number, 5)
  .option(...PYTHON)
  .action(plants);

program
  .command('campaign')
  .description('lateness of a mill that follows the plans through surprises, against four dispatching rules')
  .option('--batches <count>', 'of the campaign', Number, 40)
  .option('--seconds <seconds>', 'of search for each plan; 0 is repair alone', Number, 0.1)
  .option('--threads <count>', 'that search', Number, 2)
  .option(...SEEDS, 10)
  .action(campaign);

program
  .command('planted')
  .description('how many plants are relaxed, although each is built around a plan that breaks no limit')
  .option('--tasks <count>', 'five to a batch', Number, 100)
  .option('--seconds <seconds>', 'of search', Number, 2)
  .option(...SEEDS, 10)
  .action(planted);

program
  .command('sizes')
  .description('time and peak memory of very large plants and of questions, each in a process of its own')
  .addArgument(new Argument('[cases...]', 'by default all').choices(Object.keys(SIZE_CASES)))
  .option('--seconds <seconds>', 'the time at which a case is stopped', Number, 60)
  .option(...MEGABYTES)
  .action(sizes);

program
  .command('size-case <name>', { hidden: true })
  .option(...MEGABYTES)
  .action(sizeCase);

await program.parseAsync();
