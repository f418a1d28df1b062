import { Input, NumberInput, SegmentedControl } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { Draft, Schemas } from '../api/types';
import { useNow } from '../live/plant';
import { ReportDialog } from '../live/report-dialog';
import { MINUTE, utc } from '../time/clock';
import { amount } from '../words/words';
import { Until } from './until';

type Fate = 'continues' | 'pauses' | 'aborts';

const FATES: { value: Fate; label: string }[] = [
  { value: 'continues', label: 'Runs on' },
  { value: 'pauses', label: 'Pauses' },
  { value: 'aborts', label: 'Is lost' },
];

/** With `corrects`, it gives a new estimate for the downtime that is under way. */
export function BreakdownDialog({
  list: { resource, capacity, now: tasks },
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
  const [running, setRunning] = useState<Fate>('continues');
  const asksFate = tasks.length > 0 && !corrects && Number(units) >= capacity;
  const event: Draft | undefined =
    until === undefined || !Number(units)
      ? undefined
      : {
          type: 'resource.down',
          resource,
          until: utc(until),
          units: Number(units) < capacity ? Number(units) : undefined,
          corrects,
          running: asksFate && running !== 'continues' ? running : undefined,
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
      {asksFate && (
        <Input.Wrapper size="lg" label="What is running there" labelElement="div">
          <SegmentedControl<Fate>
            size="lg"
            fullWidth
            aria-label="What is running there"
            data={FATES}
            value={running}
            onChange={setRunning}
          />
        </Input.Wrapper>
      )}
    </ReportDialog>
  );
}
