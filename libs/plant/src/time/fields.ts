import { z } from 'zod';
import { readBy } from '../input/fields';
import { quoted } from '../input/spelling';
import { readDuration } from './duration';
import { readInstant } from './instant';
import type { Zone } from './zone';

/** In whole minutes. */
export const duration = z
  .union([z.string(), z.number()], 'a duration such as "45m" or "1h30m"')
  .meta({ description: '"45m", "3h", "1h30m", "2d", "PT45M", or a number of minutes' })
  .transform(readBy(readDuration));

/** In minutes since 1970, with seconds as the fraction. */
export function instantIn(zone: Zone): z.ZodType<number, string> {
  return z
    .string('a date and time such as "2027-03-01T06:00"')
    .meta({ description: "ISO 8601; without an offset, local to the plant's time zone" })
    .transform(readBy((text) => readInstant(text, zone)));
}

/** In minutes from midnight. */
export const timeOfDay = z.string('a time of day such as "06:00"').transform(
  readBy<string, number>((text) => {
    const [, hours, minutes] = (/^(\d\d?):([0-5]\d)(?::00)?$/.exec(text.trim()) ?? []).map(Number);
    const value = hours * 60 + minutes;
    return value <= 1440 ? { value } : { fault: `${quoted(text)} is not a time of day. Use "00:00" to "24:00".` };
  }),
);
