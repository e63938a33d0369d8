import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SERVED_LINKS, serveDevice } from '../../instruments/simulator/servers/serve.ts';
import { scratchFolder } from './scratch.ts';
import { plugUsb } from './usb-stand-in.ts';

// Each link is {name, marksEnd, serve(device) -> {resource, pullCable(), plugCable(), close()}}.
// One that marks the end of a message also has a device clear and a return to local.

/** These need nothing but Node. */
export const QUICK_LINKS = [
  ...SERVED_LINKS.map((link) => ({
    name: link,
    marksEnd: link !== 'socket',
    serve: (device) => serveDevice(device, { link }),
  })),
  { name: 'usbtmc', marksEnd: true, serve: async (device) => plugUsb(device) },
];

/** These need socat and gcc. */
export const SYSTEM_LINKS = [
  { name: 'serial', marksEnd: false, serve: serveOnPseudoTerminal },
  { name: 'visa', marksEnd: true, serve: (device) => serveByVisa(device, 'hislip') },
];

async function serveOnPseudoTerminal(device) {
  const served = await serveDevice(device, { link: 'socket' });
  const folder = scratchFolder();
  const path = join(folder, 'tty');
  let socat: ChildProcess;
  function plugCable() {
    const ends = ['PTY,link=tty,rawer,unlink-close=0', `TCP:127.0.0.1:${served.port},nodelay`];
    socat = spawn('socat', ends, { cwd: folder, stdio: 'ignore' });
    for (let waitedMs = 0; !existsSync(path); waitedMs += 5) {
      if (waitedMs > 10_000 || !socat.pid) throw new Error('socat made no pseudo-terminal');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
  function pullCable() {
    socat.kill('SIGKILL');
    rmSync(path, { force: true });
  }
  plugCable();
  return {
    resource: `ASRL${path}::INSTR`,
    pullCable,
    plugCable,
    async close() {
      pullCable();
      if (socat.exitCode === null && socat.signalCode === null) await once(socat, 'exit');
      await served.close();
    },
  };
}

let visaLibrary: string | undefined;

/** Builds the stand-in once, and makes it the VISA library of this process and its children. */
export function installVisaStandIn() {
  if (!visaLibrary) {
    visaLibrary = join(scratchFolder(), 'libvisa.so');
    const source = fileURLToPath(new URL('visa-stand-in.c', import.meta.url));
    execFileSync('gcc', ['-shared', '-fPIC', '-O1', '-Wall', '-Werror', '-o', visaLibrary, source]);
  }
  process.env.BDACHECK_VISA_LIBRARY = visaLibrary;
}

export async function serveByVisa(device, link) {
  installVisaStandIn();
  const served = await serveDevice(device, { link });
  const resource = link === 'socket' ? `visa:${served.resource}` : `GPIB0::${served.port}::INSTR`;
  return { ...served, resource };
}
