/** Whatever is not one of the named options is taken for a knob, so that `withKnobs` refuses a misspelling of either. */
export function splitSettings(
  settings: object,
  optionNames: readonly string[],
): { options: object; knobs: object } {
  const part = (isOption: boolean): object =>
    Object.fromEntries(Object.entries(settings).filter(([name]) => optionNames.includes(name) === isOption));
  return { options: part(true), knobs: part(false) };
}
