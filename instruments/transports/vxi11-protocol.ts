import type { RpcProgram } from './rpc.ts';

// The numbers of the VXI-11 core channel and of the port mapper, for the client and the simulator alike.

export const PORT_MAPPER: RpcProgram = { program: 100_000, version: 2 };
export const PORT_MAPPER_PORT = 111;
export const GET_PORT = 3;
export const TCP = 6;

export const CORE: RpcProgram = { program: 0x0607af, version: 1 };

export const PROCEDURE = {
  createLink: 10,
  write: 11,
  read: 12,
  readStatus: 13,
  trigger: 14,
  clear: 15,
  remote: 16,
  local: 17,
  lock: 18,
  unlock: 19,
  destroyLink: 23,
} as const;

export const FLAG = { end: 8, termCharSet: 128 } as const;

/** Why a read ended. Several can hold at once. */
export const REASON = { count: 1, termChar: 2, end: 4 } as const;

export const ERROR = {
  none: 0,
  notAccessible: 3,
  invalidLink: 4,
  notSupported: 8,
  outOfResources: 9,
  locked: 11,
  timeout: 15,
  io: 17,
} as const;
