import { describe, expect, test } from 'vitest';
import { ANALYZER_DRIVERS, GENERATOR_DRIVERS } from '../../instruments/drivers/open.ts';
import { analyzerRig, DOWNLINK, expectTone, generatorRig, NEAR_TONE, widestGapHz } from './driven.ts';

/** What every driver must do over every link. A link is `{name, serve(device)}`. */
export function driverSuite(link) {
  describe.each(ANALYZER_DRIVERS.map(({ id }) => id))(`analyzer %s over ${link.name}`, (id) => {
    test('sweeps a band freshly and with no gap, and again after its cable was pulled', async () => {
      const rig = await analyzerRig(id, { link });
      const analyzer = await rig.open();
      expect(analyzer.identity).toMatchObject({ driver: id, simulated: true });

      const band = await analyzer.capture({ ...DOWNLINK, sweeps: 2 });
      expect(band).toMatchObject({ unit: 'dBm', rbwHz: 10e3, simulated: true, instrument: analyzer.identity.text });
      expect(band.sweeps).toHaveLength(2);
      expect(band.frequenciesHz[0]).toBe(DOWNLINK.startHz);
      expect(band.frequenciesHz.at(-1)).toBeGreaterThanOrEqual(DOWNLINK.stopHz);
      expect(widestGapHz(band)).toBeLessThanOrEqual(5000.001);
      expect(band.sweeps[1].at(-1)).toBe(rig.world.floorOf(rig.world.sweeps.length));
      expectTone(band);

      await rig.pullCable();
      await rig.plugCable();
      const again = await analyzer.capture(NEAR_TONE);
      expect(again.sweeps[0].at(-1)).toBe(rig.world.floorOf(rig.world.sweeps.length));
      expectTone(again);
      expect(rig.device.transmitting()).toBe(false);
    });
  });

  describe.each(GENERATOR_DRIVERS.map(({ id }) => id))(`generator %s over ${link.name}`, (id) => {
    test('sends the very tone that was set, and switches off after its cable was pulled', async () => {
      const rig = await generatorRig(id, { link });
      const generator = await rig.open();
      expect(generator.identity).toMatchObject({ driver: id, simulated: true });

      const tone = { frequencyHz: 851_012_500, levelDbm: -19.5 };
      expect(await generator.setTone(tone)).toEqual(tone);
      expect(rig.world.driven).toBeNull();
      await generator.rfOn();
      expect(rig.world.driven).toEqual(tone);

      await rig.pullCable();
      await rig.plugCable();
      expect(await generator.rfOff()).toBe(true);
      expect(rig.world.driven).toBeNull();
    });
  });
}
