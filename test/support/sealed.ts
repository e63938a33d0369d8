import { unzipSync, zipSync } from 'fflate';
import { evaluate } from '../../src/records/evaluate.ts';
import { historyAfter } from '../../src/records/history.ts';
import { throwAwaySigner } from '../../src/records/keys/signer.ts';
import { signDetached } from '../../src/records/keys/sshsig.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { openRecord } from '../../src/records/seal/open.ts';
import { sealRecord } from '../../src/records/seal/seal.ts';
import { writeSums } from '../../src/records/seal/sums.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';

export const SIGNER = throwAwaySigner('Test technician');
export const CAPTURE = 'captures/001 café.csv';

/** A small sealed record whose gains were typed in: each is its setting, less `lossDb` for BDA-1's 800 downlink. */
export function typedRecord({
  year = 2020,
  lossDb = 0,
  after = undefined,
  site = sampleSite(),
  signer = SIGNER,
  edit = (record) => record,
  ...fields
} = {}) {
  const at = fields.startedAt ?? `${year}-03-09T17:45:02.000Z`;
  const attempts = site.amplifiers.flatMap(({ id, bands }) =>
    bands.map(({ band, setGainDb }) => ({
      step: { kind: 'gain', amplifier: id, band },
      at,
      how: 'typed',
      reason: 'From the display',
      evidence: { type: 'typed', valueDb: setGainDb - (id === 'BDA-1' && band === '800-dl' ? lossDb : 0) },
    })),
  );
  const inspection = {
    id: `visit-${year}`,
    kind: after ? 'annual' : 'acceptance',
    startedAt: at,
    simulated: false,
    site,
    rules: DEFAULT_RULES,
    previous: after?.digest ?? null,
    history: after ? historyAfter(after) : [],
    baselineTraces: [],
    newBaselines: [],
    attempts,
    outages: [],
    floors: [],
    checklist: { answers: {} },
    attachments: [],
    ...fields,
  };
  const files = new Map([[CAPTURE, Buffer.from('frequency_hz,sweep_1\n851000000,-80\n852000000,-81\n')]]);
  const results = evaluate(inspection, files);
  const record = edit({ formatVersion: 1, software: 'bdacheck test', sealedAt: at, ...inspection, results });
  const recordJson = Buffer.from(JSON.stringify(record));
  const zip = sealRecord({ recordJson, files, report: Buffer.from('%PDF-1.3\n'), signer });
  return { zip, ...openRecord(zip, [SIGNER]) };
}

/** A ZIP of the record's files after `change` has had them, with the old signature. */
export function rezipped(zip, change = (members) => members) {
  return zipSync(change(unzipSync(zip)));
}

/** The same, with new sums and a new signature. */
export function resealed(zip, change, signer = SIGNER) {
  return rezipped(zip, ({ SHA256SUMS: _sums, 'SHA256SUMS.sig': _signature, ...members }) => {
    const listed = change(members);
    const sums = Buffer.from(writeSums(new Map(Object.entries(listed))));
    return { ...listed, SHA256SUMS: sums, 'SHA256SUMS.sig': Buffer.from(signDetached(sums, signer)) };
  });
}
