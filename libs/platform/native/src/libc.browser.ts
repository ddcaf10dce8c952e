export function libc(): undefined {
  return undefined;
}
