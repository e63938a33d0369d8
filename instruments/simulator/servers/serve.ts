import type { Device } from '../device.ts';
import { Cable, type LinkFaults } from './cable.ts';
import { DeviceQueue } from './device-queue.ts';
import { serveSocket } from './socket-server.ts';

export type { LinkFaults };

export const SERVED_LINKS = ['socket', 'vxi11', 'hislip'] as const;
export type ServedLink = (typeof SERVED_LINKS)[number];

export interface ServeOptions {
  link: ServedLink;
  /** Any free port if left out. */
  port?: number;
  faults?: LinkFaults;
}

export interface ServedDevice {
  resource: string;
  /** Cuts every connection, and each new one until the cable is plugged in again. */
  pullCable(): void;
  plugCable(): void;
  close(): Promise<void>;
}

/** Puts a simulated instrument on a loopback port. */
export async function serveDevice(device: Device, options: ServeOptions): Promise<ServedDevice> {
  const queue = new DeviceQueue(device);
  const cable = new Cable(options.faults);
  return {
    resource: await serveSocket(queue, cable, options.port ?? 0),
    pullCable: () => cable.pull(),
    plugCable: () => cable.plug(),
    close() {
      queue.clear();
      return cable.close();
    },
  };
}
