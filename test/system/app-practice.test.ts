import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { captureFromCsv, captureToCsv } from '../../src/formats/capture-csv.ts';
import { launchChromium, startApp } from '../support/app.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { openScreen } from '../support/screens.ts';

const [browser, app] = await Promise.all([launchChromium(), startApp(scratchFolder())]);
afterAll(() => Promise.all([browser.close(), app.stop()]));

const cell = (page, name) => page.getByRole('button', { name: new RegExp(`^BDA-1, 800 MHz downlink, ${name}`) });

test('one click opens the practice site, where a fault that is switched on fails its step', async () => {
  const screen = await openScreen(browser, app.url);
  const { page, press, sees, look, dialog } = screen;
  await sees('Try it first');
  await look('sites-empty');
  await press('Open the practice site');
  await cell(page, 'gain').click();
  await page
    .getByRole('img', { name: 'Generator, then 30 dB pad, then BDA-1, then 40 dB pad, then Analyzer' })
    .waitFor();
  await look('test-empty');

  await press('Faults');
  await dialog.getByLabel('Steady oscillation').check();
  await look('faults');
  await screen.submit('Apply');
  await page.locator('[aria-current="true"].cell').press('ArrowRight');
  await screen.run('Run this step');
  await look('test-watch-hookup');
  await screen.agree();
  await cell(page, 'oscillation and emissions: Fail, oscillating').waitFor();
  await sees('oscillation', page.locator('.plot'));
  await look('test-fail');

  await press('Open in Spectrum');
  await sees('Oscillating');
  await look('spectrum-oscillation');
  await press('Findings');
  await page
    .getByRole('button', { name: /^Fail [\d.]+ MHz oscillation/ })
    .first()
    .waitFor();
  await sees('oscillation', page.locator('.plot'));
  expect(screen.errors).toEqual([]);
  await page.close();
});

test('the live view follows the margin as it changes, carries on after a reload, and stops on Escape', async () => {
  const screen = await openScreen(browser, app.url);
  const { page, press, sees, dialog } = screen;
  const setFault = async (off, on) => {
    await press('Faults');
    await dialog.getByLabel(off).uncheck();
    await dialog.getByLabel(on).check();
    await screen.submit('Apply');
  };
  const marginDb = async () => Number.parseFloat(await page.locator('.stability .readout').innerText());
  const settlesNear = (db) =>
    expect.poll(async () => Math.abs((await marginDb()) - db), { timeout: 60_000 }).toBeLessThan(1.5);

  await page.getByRole('button', { name: /practice/i }).click();
  await setFault('Steady oscillation', 'Ringing');
  await screen.go('Spectrum');
  await screen.look('spectrum-empty');
  await press('Live view');
  await screen.look('spectrum-live-settings');
  await screen.submit('Start');
  await settlesNear(3);
  await setFault('Ringing', 'Isolation only 11 dB');
  await page.reload();
  await settlesNear(11);
  await press('Peak');
  await sees('M1');
  await screen.look('spectrum-live');

  await page.keyboard.press('Escape');
  await press('The last live sweeps');
  await page.getByRole('heading', { name: 'The last live sweeps' }).waitFor();
  expect(screen.errors).toEqual([]);
  await page.close();
});

/** Amplified noise in the 800 MHz downlink, and a line outside it in the fourth of six sweeps. */
function burstCapture() {
  const frequenciesHz = Float64Array.from({ length: 5601 }, (_, index) => 846e6 + index * 5e3);
  const noise = (hz, index, sweep) => (hz > 851e6 && hz < 869e6 ? -75 : -95) + Math.sin(index * index + sweep);
  const sweeps = [0, 1, 2, 3, 4, 5].map((sweep) =>
    frequenciesHz.map((hz, index) =>
      Math.max(noise(hz, index, sweep), sweep === 3 ? -30 - 12 * ((hz - 872e6) / 1e4) ** 2 : -200),
    ),
  );
  return {
    unit: 'dBm',
    rbwHz: 10e3,
    detector: 'rms',
    instrument: '<img src=x onerror=alert(1)>',
    frequenciesHz,
    sweeps,
  };
}

test('a dropped file is analysed, stepped through, overlaid and exported, and its text stays text', async () => {
  const screen = await openScreen(browser, app.url);
  const { page, press, sees } = screen;
  await screen.drop(scratchFile('notes.txt', 'Bring the long ladder.'));
  await sees('That capture cannot be shown');
  await sees(/^notes\.txt/);
  await screen.look('spectrum-error');
  screen.expectRefusals(1);

  const csv = captureToCsv(burstCapture());
  await screen.drop(scratchFile('roof &amp; riser.csv', csv));

  await sees('Pass', page.locator('p', { hasText: /^Emissions/ }));
  await press('Capture');
  await sees('<img src=x onerror=alert(1)>');
  await press('Settings');
  await screen.submit('Analyze again', { 'Loss from the port to the analyzer': '30' });
  await sees('Fail', page.locator('p', { hasText: /^Emissions/ }));

  await press('Peak');
  const marker = page.getByRole('row', { name: /^M1/ });
  expect(await marker.innerText()).toMatch(/872 MHz\s+0\.0/);
  await page.getByLabel('Max hold').uncheck();
  await page.getByLabel('Sweep shown').fill('2');
  await sees(/^-6[456]\.\d dBm$/, marker);
  await press('Later sweep');
  await sees(/^0\.0 dBm$/, marker);
  await press('Capture');
  await press('Keep this trace');
  await sees('Kept: roof &amp; riser.csv', page.locator('.plot'));
  await screen.look('spectrum-file');
  await press('Zoom in');
  await page.getByRole('img', { name: 'Spectrum, 853-867 MHz' }).waitFor();

  const folder = scratchFolder();
  expect(readFileSync(await screen.download('PNG', folder)).toString('latin1', 1, 4)).toBe('PNG');
  const exported = readFileSync(await screen.download('CSV', folder), 'utf8');
  expect(captureFromCsv(exported, 'exported')).toEqual(captureFromCsv(csv, 'dropped'));
  expect(screen.errors).toEqual([]);
  await page.close();
});

test('a gain is imported, a level is read from the analyzer, and a near miss is tested again', async () => {
  const screen = await openScreen(browser, app.url);
  const { page, press, sees } = screen;
  await press('Practice');
  await cell(page, 'gain').click();
  await press('Import');
  const rows = [840, 850, 860, 870, 880].map((mhz) => `${mhz} -20 0 10 0 -90 0 -20 0`);
  await screen.choose('Choose a file', scratchFile('gain.s2p', ['# MHz S DB R 50', ...rows, ''].join('\n')));
  await screen.submit('Import', { 'Pads not calibrated out': '70' });
  await cell(page, 'gain: .*80\\.0 dB').waitFor();

  await screen.go('Coverage');
  const area = (index) =>
    `Roof,${Math.floor(index / 5) + 1},${(index % 5) + 1},-80,,${[0, 7, 19].includes(index) ? 'fail' : 'pass'}`;
  const grid = [
    'floor,row,column,downlink_dbm,uplink_dbm,talk_test',
    ...Array.from({ length: 20 }, (_, index) => area(index)),
  ];
  await screen.choose('Import a grid', scratchFile('grid.csv', grid.join('\n')));
  await press('Retest in 40 areas');
  await sees('0 of 40 tested');
  await screen.page.getByLabel('Control channel').selectOption({ label: '800 control' });
  await press('Read the downlink level from the analyzer');
  await screen.button(/^Row 1, column 1: Inconclusive, -?[\d.]+ dBm/).waitFor();
  await screen.look('coverage-retest');

  await screen.go('Spectrum');
  await press('From a record');
  await screen.dialog.getByRole('option', { name: 'BDA-1, 800-dl' }).waitFor({ state: 'attached' });
  await screen.submit('Open');
  await sees('Oscillating');
  expect(screen.errors).toEqual([]);
  await page.close();
});

test('without the secret the browser gets no screen', async () => {
  const page = await browser.newPage();
  const response = await page.goto(new URL('/index.html', app.url).href);
  expect(response.status()).toBe(403);
  expect(await page.locator('#app').count()).toBe(0);
  await page.close();
});
