export const FORMAT_NAMES = ['dimacs', 'edgelist'] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

export interface ReadOptions {
  /** Default: found from the content. */
  format?: FormatName;
}
