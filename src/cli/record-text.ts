// What the commands that read records share.
import { Option } from 'commander';
import type { RecordHeading } from '../records/heading.ts';
import { readTrust, readTrustFile, type Trust } from '../records/keys/trust.ts';
import { defaultHome } from '../storage/home.ts';

export interface TrustOptions {
  trust?: string;
}

export function trustOption(): Option {
  return new Option('--trust <file>', 'trust the keys in this allowed_signers or .pub file, in place of your own list');
}

export function chosenTrust({ trust }: TrustOptions): Promise<Trust> {
  return trust === undefined ? readTrust(defaultHome()) : readTrustFile(trust);
}

/** Text from a record must not start a line that looks like ours, or turn the rest of a line around. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Bidi_Control}]+/gu, ' ');
}

export function verdictText({ verdict, simulated }: RecordHeading): string {
  return `${verdict.toUpperCase()}${simulated ? ' (SIMULATED)' : ''}`;
}

export function signerText({ signer, trusted }: RecordHeading): string {
  return trusted ? `${signer.name}, trusted` : `UNKNOWN SIGNER, who claims to be "${signer.name}"`;
}

/** Such as `annual test of 2026-03-09`. */
export function testText({ kind, date, correction }: RecordHeading): string {
  return `${correction === null ? '' : 'corrected '}${kind} test of ${date.slice(0, 10)}`;
}

export function headingLines(heading: RecordHeading): string[] {
  return [
    `${heading.building} (${heading.siteId}), ${testText(heading)}: ${verdictText(heading)}`,
    ...(heading.correction === null ? [] : [`Reason for the correction: ${heading.correction}`]),
    `Signed by ${signerText(heading)}, with the key ${heading.signer.fingerprint}`,
  ].map(oneLine);
}
