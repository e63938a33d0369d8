/** A simulated instrument as the servers see it: messages in, replies out. */
export interface Device {
  /** Takes one program message, less its terminator. Gives the whole reply with its terminator, or null for none. */
  handle(message: string): Promise<Uint8Array | null>;
  /** A device clear: drops the work in hand. */
  clear(): void;
  /** The link gave control back to the front panel. */
  local(): void;
  /** What ends a message on a byte stream: LF for SCPI, CR for the tinySA's shell. */
  readonly terminator: '\n' | '\r';
}
