/** Vector kernels are a few kilobytes each, and lie inside the code, so that no bundler has to find their files. */
import type { KernelExports } from '@eic/graph';
import encoded from '#kernels';

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: KernelExports };
};

const compiled = new Map<string, object>();

export function loadEmbeddedKernel(name: string): KernelExports | undefined {
  try {
    const module =
      compiled.get(name) ??
      new WebAssembly.Module(Uint8Array.from(atob(encoded[name] ?? ''), (byte) => byte.charCodeAt(0)));
    compiled.set(name, module);
    return new WebAssembly.Instance(module).exports;
  } catch {
    // The page's policy forbids WebAssembly, or the browser lacks its vector instructions.
    return undefined;
  }
}
