/** Modules that only the build makes: tools/build/browser.ts. */

/** The whole code of `NAME.worker.ts`, as text. */
declare module '#source/*' {
  const source: string;
  export default source;
}

/** Each vector kernel that a search can use, in Base64, by its name. */
declare module '#kernels' {
  const kernels: Record<string, string | undefined>;
  export default kernels;
}
