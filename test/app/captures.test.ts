import { expect, test } from 'vitest';
import { captureToCsv } from '../../src/formats/capture-csv.ts';
import { appServer } from '../support/app-server.ts';
import { spectrum, withTones } from '../support/spectra.ts';

test('a pad that the instrument has allowed for is not added again', async () => {
  const { ask, upload } = await appServer();
  const capture = spectrum({ sweeps: 1, tones: withTones({ hz: 777e6, dbm: -30 }), appliedOffsetDb: 30 });
  const source = { from: 'file', upload: await upload('port.csv', captureToCsv(capture)), offsetDb: 30 };
  const { view } = await ask('POST', 'captures', source);
  expect(view).toMatchObject({ offsetDb: 0, analysis: { checks: { emissions: 'pass' } } });
  expect(view.analysis.remarks.at(-1).seen).toContain('not added again');
});
