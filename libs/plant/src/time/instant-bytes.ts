import { DAY } from './duration';
import { dateText, utcText } from './instant';

/** Up to four characters as one number, so that they are written at once. */
function packed(text: string, from: number, length: number): number {
  return Buffer.from(text).readUIntBE(from, length);
}

const HOURS = Int32Array.from({ length: 24 }, (_, hour) => packed(utcText(60 * hour), 10, 4));
const MINUTES = Int32Array.from({ length: 60 }, (_, minute) => packed(utcText(minute), 14, 2));

/** Each day has one place here, which it shares with others years away. */
const PLACES = 4096;
const days = new Int32Array(PLACES).fill(2 ** 31 - 1);
const dates = new Int32Array(3 * PLACES);

/** Changes the `utcText` of one whole minute, which begins at `at`, into that of another. */
export function overwriteInstant(view: DataView, at: number, minute: number): void {
  const day = Math.floor(minute / DAY);
  const place = day & (PLACES - 1);
  if (days[place] !== day) {
    const date = dateText(minute);
    days[place] = day;
    dates.set([packed(date, 0, 4), packed(date, 4, 4), packed(date, 8, 2)], 3 * place);
  }
  const ofDay = minute - day * DAY;
  view.setInt32(at, dates[3 * place]);
  view.setInt32(at + 4, dates[3 * place + 1]);
  view.setInt16(at + 8, dates[3 * place + 2]);
  view.setInt32(at + 10, HOURS[Math.floor(ofDay / 60)]);
  view.setInt16(at + 14, MINUTES[ofDay % 60]);
}
