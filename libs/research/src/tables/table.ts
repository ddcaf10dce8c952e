/** Figures that a terminal, a page and Markdown can all show. */
export interface Table {
  title: string;
  head: string[];
  rows: Cell[][];
  note?: string;
}

/** A number is rounded when it is shown, and a missing one is left blank. */
export type Cell = string | number | undefined;
