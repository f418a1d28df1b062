/** Without the noise that binary arithmetic leaves in the last digits. */
export function tidy(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(13));
}
