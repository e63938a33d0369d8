// What is entered or imported beside the main journey. Each test has a site of its own.
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { startBench } from '../../instruments/simulator/bench.ts';
import { captureToCsv } from '../../src/formats/capture-csv.ts';
import { rulesToYaml } from '../../src/formats/rules-text.ts';
import { typeStep } from '../../src/procedures/entries.ts';
import { Draft, listDrafts } from '../../src/records/draft.ts';
import { publicKeyLine } from '../../src/records/keys/public-key.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { loadSite, saveSite } from '../../src/records/sites.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { fromDb, toDb } from '../../src/spectrum/units.ts';
import { launchChromium, startApp } from '../support/app.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { openScreen } from '../support/screens.ts';
import { SIGNER, typedRecord } from '../support/sealed.ts';
import { spectrum, withTones } from '../support/spectra.ts';
import { worldOf } from '../support/watch.ts';

const home = scratchFolder();
const [browser, app] = await Promise.all([launchChromium(), startApp(home)]);
afterAll(() => Promise.all([browser.close(), app.stop()]));

const STRAY_HZ = 772_412_500;
const captureFile = (name, settings) => scratchFile(name, captureToCsv(spectrum(settings)));

async function open(place) {
  const screen = await openScreen(browser, `${app.url}#${place}`);
  onTestFinished(async () => {
    await screen.page.close();
    expect(screen.errors).toEqual([]);
  });
  const cell = (name) => screen.button(new RegExp(`^BDA-1, 700 MHz downlink, ${name}`));
  const group = (name) => screen.page.getByRole('group', { name });
  return { ...screen, cell, group };
}

function oneBandSite() {
  const site = sampleSite();
  const [amplifier] = site.amplifiers;
  return { ...site, amplifiers: [{ ...amplifier, bands: amplifier.bands.filter(({ band }) => band === '700-dl') }] };
}

async function inspecting(id, changes = {}) {
  await saveSite(home, { ...oneBandSite(), id, ...changes });
  const screen = await open(`test/${id}`);
  await screen.press('Start the acceptance test');
  await screen.button('Run all steps').waitFor();
  return screen;
}

/** A healthy booster's bench, with a steady line in every sweep that nothing accounts for. */
async function benchWithStray() {
  const world = worldOf(oneBandSite(), {}, { traffic: 'quiet' });
  const sweep = world.sweep.bind(world);
  world.sweep = (request) => {
    const { levelsDbm, overloaded } = sweep(request);
    const strayMw = (hz) => fromDb(-55 - 12 * ((hz - STRAY_HZ) / request.rbwHz) ** 2);
    return {
      overloaded,
      levelsDbm: levelsDbm.map((dbm, at) => toDb(fromDb(dbm) + strayMw(request.frequenciesHz[at]))),
    };
  };
  const bench = await startBench({ world });
  onTestFinished(() => bench.close());
  return bench;
}

test('a watch asks about a peak that it cannot explain, and the answer can be typed at once', async () => {
  const instruments = [{ role: 'analyzer', resource: (await benchWithStray()).analyzerResource }];
  const screen = await inspecting('stray', { instruments });
  await screen.cell('oscillation').click();
  await screen.run('Run this step');
  await screen.agree(/^Unexplained signal at 772\.41/);
  await screen.page.keyboard.type('Neighbour’s yard beacon, seen with the booster off');
  await screen.look('test-identify');
  await screen.page.getByLabel('What it is, and how you know').press('Enter');
  await screen.page.locator('.question[data-topic="identify"]').waitFor({ state: 'detached' });
  await screen.agree();
  await screen.cell('oscillation and emissions: Pass').waitFor();
  await screen.sees('Neighbour’s yard beacon');
});

test('a watch is imported only with the loop closed, and its peak is identified afterwards', async () => {
  const screen = await inspecting('imported-watch');
  const { press, sees, dialog } = screen;
  const tones = withTones({ hz: STRAY_HZ, dbm: -25 });
  await screen.cell('oscillation').click();
  await press('Import');
  await screen.choose('Choose a file', captureFile('roof.csv', { tones, stepHz: 5e3, startHz: 763e6, stopHz: 781e6 }));
  await screen.fill({ 'Loss before the analyzer': '0', 'Time watched, if the file does not say': '60' });
  await press('Import', dialog);
  await sees('only if both antennas were connected', dialog);
  screen.expectRefusals(1);
  await dialog.getByLabel('Both antennas were connected').check();
  await screen.submit('Import');
  await screen.cell('oscillation and emissions: Inconclusive').waitFor();
  await screen.look('test-unexplained');

  await press('Open in Spectrum');
  await sees('Inconclusive', screen.page.locator('p', { hasText: /^Oscillation/ }));
  await screen.go('Test');
  await screen.cell('oscillation').click();
  await press(/^Identify 772\.41/);
  await screen.submit('Save', { 'What it is, and how you know': 'The lift controller' });
  await screen.cell('oscillation and emissions: Pass').waitFor();
  await sees('The lift controller');
  await screen.look('test-identified');
  await screen.go('Spectrum');
  await sees('No spectrum yet');
});

test('a gain is imported from two captures, with no figure left over from the other kind of file', async () => {
  const screen = await inspecting('imported-pair');
  const { press, dialog } = screen;
  const toneFile = (name, dbm) => captureFile(name, { tones: [{ hz: 772e6, dbm }], noiseDbmPerHz: -150, sweeps: 2 });
  await screen.cell('gain').click();
  await press('Import');
  await screen.fill({ 'Pads not calibrated out': '70' });
  await press('Input and output captures');
  expect(await dialog.getByLabel('Loss before the analyzer').inputValue()).toBe('');
  await screen.choose('Choose a file', toneFile('in.csv', -60));
  await screen.choose('Choose a file', toneFile('out.csv', -20));
  await screen.fill({ "Add to the input's levels": '0', 'Loss before the analyzer': '40' });
  await screen.look('test-import-pair');
  await screen.submit('Import');
  await screen.cell('gain: Pass, 80\\.0 dB').waitFor();
});

test('a rule set is imported, and a file that is none changes nothing', async () => {
  const screen = await inspecting('imported-rules');
  await screen.go('Site');
  await screen.press('Rule set');
  await screen.choose('Import a rule set', scratchFile('broken.yaml', 'title: [unfinished'));
  await screen.sees(/^broken\.yaml/);
  await screen.look('site-rules-error');
  screen.expectRefusals(1);
  const county = { ...DEFAULT_RULES, id: 'county', title: 'County rules', standbyHours: 48 };
  await screen.choose('Import a rule set', scratchFile('county.yaml', rulesToYaml(county)));
  await screen.sees('A change here holds at every site');
  await screen.page.reload();
  expect(await screen.page.getByLabel('Standby power').inputValue()).toBe('48');
});

test("a colleague's key is trusted from its file and distrusted again, and their record shows which", async () => {
  const screen = await open('keys');
  const record = scratchFile('last-year.bdacheck.zip', typedRecord().zip);
  await screen.choose('Trust a public key', scratchFile('colleague.pub', publicKeyLine(SIGNER)));
  await screen.sees(SIGNER.fingerprint, screen.dialog);
  await screen.look('keys-trust');
  await screen.submit('Trust', { 'Their name': 'The county inspector' });
  await screen.drop(record);
  await screen.sees('Trusted: The county inspector');

  await screen.go('Keys');
  await screen.press('Distrust The county inspector');
  await screen.look('keys-distrust');
  await screen.submit('Distrust');
  await screen.sees('No key is trusted yet');
  await screen.go('History');
  await screen.sees('Unknown signer');
});

test("a floor that misses the share of signal stays open until the authority's acceptance is whole", async () => {
  const screen = await inspecting('weak-floor');
  const area = (at) => `Garage,${Math.floor(at / 5) + 1},${(at % 5) + 1},${at % 19 ? -80 : -99},-80,pass`;
  const grid = [
    'floor,row,column,downlink_dbm,uplink_dbm,talk_test',
    ...Array.from({ length: 20 }, (_, at) => area(at)),
  ];
  await screen.go('Coverage');
  await screen.choose('Import a grid', scratchFile('grid.csv', grid.join('\n')));
  await screen.sees('90 % with signal');
  await screen.go('Review and sign');
  const acceptance = screen.group("The authority's acceptance");
  const coverage = screen.page.locator('.parts p', { hasText: 'Coverage' });
  await screen.fill({ 'Accepted by': 'The fire marshal' });
  await screen.sees('both a name and a date', acceptance);
  await screen.sees('Inconclusive', coverage);
  await screen.look('review-acceptance');
  await screen.fill({ 'Accepted on': '2025-01-02' });
  await screen.sees('Pass', coverage);
  await screen.page.reload();
  expect(await acceptance.getByLabel('Accepted by').inputValue()).toBe('The fire marshal');

  await screen.go('Coverage');
  await screen.choose('Import a grid', scratchFile('roof.csv', grid.join('\n').replaceAll('Garage', 'Roof')));
  await screen.sees('Roof');
  await screen.go('Review and sign');
  await screen.sees('Inconclusive', coverage);
  await screen.look('review-second-acceptance');
  await screen.press('It also covers Roof');
  await screen.sees('Pass', coverage);
});

test('the checklist asks about coverage once a gain is lowered, and takes the answer', async () => {
  const screen = await inspecting('turned-down');
  const [{ id }] = (await listDrafts(home)).drafts.filter(({ site }) => site.id === 'turned-down');
  const draft = await Draft.open(home, id);
  await typeStep(draft, { kind: 'gain', amplifier: 'BDA-1', band: '700-dl' }, 80, 'Service monitor');
  const site = structuredClone(draft.inspection.site);
  site.amplifiers[0].bands[0].setGainDb -= 5;
  await draft.update((inspection) => ({ ...inspection, site }));
  await screen.page.reload();
  await screen.go('Review and sign');
  const question = screen.group('lowered gain');
  await question.getByText('Yes', { exact: true }).click();
  await question.getByRole('img', { name: 'Pass' }).waitFor();
  await screen.look('review-lowered-gain');
});

test('a site whose rule set is lost says so, and can be removed', async () => {
  await saveSite(home, { ...oneBandSite(), id: 'lost', rules: 'rules/gone.json' });
  const screen = await open('site/lost');
  await screen.sees('rules/gone.json is missing');
  await screen.look('site-rules-lost');
  await screen.press('Remove this site');
  await screen.submit('Remove');
  expect(await loadSite(home, 'lost')).toBeUndefined();
});

test('an item that the site owes leads to the form that answers it', async () => {
  const screen = await inspecting('owing', { technician: { name: 'Installer' }, instruments: [{ role: 'analyzer' }] });
  for (const [item, fields] of [
    ['is licensed', { 'FCC general radio operator licence': 'PG-1' }],
    ['spectrum analyzer is in calibration', { 'Calibration due': '2199-01-01' }],
  ]) {
    await screen.go('Review and sign');
    await screen.group(item).scrollIntoViewIfNeeded();
    await screen.look('review-owed');
    await screen.press('Go to Site', screen.group(item));
    await screen.fill(fields);
    await screen.go('Review and sign');
    await screen.group(item).getByRole('img', { name: 'Pass' }).waitFor();
  }
});

test('an instrument is picked from those attached, and does not inherit the calibration of the last', async () => {
  const listed = { role: 'analyzer', serial: 'MY0001', calibrationDue: '2199-01-01' };
  const screen = await inspecting('attached', { instruments: [listed] });
  const { page, press, sees } = screen;
  // These answers stand in for the server's, so that nothing is searched and nothing is connected to.
  const answer = (path, json) => page.route(`**/api/instruments/${path}`, (route) => route.fulfill({ json }));
  const usb = { resource: 'USB::0xF4EC::0x1300::SSA3XN0002::INSTR', description: 'Siglent SSA3021X Plus SSA3XN0002' };
  const identity = { make: 'Siglent', model: 'SSA3021X', serial: 'SSA3XN0002', firmware: '1', driver: 'siglent-ssa' };
  await answer('attached', { instruments: [usb], notes: ['GPIB not searched: no VISA library is installed.'] });
  await answer('lan', [{ resource: 'TCPIP::127.0.0.1::5025::SOCKET', description: 'On the bench' }]);
  await answer('check', { identity: { ...identity, simulated: false } });

  await screen.go('Site');
  await press(/^Instruments/);
  await press('Find');
  await sees('GPIB not searched');
  await press('Search the network');
  await screen.button(/^On the bench/).waitFor();
  await screen.look('site-find');
  await press(/^Siglent SSA3021X Plus/);
  expect(await page.getByLabel('Address').inputValue()).toBe(usb.resource);
  await press('Connect');
  await sees('It takes the place of serial number MY0001');
  expect(await page.getByLabel('Calibration due').inputValue()).toBe('');
  await screen.look('site-replaced');
});
