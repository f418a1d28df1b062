import { useComputedColorScheme } from '@mantine/core';
import { Check, ChevronRight, Play } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { LOOK_NAMES, type Look } from '../words/words';
import classes from './gantt.module.css';
import { PALETTES } from './palette';

export function Legend({ withDue, children }: { withDue: boolean; children?: ReactNode }): ReactNode {
  const palette = PALETTES[useComputedColorScheme('light', { getInitialValueInEffect: false })];
  const bar = (look: Look): CSSProperties => {
    const { fill, edge, text } = palette.inks[0][look];
    return { background: fill, color: text, border: `1px ${look === 'expected' ? 'dashed' : 'solid'} ${edge}` };
  };
  const hatch = (colour: string, degrees: number = -45): string =>
    `repeating-linear-gradient(${degrees}deg, ${colour} 0 1px, transparent 1px 5px)`;
  const keys: [string, CSSProperties, ReactNode?][] = [
    [LOOK_NAMES.done, bar('done'), <Check size={10} strokeWidth={3} />],
    [LOOK_NAMES.running, bar('running'), <Play size={8} fill="currentColor" />],
    [LOOK_NAMES.certain, bar('certain')],
    ['Expected round', bar('expected')],
    ['Late', { border: `2px solid ${palette.bad}`, color: palette.bad }, <b>!</b>],
    [
      'New or moved',
      { border: `2px solid ${palette.news}`, color: palette.news },
      <ChevronRight size={10} strokeWidth={4} />,
    ],
    [
      'Changeover',
      {
        height: 10,
        border: `1px solid ${palette.changeover}`,
        background: `${hatch(palette.changeover)}, ${hatch(palette.changeover, 45)}`,
      },
    ],
    [
      'Upkeep',
      { border: `1px solid ${palette.upkeep}`, background: `${hatch(palette.upkeep)}, ${hatch(palette.upkeep, 45)}` },
    ],
    ['Off shift', { background: `${hatch(palette.hatch)}, ${palette.offShift}` }],
    [
      'Down',
      {
        background: `${hatch(palette.badHatch)}, ${palette.badWash}`,
        borderLeft: `2px solid ${palette.bad}`,
        borderRadius: 0,
      },
    ],
  ];
  // Rows of batches have due dates, and none of what befalls a machine.
  if (withDue)
    keys.splice(-3, 3, [
      'Due',
      {
        width: 10,
        borderRadius: 0,
        background: palette.dimmed,
        clipPath: 'polygon(0 0, 100% 0, 60% 40%, 60% 100%, 40% 100%, 40% 40%)',
      },
    ]);
  return (
    <div className={classes.legend}>
      {keys.map(([name, style, sign]) => (
        <span key={name}>
          <i style={style}>{sign}</i>
          {name}
        </span>
      ))}
      {children}
    </div>
  );
}
