import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import build from '@jitl/quickjs-wasmfile-release-sync';
import { newQuickJSWASMModuleFromVariant, newVariant } from 'quickjs-emscripten-core';

// Node has this global, but its types come only with the DOM library.
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Memory: new (pages: { initial: number; maximum: number }) => { grow(pages: number): number };
};

const PAGES_PER_MIB = 16;
const INITIAL_MIB = 16;
// QuickJS must run out of stack before Node does, for the error to be an ordinary one.
const STACK_BYTES = 256 * 1024;

let compiled: Promise<object> | undefined;

/**
 * A QuickJS instance with a memory of its own, which is freed by dropping the instance. The cap
 * is on that memory, because QuickJS's own limit does not add up small allocations in this build.
 */
export async function startEngine(memoryMib: number) {
  compiled ??= readFile(
    createRequire(import.meta.url).resolve('@jitl/quickjs-wasmfile-release-sync/wasm'),
  ).then((bytes) => WebAssembly.compile(bytes));

  const wasmMemory = new WebAssembly.Memory({
    initial: INITIAL_MIB * PAGES_PER_MIB,
    maximum: Math.max(memoryMib, INITIAL_MIB) * PAGES_PER_MIB,
  });
  // The allocator retries a refused growth with a smaller step, so the last attempt decides.
  let refused = false;
  const grow = wasmMemory.grow.bind(wasmMemory);
  wasmMemory.grow = (pages) => {
    refused = true;
    const previous = grow(pages);
    refused = false;
    return previous;
  };

  // The bundled CLI gets the package's CommonJS entry, in which the build sits one level deeper.
  const variant = newVariant(build.default ?? build, {
    wasmModule: await compiled,
    wasmMemory,
  });
  const quickjs = await newQuickJSWASMModuleFromVariant(variant);
  const runtime = quickjs.newRuntime({ maxStackSizeBytes: STACK_BYTES });
  return { runtime, outOfMemory: () => refused };
}
