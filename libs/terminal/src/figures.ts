/** Figures for people to read. */

export function duration(ms: number): string {
  if (ms >= 1000) return `${(ms / 1000).toFixed(2)} s`;
  return `${ms.toFixed(ms >= 10 ? 0 : 1)} ms`;
}

export function size(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}

/** "read 1.20 s, sort 310 ms". */
export function phaseTimes(ms: Partial<Record<string, number>>): string {
  return Object.entries(ms)
    .map(([phase, time]) => `${phase} ${duration(time ?? 0)}`)
    .join(', ');
}
