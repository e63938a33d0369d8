import type { Device } from '../device.ts';
import { Cable, type LinkFaults, type Listening } from './cable.ts';
import { DeviceQueue } from './device-queue.ts';
import { serveHislip } from './hislip-server.ts';
import { serveSocket } from './socket-server.ts';
import { serveVxi11 } from './vxi11-server.ts';

export type { LinkFaults };

export const SERVED_LINKS = ['socket', 'vxi11', 'hislip'] as const;
export type ServedLink = (typeof SERVED_LINKS)[number];

export interface ServeOptions {
  link: ServedLink;
  /** Any free port if left out. */
  port?: number;
  /** For VXI-11: also run a port mapper here. Programs that cannot be given a fixed port look for it on 111. */
  portMapperPort?: number;
  faults?: LinkFaults;
}

export interface ServedDevice extends Listening {
  /** Cuts every connection, and each new one until the cable is plugged in again. */
  pullCable(): void;
  plugCable(): void;
  close(): Promise<void>;
}

/** Puts a simulated instrument on a loopback port. */
export async function serveDevice(device: Device, options: ServeOptions): Promise<ServedDevice> {
  const queue = new DeviceQueue(device);
  const cable = new Cable(options.faults);
  const listening = await listen(queue, cable, options).catch(async (error: unknown) => {
    await cable.close();
    throw error;
  });
  return {
    ...listening,
    pullCable: () => cable.pull(),
    plugCable: () => cable.plug(),
    close() {
      queue.clear();
      return cable.close();
    },
  };
}

function listen(
  queue: DeviceQueue,
  cable: Cable,
  { link, port = 0, portMapperPort }: ServeOptions,
): Promise<Listening> {
  if (link === 'vxi11') return serveVxi11(queue, cable, port, portMapperPort);
  return link === 'hislip' ? serveHislip(queue, cable, port) : serveSocket(queue, cable, port);
}
