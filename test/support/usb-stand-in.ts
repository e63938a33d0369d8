import { vi } from 'vitest';

// Stands in for the `usb` package and a USBTMC instrument behind it, packet by packet. It shares no code with the link.

const plugged = new Set();
vi.doMock('usb', () => ({ usb: { getDevices: async () => [...plugged] } }));

let serials = 0;

/**
 * Quirks: `transferBytes` (the most in one transfer), `alignTo` (pads a transfer), `noShortPacket`, `earlyEnd` (every
 * transfer says "end of message"), `toldSize` (tells this size but sends all), `hangsOnClear`, `noAccess`.
 */
export function plugUsb(device, { vendorId = 0xf4ec, packetSize = 64, ...quirks } = {}) {
  const serialNumber = `STANDIN${++serials}`;
  const log = [];
  let claimed = false;
  let hung = false;
  let reply = Buffer.alloc(0);
  let request: { tag: number; size: number } | undefined;
  let packets = [];
  let work = Promise.resolve();
  let clears = 0;
  let wake = () => {};

  function queueTransfer() {
    if (!request || reply.length === 0) return;
    const data = reply.subarray(0, Math.min(request.size, quirks.transferBytes ?? request.size));
    reply = reply.subarray(data.length);
    const align = quirks.alignTo ?? 1;
    const transfer = Buffer.alloc(Math.ceil((12 + data.length) / align) * align, 0xaa);
    transfer.set([
      2,
      request.tag,
      ~request.tag & 0xff,
      0,
      0,
      0,
      0,
      0,
      reply.length === 0 || quirks.earlyEnd ? 1 : 0,
      0,
      0,
      0,
    ]);
    transfer.writeUInt32LE(Math.min(data.length, quirks.toldSize ?? data.length), 4);
    transfer.set(data, 12);
    for (let at = 0; at < transfer.length; at += packetSize) packets.push(transfer.subarray(at, at + packetSize));
    if (transfer.length % packetSize === 0 && !quirks.noShortPacket) packets.push(Buffer.alloc(0));
    request = undefined;
    wake();
  }

  function carryOut(text) {
    const before = clears;
    work = work.then(async () => {
      const answer = await device.handle(text.replace(/[\r\n]+$/, ''));
      if (answer && before === clears) reply = Buffer.concat([reply, answer]);
      queueTransfer();
    });
  }

  function requireUsable(call) {
    if (!plugged.has(usb)) throw new Error(`${call} error: Disconnected`);
    if (!claimed) throw new Error(`${call} error: endpoint not found`);
    if (hung) throw new Error(`${call} error: Cancelled`);
  }

  function nextPacketOrTick() {
    return new Promise((resolve) => {
      wake = resolve;
      setTimeout(resolve, 5);
    });
  }

  function requireAccess() {
    if (quirks.noAccess) throw new Error('open error: permission denied');
  }

  const endpoints = [
    { endpointNumber: 3, direction: 'in', type: 'interrupt', packetSize: 8 },
    { endpointNumber: 2, direction: 'in', type: 'bulk', packetSize },
    { endpointNumber: 1, direction: 'out', type: 'bulk', packetSize },
  ];
  const usb = {
    vendorId,
    productId: 0x1300,
    serialNumber,
    manufacturerName: 'Stand-in',
    productName: 'Analyzer',
    get configuration() {
      requireAccess();
      const storage = { interfaceNumber: 0, alternate: { interfaceClass: 8, interfaceSubclass: 6, endpoints: [] } };
      const alternate = { interfaceClass: quirks.interfaceClass ?? 0xfe, interfaceSubclass: 3, endpoints };
      return { interfaces: [storage, { interfaceNumber: 1, alternate }] };
    },
    open: async () => requireAccess(),
    close: async () => {},
    detachKernelDriver: async () => log.push('detach'),
    attachKernelDriver: async () => log.push('attach'),
    clearHalt: async (direction, number) => log.push(`clear halt ${direction} ${number}`),
    async claimInterface(number) {
      if (claimed || number !== 1) throw new Error('claimInterface error: interface is busy');
      claimed = true;
    },
    async releaseInterface() {
      claimed = false;
    },
    async transferOut(number, bytes) {
      requireUsable('transferOut');
      const transfer = Buffer.from(bytes);
      const [type, tag, inverse] = transfer;
      const size = transfer.readUInt32LE(4);
      const isSound = number === 1 && tag !== 0 && tag + inverse === 255 && transfer.length % 4 === 0;
      if (!isSound || (type === 2 && request) || (type === 1 && transfer[8] !== 1))
        throw new Error('transferOut error: Stall');
      if (type === 1) carryOut(transfer.toString('latin1', 12, 12 + size));
      else request = { tag, size };
      queueTransfer();
    },
    /** As on the bus, it ends with a short packet or a full buffer; a time-out loses what had come. */
    async transferIn(number, length, timeoutMs) {
      const endsAt = Date.now() + timeoutMs;
      const taken = [];
      while (taken.length * packetSize < length && (taken.at(-1)?.length ?? packetSize) === packetSize) {
        requireUsable('transferIn');
        if (number === 2 && packets.length > 0) taken.push(packets.shift());
        else if (Date.now() >= endsAt) throw new Error('transferIn error: Cancelled');
        else await nextPacketOrTick();
      }
      return { data: new DataView(new Uint8Array(Buffer.concat(taken).subarray(0, length)).buffer) };
    },
    async controlTransferIn({ recipient, request: code, index }, length) {
      requireUsable('controlTransferIn');
      if (index !== (recipient === 'endpoint' ? 0x82 : 1)) throw new Error('controlTransferIn error: invalid state');
      log.push(`request ${code}`);
      if (code === 3) [request, packets] = [undefined, [Buffer.alloc(0)]];
      if (code === 5) {
        [hung, request, packets, reply] = [quirks.hangsOnClear, undefined, [], Buffer.alloc(0)];
        clears++;
        device.clear();
      }
      if (code === 161) work = work.then(() => device.local());
      return { data: new DataView(Uint8Array.from({ length }, (_, at) => (at === 0 ? 1 : 0)).buffer) };
    },
  };

  plugged.add(usb);
  return {
    resource: `USB0::0x${vendorId.toString(16)}::0x1300::${serialNumber}::INSTR`,
    log,
    isClaimed: () => claimed,
    pullCable() {
      plugged.delete(usb);
      [request, packets] = [undefined, []];
    },
    plugCable: () => void plugged.add(usb),
    async close() {
      plugged.delete(usb);
      device.clear();
    },
  };
}
