import { promisify } from 'node:util';
import type { LibraryHandle } from 'koffi';
import { BdacheckError } from '../../src/errors.ts';
import { optionalPackage } from './optional-package.ts';

/** Runs on a worker thread, since VISA's calls block. Gives the status, which is negative for an error. */
type VisaCall<Args extends unknown[]> = (...args: Args) => Promise<number>;

/** The calls of the VISA C interface (VPP-4.3.2) that we use. A typed array stands for a pointer. */
export interface VisaLibrary {
  openDefaultRM: VisaCall<[resources: Uint32Array]>;
  open: VisaCall<[resources: number, name: string, lock: number, timeoutMs: number, session: Uint32Array]>;
  close: VisaCall<[object: number]>;
  setAttribute: VisaCall<[session: number, attribute: number, value: number]>;
  write: VisaCall<[session: number, bytes: Uint8Array, count: number, done: Uint32Array]>;
  read: VisaCall<[session: number, bytes: Uint8Array, count: number, done: Uint32Array]>;
  clear: VisaCall<[session: number]>;
  findRsrc: VisaCall<[resources: number, pattern: string, list: Uint32Array, count: Uint32Array, name: Uint8Array]>;
  findNext: VisaCall<[list: number, name: Uint8Array]>;
  /** Not every library has these two. */
  gpibControlREN?: VisaCall<[session: number, mode: number]>;
  terminate?: VisaCall<[session: number, degree: number, job: number]>;
}

const USUAL_PATHS: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: ['visa64.dll', 'visa32.dll'],
  darwin: ['/Library/Frameworks/VISA.framework/VISA', '/Library/Frameworks/RsVisa.framework/RsVisa'],
  linux: ['libvisa.so', 'libvisa.so.0', 'libivivisa.so.0', 'librsvisa.so', '/opt/keysight/iolibs/libvisa.so'],
};
/** koffi gives a call on a worker thread 128 kB of stack, far less than a vendor's code may count on. */
const STACK_BYTES = 2 * 2 ** 20;

const loaded = new Map<string, VisaLibrary>();

/** The library that BDACHECK_VISA_LIBRARY names, or the one that is installed. */
export async function loadVisa(): Promise<VisaLibrary> {
  const koffi = await optionalPackage('koffi', () => import('koffi'));
  try {
    koffi.config({ async_stack_size: STACK_BYTES });
  } catch {
    // It can be set only before the first library is loaded.
  }
  const named = process.env.BDACHECK_VISA_LIBRARY;
  for (const path of named ? [named] : (USUAL_PATHS[process.platform] ?? [])) {
    const library = loaded.get(path) ?? ifPresent(() => bind(koffi.load(path)));
    if (!library) continue;
    loaded.set(path, library);
    return library;
  }
  throw new BdacheckError(
    'instrument',
    named
      ? `BDACHECK_VISA_LIBRARY names ${named}, which does not load as a VISA library for this computer.`
      : 'No VISA library is installed. For GPIB, install Keysight IO Libraries Suite, NI-VISA or R&S VISA; ' +
          "if it is in an unusual place, set BDACHECK_VISA_LIBRARY to the library's path.",
  );
}

function bind(library: LibraryHandle): VisaLibrary {
  const call = (name: string, ...args: string[]): VisaCall<unknown[]> =>
    promisify(library.func('__stdcall', name, 'int32', args).async) as VisaCall<unknown[]>;
  return {
    openDefaultRM: call('viOpenDefaultRM', 'void *'),
    open: call('viOpen', 'uint32', 'str', 'uint32', 'uint32', 'void *'),
    close: call('viClose', 'uint32'),
    setAttribute: call('viSetAttribute', 'uint32', 'uint32', 'uintptr_t'),
    write: call('viWrite', 'uint32', 'void *', 'uint32', 'void *'),
    read: call('viRead', 'uint32', 'void *', 'uint32', 'void *'),
    clear: call('viClear', 'uint32'),
    findRsrc: call('viFindRsrc', 'uint32', 'str', 'void *', 'void *', 'void *'),
    findNext: call('viFindNext', 'uint32', 'void *'),
    gpibControlREN: ifPresent(() => call('viGpibControlREN', 'uint32', 'uint16')),
    terminate: ifPresent(() => call('viTerminate', 'uint32', 'uint16', 'uint32')),
  };
}

function ifPresent<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch {
    return undefined;
  }
}
