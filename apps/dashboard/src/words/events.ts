import type { Draft } from '../api/types';
import type { Clock } from '../time/clock';
import { amount, exactly, taskName } from './words';

/** An event in words. It may come from an address, so a time that is none is shown as it is. */
export function spokenEvent(event: Draft, clock: Clock): string {
  const when = (text: string): string => {
    const instant = clock.fromInput(text) ?? Date.parse(text);
    return Number.isNaN(instant) ? text : clock.full(instant);
  };
  const task =
    'step' in event
      ? taskName({ batch: `${event.batch}`, step: `${event.step}`, round: ('round' in event && event.round) || null })
      : '';
  const on = 'on' in event && event.on != null ? ` on ${event.on}` : '';
  switch (event.type) {
    case 'batch.added':
    case 'batch.changed': {
      const dates = (['release', 'due', 'deadline'] as const).flatMap((key) =>
        event[key] === undefined ? [] : event[key] === null ? `no ${key}` : `${key} ${when(event[key])}`,
      );
      const numbers = (['weight', 'quantity'] as const).flatMap((key) =>
        event[key] == null ? [] : `${key} ${event[key]}`,
      );
      return [
        event.type === 'batch.added' ? `${event.batch} is ordered, of ${event.recipe}` : `${event.batch} is changed`,
        ...dates,
        ...numbers,
        ...(event.after === undefined ? [] : [`after ${[event.after ?? []].flat().join(' and ') || 'no other batch'}`]),
      ].join(', ');
    }
    case 'batch.cancelled':
      return `${event.batch} is cancelled`;
    case 'batch.closed':
      return `${event.batch} is closed`;
    case 'reading':
      return `${event.batch} reads ${event.name} ${exactly(event.value)}`;
    case 'round.added':
      return `${event.batch} needs another round of ${event.loop}`;
    case 'task.started':
      return `${task} starts${on}`;
    case 'task.delayed':
      return `${task} runs until ${when(event.until)}`;
    case 'task.finished':
      return `${task} finishes${on}`;
    case 'task.aborted':
      return `${task} is aborted${event.done === undefined ? '' : `, with ${exactly(event.done)} done`}`;
    case 'task.progressed':
      return `${task} has ${exactly(event.done)} done`;
    case 'task.deferred':
      return event.until === null ? `${task} is no longer put off` : `${task} is put off until ${when(event.until)}`;
    case 'task.skipped':
      return `${task} is skipped`;
    case 'task.added':
      return `${task} is added`;
    case 'task.pinned':
      return `${task} is pinned${event.start ? ` to ${when(event.start)}` : ''}${on}`;
    case 'task.unpinned':
      return `${task} is no longer pinned`;
    case 'resource.down':
      return `${event.resource} is down${event.units ? ` by ${amount(event.units)}` : ''}${event.from ? ` from ${when(event.from)}` : ''} until ${when(event.until)}`;
    case 'resource.up':
      return `${event.resource} is back in service`;
    case 'vessel.emptied':
      return `${event.resource} is emptied`;
    case 'changeover.started':
    case 'changeover.finished':
      return `The changeover of ${event.resource}${event.to == null ? '' : ` to ${event.to}`} ${event.type === 'changeover.started' ? 'starts' : 'finishes'}`;
    case 'upkeep.started':
    case 'upkeep.finished':
      return `The ${event.upkeep} of ${event.resource} ${event.type === 'upkeep.started' ? 'starts' : 'finishes'}`;
    case 'tank.measured':
      return `${event.tank} is measured at ${exactly(event.level)}`;
    case 'delivery.planned':
      return `${event.tank} has a ${event.amount < 0 ? 'collection' : 'delivery'} of ${exactly(Math.abs(event.amount))} on ${when(event.arrives)}`;
    case 'campaign.closed':
      return `The campaign ${event.campaign} is closed`;
    case 'event.voided':
      return `The event “${event.event}” is taken back`;
    default:
      return event.type;
  }
}
