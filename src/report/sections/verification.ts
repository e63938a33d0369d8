import { code } from '../layout/content.ts';
import { drawFacts } from '../layout/table.ts';
import type { ReportInput, Section } from '../section.ts';
import { minuteOf } from '../wording.ts';

const WITHOUT_BDACHECK = [
  'sha256sum -c SHA256SUMS',
  'ssh-keygen -Y check-novalidate -n bdacheck-record -s SHA256SUMS.sig < SHA256SUMS',
];

export function verificationSection({ record, digest, signerFingerprint }: ReportInput): Section {
  return {
    title: 'How to verify the record',
    draw(flow) {
      if (digest === null) return flow.paragraph('This preview is not sealed, so there is nothing to verify yet.');
      flow.introduction(
        'This report is part of a signed record: a ZIP file that also holds every raw capture, the attachments and ' +
          'record.json. The signature proves who sealed those bytes. It does not prove when, or that the cables were ' +
          "connected as stated. Get the signer's key fingerprint from them by another way, and compare it.",
      );
      drawFacts(flow, [
        ['This record.json', code(digest)],
        ['The record before it', record.previous && code(record.previous)],
        ["Signer's key", signerFingerprint && code(signerFingerprint)],
        ['Sealed', `${minuteOf(record.sealedAt)} by the signer's clock, with ${record.software}`],
        [
          'With bdacheck',
          [
            code('bdacheck verify RECORD.bdacheck.zip'),
            code('bdacheck replay RECORD.bdacheck.zip'),
            'The first checks the seal; the second works out every result again from the captures.',
          ],
        ],
        [
          'Without it',
          [
            'Unpack the ZIP, and in its folder run:',
            WITHOUT_BDACHECK.map(code),
            "The first checks every file; the second checks the signature and prints the signer's key.",
          ],
        ],
      ]);
    },
  };
}
