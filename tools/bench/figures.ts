/** Samples, their medians and spreads, and Markdown tables of them. */

/** Stands in for the figures of a peer that is not there. */
export const MISSING = 'missing';

export function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function formatFigure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 10 ? 3 : 2);
}

export function grouped(count: number): string {
  return Math.round(count).toLocaleString('en-US');
}

/** "12.3 (11.9–14.0)": the median, the least and the most. */
export function spread(samples: readonly number[]): string {
  return `${formatFigure(median(samples))} (${formatFigure(Math.min(...samples))}–${formatFigure(Math.max(...samples))})`;
}

/** The median of the ratios of samples that were taken side by side. */
export function ratio(numerators: readonly number[], denominators: readonly number[]): string {
  return `${median(numerators.map((value, index) => value / denominators[index])).toFixed(2)}×`;
}

/** Takes one sample of each contender in turn, so that the machine's moods hit them all alike. */
export async function interleave<Name extends string>(
  rounds: number,
  contenders: Record<Name, (round: number) => number | Promise<number>>,
): Promise<Record<Name, number[]>> {
  const names = Object.keys(contenders) as Name[];
  const samples = Object.fromEntries(names.map((name) => [name, [] as number[]])) as Record<Name, number[]>;
  for (let round = 0; round < rounds; round++) {
    for (const name of names) samples[name].push(await contenders[name](round));
  }
  return samples;
}

/** Prints the head of a table, and returns a function that prints a row. */
export function table(title: string, columns: readonly string[]): (...cells: string[]) => void {
  const row = (...cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));
  return row;
}
