import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';
import { demoBuilding } from '../../src/procedures/demo/building.ts';
import { sampleSite } from '../../src/records/sample-site.ts';
import { DEFAULT_RULES } from '../../src/rules/built-in.ts';
import { launchChromium, serving, startApp } from '../support/app.ts';
import { cableTo } from '../support/cable.ts';
import { bdacheck } from '../support/cli.ts';
import { scratchFile, scratchFolder } from '../support/scratch.ts';
import { openScreen } from '../support/screens.ts';

const PASSPHRASE = 'a long enough passphrase';
const BUILDING = 'Café <b>Harbor</b> Tower';
const PLAN = scratchFile('plan.png', demoBuilding(DEFAULT_RULES, 'acceptance', '2026-01-05').attachments[0].bytes);

/** What is really in the building: one booster for the two 800 MHz bands. */
function modelledSite() {
  const site = sampleSite();
  const [amplifier] = site.amplifiers;
  const bands = amplifier.bands.filter(({ band }) => band.startsWith('800'));
  return scratchFile('site.json', JSON.stringify({ ...site, amplifiers: [{ ...amplifier, bands }] }));
}

const browser = await launchChromium();
const running = [];
const saved = scratchFolder();
const home = scratchFolder();
let app = await startApp(home);
let screen = await openScreen(browser, app.url);
let record = '';
afterAll(async () => {
  await browser.close();
  await Promise.all([app.stop(), ...running.map((stop) => stop())]);
});

/** `bdacheck simulate`, each instrument behind a cable that can be pulled. */
async function simulate(...options) {
  const { found, stop } = await serving(
    ['simulate', '--no-wait', '--json', '--site', modelledSite(), ...options],
    /\{.*\}/,
  );
  const { analyzer, generator } = JSON.parse(found);
  const cables = { analyzer: await cableTo(analyzer), generator: await cableTo(generator) };
  running.push(stop, cables.analyzer.close, cables.generator.close);
  return cables;
}
let bench = null;

const group = (name) => screen.page.getByRole('group', { name, exact: true });
const cell = (name) => screen.page.getByRole('button', { name: new RegExp(`^BDA-1, ${name}`) });
const pdfText = (path) => execFileSync('pdftotext', ['-layout', path, '-'], { encoding: 'utf8' }).replace(/\s+/g, ' ');

async function connectInstruments({ analyzer, generator }) {
  for (const [name, cable] of Object.entries({ 'Spectrum analyzer': analyzer, 'Signal generator': generator })) {
    await screen.fill({ Address: cable.resource }, group(name));
    await screen.press('Connect', group(name));
    await screen.sees('serial number SIMULATED', group(name));
  }
}

async function sign(name) {
  await screen.press('Sign the record');
  await screen.fill({ 'Your name': name, Passphrase: PASSPHRASE, 'Passphrase again': PASSPHRASE }, screen.dialog);
  await screen.look(`sign-${name}`);
  await screen.submit('Sign');
  await screen.sees(`Trusted: ${name}`);
}

// Each test carries on from the one before it, so after a failure the rest would only wait for their time-outs.
let broken = false;
function stage(name, work) {
  test(name, async () => {
    if (broken) throw new Error('An earlier stage failed.');
    broken = true;
    await work().catch(async (error) => {
      throw new Error(`${error.message}\nThe screen read:\n${await screen.page.locator('main').innerText()}`, {
        cause: error,
      });
    });
    broken = false;
    expect(screen.errors.splice(0)).toEqual([]);
  });
}

describe('an installer commissions a new site, with a FieldFox and a separate generator', () => {
  stage('describes the building, and is told of a gain that cannot be', async () => {
    const { press, fill, sees } = screen;
    await press('New site');
    await screen.submit('Create', { "Building's name": BUILDING, Address: '1 Quay Street' });
    await fill({ Owner: 'The owner', 'Authority having jurisdiction': 'The fire authority' });
    await press(/^People/);
    await fill({
      Name: 'Installer',
      'FCC general radio operator licence': 'PG-1',
      'In-building training certificate': 'C-1',
    });

    await press(/^Amplifiers/);
    await screen.look('site-empty');
    await press('Add an amplifier');
    await press('Remove band 1');
    await press('Remove band 1');
    await fill({ 'Serial number': 'SIM-0001', 'FCC ID': 'ABC123', 'Input limit': '−20', Delay: '5' });
    await fill({ 'Set gain': '95', 'Output power': '27' }, group('band 1'));
    await sees('95 dB is over the maximum gain');
    await fill({ 'Set gain': '800' }, group('band 2'));
    await sees('Give a number from 0 to 130.');
    await screen.look('site-error');
    await fill({ 'Set gain': '70,0' }, group('band 1'));
    await fill({ 'Set gain': '80' }, group('band 2'));
    // The pad that is left out.
    await fill({ 'Pad when it is the output': '0' }, group('Service port'));
    await screen.saved();
    screen.errors.splice(0, Infinity, ...screen.errors.filter((text) => !text.includes('status of 422')));

    await press(/^Channels/);
    const list =
      'Name;Frequency_MHz\r\nCalling;851,0125\r\nControl;853,5875\r\nDispatch;856,2375\r\nFireground;860,0625\r\n';
    await screen.choose(
      'Import a list',
      scratchFile('channels.csv', `${list}Up;806,0125\r\nUp;808,5875\r\nUp;811,2375\r\nUp;815,0625`),
    );
    await sees('lists 8 channels');
    await screen.look('site-channels');
  });

  stage('mistypes an address, and is told what to check', async () => {
    await screen.press(/^Instruments/);
    bench = await simulate('--analyzer', 'keysight-fieldfox');
    const nobody = await cableTo(bench.analyzer.resource);
    nobody.close();
    await screen.fill({ Address: nobody.resource }, group('Spectrum analyzer'));
    await screen.press('Connect', group('Spectrum analyzer'));
    await group('Spectrum analyzer').getByRole('img', { name: 'Fail' }).waitFor();
    await screen.look('site-instruments-error');
    await connectInstruments(bench);
    expect(await group('Spectrum analyzer').getByLabel('Model').inputValue()).toMatch(/^N99/);
    await screen.fill({ Model: 'Portable', 'Serial number': 'R-1' }, group('Portable radio'));
    for (const name of ['Portable radio', 'Signal generator', 'Spectrum analyzer']) {
      await screen.fill({ 'Calibrated on': '2025-01-01', 'Calibration due': '2199-01-01' }, group(name));
    }
    await screen.look('site-instruments');
  });

  stage('has left out a pad, and is refused before any RF is on', async () => {
    await screen.go('Test');
    await screen.look('test-start');
    await screen.press('Start the acceptance test');
    await screen.run('Run all steps');
    await screen.sees(/0 dB is not enough: use \d+ dB or more/);
    await screen.look('test-error');
    await screen.go('Site');
    await screen.press(/^Amplifiers/);
    await screen.fill({ 'Pad when it is the output': '40' }, group('Service port'));
    await screen.go('Test');
  });

  stage('reloads in mid-test, and is asked the same question', async () => {
    await screen.run('Run all steps');
    await screen.agree(/downlink isolation/);
    await screen.page.reload();
    await screen.sees('connect for the downlink isolation');
    await screen.sees('BDA-1 is OUT OF SERVICE');
    await screen.look('test-question');
    await screen.agree(/downlink gain/);
  });

  stage("pulls the generator's cable with RF on, and is warned loudly", async () => {
    bench.generator.pullAfter(/OUTP\S* (ON|1)/i);
    await screen.agree();
    await screen.sees('The generator did not confirm');
    await screen.sees('Finished steps are saved');
    await screen.look('test-link-lost');
    bench.generator.plug();
    await screen.run(/^Run the \d+ remaining/);
    await screen.agree(/uplink gain/);
    await screen.sees('RF off');
    await cell('800 MHz downlink, gain: Pass').waitFor();
  });

  stage('closes the app halfway, and carries on with nothing lost', async () => {
    await screen.page.close();
    const { code, output } = await app.stop();
    expect(output).toContain(`BDA-1 at ${BUILDING} is still OUT OF SERVICE`);
    expect(code).toBe(0);

    app = await startApp(home);
    screen = await openScreen(browser, app.url);
    await screen.sees('BDA-1 is OUT OF SERVICE');
    await screen.sees('Under way');
    await screen.look('sites-out-of-service');
    await screen.go(BUILDING);
    await cell('800 MHz downlink, gain: Pass, (79|80)').waitFor();
    await screen.run('Run the 4 remaining');
    await screen.agree();
    await screen.button('On to coverage').waitFor();
    await cell('800 MHz uplink, oscillation').click();
    expect(await screen.page.locator('.cell[data-tone="pass"]').count()).toBe(11);
    expect(await screen.page.getByText('OUT OF SERVICE').count()).toBe(0);
    await cell('800 MHz downlink, gain').click();
    await screen.page.getByRole('img', { name: 'Gain by frequency' }).waitFor();
    await screen.look('test-done');
  });

  stage('lays a grid on the plan and enters it by keyboard', async () => {
    const { page, press, sees } = screen;
    await press('On to coverage');
    await screen.look('coverage-empty');
    await press('Add a floor');
    await screen.choose('Load a plan', PLAN);
    await screen.button("The grid's top left corner").press('ArrowRight');
    await press('Done');
    await press(/^Row 1, column 1/);
    await page.keyboard.type('c71p101p102p');
    const verdict = page.getByRole('region', { name: "The floor's verdict" });
    await sees('Fail', verdict);
    await screen.button('Row 1, column 2: Fail, -101 dBm').waitFor();
    await screen.look('coverage-fail');
    for (const key of ['ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
    await page.keyboard.type(`82p83p${'77p'.repeat(17)}`);
    await sees('20 of 20 tested', verdict);
    await sees('Pass', verdict);
    await screen.saved();
    await page.reload();
    await screen.button('Row 1, column 1: Pass, -71 dBm, critical').waitFor();
  });

  stage('answers the checklist, signs with a new key, and gets a report that states compliance', async () => {
    const { page, press, sees } = screen;
    await screen.go('Review and sign');
    await sees('does not state compliance');
    await screen.look('review-empty');
    expect(pdfText(await screen.download('Draft report (PDF)', saved))).toContain('DRAFT');
    for (const item of DEFAULT_RULES.checklist.filter(({ when }) => when !== 'annual')) {
      const within = group(item.text);
      if (item.evidence === 'choice') await within.getByLabel('Case').selectOption(item.choices[0].id);
      else if (item.evidence === 'date') await screen.fill({ Date: '2025-01-02' }, within);
      else if (item.evidence === 'number') await screen.fill({ Figure: String(item.min ?? item.max) }, within);
      else if (item.evidence === 'battery') await screen.fill({ 'Battery capacity': '100', Load: '2' }, within);
      else await press('Yes', within);
      if (['photo', 'certificate'].includes(item.evidence)) await screen.choose(/^Attach/, PLAN, within);
    }
    await sees('Nothing is open, so the report states compliance');
    await page.getByRole('region', { name: 'Review' }).evaluate((list) => list.scrollTo(0, 700));
    await screen.look('review');

    await sign('Installer');
    await screen.look('history-acceptance');
    const report = pdfText(await screen.download('Report (PDF)', saved));
    expect(report).toContain(BUILDING);
    expect(report).toMatch(/complies with/);
    record = await screen.download('Record', saved);
    expect((await bdacheck(['verify', record], { env: { BDACHECK_HOME: home } })).code).toBe(0);
    expect((await bdacheck(['replay', record, '--json'])).json().matches).toBe(true);
  });
});

describe('next year an inspector, with an empty archive, has only that record', () => {
  stage('sees that a changed copy is altered, and trusts the signer of the true one', async () => {
    await screen.page.close();
    await app.stop();
    app = await startApp(scratchFolder());
    screen = await openScreen(browser, app.url);
    const files = unzipSync(readFileSync(record));
    files['record.json'] = Buffer.from(Buffer.from(files['record.json']).toString().replace('Quay', 'Pier'));
    const altered = scratchFile('altered.bdacheck.zip', '');
    writeFileSync(altered, zipSync(files));
    await screen.drop(altered);
    await screen.page.getByRole('heading', { name: 'Altered' }).waitFor();
    await screen.look('history-altered');

    await screen.drop(record);
    await screen.sees('Unknown signer');
    await screen.look('history-dropped');
    await screen.press('Trust the signer');
    await screen.submit('Trust');
    await screen.sees('Trusted: Installer');
  });

  stage('repeats the gain on another make of analyzer, and the loss fails', async () => {
    const { press, fill } = screen;
    await press('Next inspection');
    await press('Start the annual test');
    await screen.go('Site');
    await press(/^People/);
    expect(await screen.page.getByLabel('Name', { exact: true }).inputValue()).toBe('');
    await fill({ Name: 'Inspector' });
    await press(/^Instruments/);
    await press('Spectrum analyzer');
    await press('Signal generator');
    await connectInstruments(await simulate('--analyzer', 'keysight-x', '--fault', 'gain-loss'));
    await screen.go('Test');
    for (const step of ['gain', 'oscillation']) {
      await cell(`800 MHz downlink, ${step}`).click();
      await screen.run('Run this step');
      await screen.agree();
    }
    await cell('800 MHz uplink, gain').click();
    await press('Type in');
    await screen.submit('Save', { Gain: '70.4', 'How it was measured': 'With the maker’s test set' });
    await cell('800 MHz uplink, oscillation').click();
    await press('Import');
    await screen.look('test-import');
    await press('Cancel');
    await press('Skip');
    await screen.submit('Skip', { 'Why it is skipped': 'No portable radio' });
    await cell('800 MHz uplink, oscillation and emissions: Inconclusive, skipped').waitFor();
    await cell('800 MHz downlink, gain: Fail').waitFor();
    await screen.go('Review and sign');
    await press(/^Still open/);
    await screen.sees('BDA-1, 800 MHz downlink, drift');
    await screen.look('review-open');
  });

  stage('cannot sign the loss away as a new baseline, and withdraws that', async () => {
    const drift = screen.page.locator('.parts p', { hasText: 'Drift' });
    await screen.press('New baselines');
    await screen.press('New baseline for BDA-1');
    await screen.submit('Save', { 'What was changed, and why': 'Turned down for the new donor site' });
    await screen.sees('New baseline: Turned down for the new donor site');
    await screen.sees('Fail', drift);
    await screen.look('review-baselines');
    await screen.press('Withdraw');
    await screen.page.getByText('New baseline: Turned down').waitFor({ state: 'detached' });
  });

  stage('signs, and hands over the comparison', async () => {
    await sign('Inspector');
    const row = await screen.page.getByRole('row', { name: /Fail BDA-1, 800-dl/ }).innerText();
    expect(Number(row.split(/\s+/).at(-1))).toBeCloseTo(-6, 0);
    await screen.sees('Baseline ±2 dB');
    await screen.look('history');
    await screen.press('Trace over baseline');
    await screen.sees('Baseline', screen.page.locator('.plot'));
    await screen.look('history-trace');
    expect(readFileSync(await screen.download('Comparison (CSV)', saved), 'utf8')).toMatch(/BDA-1,800-dl,.*fail/);
    expect(pdfText(await screen.download('Report (PDF)', saved))).not.toMatch(/complies with/);

    await screen.go('Keys');
    await screen.sees('Installer');
    await screen.look('keys');
    await screen.go('Sites');
    await screen.fill({ Search: 'cafe quay' });
    await screen.sees('Fail', screen.page.getByRole('row', { name: /Harbor/ }));
    await screen.look('sites');
  });

  stage('reopens the record to correct it, then thinks better of it', async () => {
    await screen.go('History');
    await screen.press('Correct');
    await screen.submit('Reopen', { 'What is being corrected': 'The permit number' });
    await screen.sees('It corrects the last record: The permit number');
    await screen.press('Discard');
    await screen.submit('Discard');
    await screen.sees('No inspection is under way');
  });

  stage('makes a rule set of their own', async () => {
    await screen.go('Site');
    await screen.press('Rule set');
    await screen.press('Make my own');
    await screen.submit('Make it', { Title: 'County amendments' });
    await screen.fill({ 'Drift allowed, either way': '1.5' });
    await screen.saved();
    await screen.press('Bands');
    await screen.press('Remove band 4');
    await screen.sees('"800-dl" is not a band');
    await screen.press('Undo');
    await group('band 4').waitFor();
    screen.expectRefusals(1);
    await screen.press('Figures');
    await screen.look('site-rules');
    await screen.press('Emission limits');
    await screen.look('site-limits');
    const file = await screen.download('Save the rule set as a file', saved);
    expect(readFileSync(file, 'utf8')).toMatch(/County amendments[\s\S]*driftDb: 1\.5/);
  });
});
