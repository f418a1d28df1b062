import { deserialize, serialize } from 'node:v8';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { Zone } from '../time/zone';
import { Facts, stateOf } from './facts';
import type { State } from './state';

/** The facts as bytes, with all that they share still shared. Only the same build of this library can read them. */
export function snapshotOf(facts: Facts): Uint8Array {
  const state = stateOf(facts);
  const { byId, liveTasks } = state.batches;
  const bytes = serialize({ ...state, batches: { byId, liveTasks } });
  return brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } });
}

export function factsIn(snapshot: Uint8Array): Facts {
  const saved = deserialize(brotliDecompressSync(snapshot)) as State;
  const plants = new Set([saved.plant]);
  for (const { firstPlant, history } of saved.batches.byId.values()) {
    plants.add(firstPlant);
    for (const happening of history) if (happening.type === 'revised') plants.add(happening.plant);
  }
  // A zone is the one thing in them that is not plain data.
  for (const plant of plants) Object.assign(plant, { zone: Zone.named(plant.timeZone) });

  const facts = new Facts(saved.plant);
  const state = stateOf(facts);
  state.copyFrom(saved);
  state.alerts.copyFrom(saved.alerts);
  [state.unsafe, state.voids] = [saved.unsafe, saved.voids];
  return facts;
}
