import type { Batch, Problem } from '../problem';
import { CompiledBatch } from './compiled-batch';
import { Equipment } from './equipment';
import { ModeSets } from './mode-sets';

/** Keeps what has been compiled, for all the problems that its equipment suits. */
export class Compiler {
  readonly equipment: Equipment;
  private readonly modeSets: ModeSets;
  private readonly batches = new WeakMap<Batch, CompiledBatch>();

  constructor(problem: Problem) {
    this.equipment = new Equipment(problem);
    this.modeSets = new ModeSets(this.equipment);
  }

  batchOf(batch: Batch): CompiledBatch {
    let compiled = this.batches.get(batch);
    if (!compiled) this.batches.set(batch, (compiled = new CompiledBatch(batch, this.modeSets)));
    return compiled;
  }
}
