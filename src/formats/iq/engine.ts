import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { type Pffft, Welch } from '../../spectrum/iq/welch.ts';
import type { BinaryFile } from './binary-file.ts';
import type { Recording } from './recording.ts';
import { sampleSource } from './samples.ts';

type StartPffft = (hooks: {
  instantiateWasm(imports: WebAssembly.Imports, started: (instance: WebAssembly.Instance) => void): WebAssembly.Exports;
}) => Promise<Omit<Pffft, 'memory'>>;

let compiled: WebAssembly.Module | undefined;

/** A Welch estimator that reads its samples from an open recording. */
export async function welchFor(file: BinaryFile, recording: Recording, points: number): Promise<Welch> {
  const { lane, read } = sampleSource(file, recording);
  return new Welch(await startPffft(), lane, points, read);
}

/** The package keeps its memory to itself, and our own loops must share it, so its WebAssembly is started here. */
async function startPffft(): Promise<Pffft> {
  const script = createRequire(import.meta.url).resolve('@echogarden/pffft-wasm/simd');
  const start: StartPffft = (await import(pathToFileURL(script).href)).default;
  compiled ??= new WebAssembly.Module(readFileSync(script.replace(/js$/, 'wasm')));
  const wasm = compiled;
  let exported: WebAssembly.Exports = {};
  const library = await start({
    instantiateWasm(imports, started) {
      const instance = new WebAssembly.Instance(wasm, imports);
      exported = instance.exports;
      started(instance);
      return exported;
    },
  });
  const memory = Object.values(exported).find((value) => value instanceof WebAssembly.Memory) as WebAssembly.Memory;
  return Object.assign(library, { memory });
}
