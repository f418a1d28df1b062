/**
 * Whether two pieces of plain data are equal. A key whose value is undefined counts as absent. It is on the path of every
 * event, where Node's own is slow.
 */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => isSame(item, b[index]));
  const [ours, theirs] = [a, b] as Record<string, unknown>[];
  for (const key in ours) if (!isSame(ours[key], theirs[key])) return false;
  for (const key in theirs) if (ours[key] === undefined && theirs[key] !== undefined) return false;
  return true;
}
