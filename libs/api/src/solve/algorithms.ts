export const ALGORITHMS = ['eic', 'eic-paper', 'dijkstra'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export interface SearchOptions {
  /** Default: `eic`. */
  algorithm?: Algorithm;
  /** The α and β of `eic-paper`. Default: 3 and 0.9. */
  alpha?: number;
  beta?: number;
  /** For tests: the widest frontier that one worker keeps to itself. */
  loneFrontier?: number;
}
