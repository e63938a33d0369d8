import { BdacheckError } from '../../errors.ts';
import { type PublicKey, parsePublicKey } from '../keys/public-key.ts';
import { signatureFault } from '../keys/sshsig.ts';
import { lookUpSigner, type Trust } from '../keys/trust.ts';
import { FORMAT_VERSION } from '../results.ts';
import { jsonOf, refuseNewerFormat } from '../stored-json.ts';
import { RECORD_JSON, REPORT, readMembers, SIGNATURE, SIGNER, SUMS } from './members.ts';
import { digestOf, parseSums } from './sums.ts';
import type { ZipEntry } from './zip-reader.ts';

const ALWAYS_LISTED = [RECORD_JSON, REPORT, SIGNER];
const NEVER_LISTED = [SUMS, SIGNATURE];

export interface Verification {
  /** Every file is as the signer sealed it, and nothing was added or taken out. */
  intact: boolean;
  /** It is intact, and its signer is on the trust list. */
  trusted: boolean;
  /** Null when it is not intact, since nobody signed what it now holds. */
  signer: PublicKey | null;
  /** Why it is not intact. */
  problems: string[];
}

type Members = ReadonlyMap<string, ZipEntry>;

/** Throws for a file that is no record, is past the limits, or is of a newer format. `name` is for those messages. */
export function verifyRecord(zip: Uint8Array, trust: Trust, name = 'The file'): Verification {
  return unseal(zip, trust, name).verification;
}

/** The verification, and those files that match their signed digests. */
export function unseal(
  zip: Uint8Array,
  trust: Trust,
  name: string,
): { verification: Verification; files: Map<string, Uint8Array> } {
  const { members, problems: zipProblems } = readMembers(zip, name);
  if (!members.has(RECORD_JSON) && !members.has(SIGNATURE)) {
    throw new BdacheckError('record', `${name} is not a record: it is a ZIP file with no ${RECORD_JSON}.`);
  }
  const seal = checkSeal(members);
  const contents = seal.sums ? checkContents(members, seal.sums) : { files: new Map(), problems: [] };

  // A newer format may be sealed in a way that looks broken here. But a record.json that its digest belies is altered.
  const recordJson = seal.sums ? contents.files.get(RECORD_JSON) : members.get(RECORD_JSON)?.unpack();
  if (recordJson) refuseNewerFormat(jsonOf(recordJson), FORMAT_VERSION, name, 'record');

  const problems = [...zipProblems, ...seal.problems, ...contents.problems];
  const verification =
    seal.key && problems.length === 0
      ? { intact: true, ...lookUpSigner(trust, seal.key), problems }
      : { intact: false, trusted: false, signer: null, problems };
  return { verification, files: contents.files };
}

/** Gives the digests only if the record's own key signed them. */
function checkSeal(members: Members): { key?: PublicKey; sums?: Map<string, string>; problems: string[] } {
  const needed = [SUMS, SIGNATURE, SIGNER];
  const unpacked = needed.map((path) => members.get(path)?.unpack());
  const [sumsFile, signature, signerFile] = unpacked;
  if (!sumsFile || !signature || !signerFile) {
    const lost = needed.filter((_, at) => !unpacked[at]);
    return { problems: lost.map((path) => `${path} is ${members.has(path) ? 'damaged' : 'missing'}.`) };
  }
  const key = parsePublicKey(signerFile.toString());
  if (!key) return { problems: [`${SIGNER} is not an Ed25519 public key.`] };
  const fault = signatureFault(sumsFile, signature.toString(), key);
  if (fault) return { problems: [`The signature does not hold: ${fault}.`] };
  const sums = parseSums(sumsFile.toString());
  return sums ? { key, sums, problems: [] } : { problems: [`${SUMS} is not a list of digests, one for each file.`] };
}

function checkContents(
  members: Members,
  sums: ReadonlyMap<string, string>,
): { files: Map<string, Uint8Array>; problems: string[] } {
  const files = new Map<string, Uint8Array>();
  const problems: string[] = [];
  for (const path of new Set([...ALWAYS_LISTED, ...sums.keys(), ...members.keys()])) {
    if (NEVER_LISTED.includes(path)) continue;
    const member = members.get(path);
    if (!member) problems.push(`${path} is missing.`);
    else if (!sums.has(path)) problems.push(`${path} was added.`);
    else {
      const bytes = member.unpack();
      if (bytes && digestOf(bytes) === sums.get(path)) files.set(path, bytes);
      else problems.push(`${path} ${bytes ? 'was changed' : 'is damaged'}.`);
    }
  }
  return { files, problems };
}
