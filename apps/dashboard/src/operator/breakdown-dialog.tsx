import { NumberInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { Draft, Schemas } from '../api/types';
import { useNow } from '../live/plant';
import { ReportDialog } from '../live/report-dialog';
import { MINUTE, utc } from '../time/clock';
import { amount } from '../words/words';
import { Until } from './until';

/** With `corrects`, it gives a new estimate for the downtime that is under way. */
export function BreakdownDialog({
  list: { resource, capacity },
  corrects,
  onClose,
}: {
  list: Schemas['WorkList'];
  corrects?: boolean;
  onClose: () => void;
}): ReactNode {
  const [from] = useState(useNow());
  const [until, setUntil] = useState<number | undefined>(from + 120 * MINUTE);
  const [units, setUnits] = useState<string | number>(capacity);
  const event: Draft | undefined =
    until === undefined || !Number(units)
      ? undefined
      : {
          type: 'resource.down',
          resource,
          until: utc(until),
          units: Number(units) < capacity ? Number(units) : undefined,
          corrects,
        };
  return (
    <ReportDialog
      large
      title={`How long will ${resource} be down?`}
      action={corrects ? 'Change estimate' : 'Report breakdown'}
      danger
      done={`${resource} is reported down.`}
      event={event}
      onClose={onClose}
    >
      <Until label="Expected back at" from={from} minutes={[60, 120, 240, 480]} value={until} onChange={setUntil} />
      {capacity !== 1 && !corrects && (
        <NumberInput
          size="lg"
          label={`Units lost, of ${amount(capacity)}`}
          min={0}
          max={capacity}
          hideControls
          value={units}
          onChange={setUnits}
        />
      )}
    </ReportDialog>
  );
}
