import { rounded } from '../../src/spectrum/units.ts';
import { type SourceDialect, sure } from './dialect.ts';
import type { Source } from './generator.ts';
import type { Panel } from './panel.ts';

/** Drives any SCPI generator from its dialect's table. */
export function scpiSource(panel: Panel, dialect: SourceDialect): Source {
  const { fault } = dialect;

  async function setAndRead(header: string, value: number): Promise<number> {
    await panel.set(header, value);
    return panel.number(header);
  }

  return {
    identity: panel.identity,
    minLevelDbm: dialect.minLevelDbm,
    maxLevelDbm: dialect.maxLevelDbm,
    cleanSlate: async () => void (await panel.enforce(dialect.cleanSlate)),
    setFrequency: (hz) => setAndRead(dialect.frequency, hz),
    setLevel: (dbm) => setAndRead(dialect.level, rounded(dbm)),
    async switchRf(on) {
      await panel.enforce([sure(`${dialect.output} ${on ? 'ON' : 'OFF'}`)]);
      if (on && fault && ((await panel.askNumber(fault.ask)) ?? 0) & fault.bits) {
        throw panel.refusal('cannot hold its level, or has tripped on reverse power. Check that it feeds an input.');
      }
    },
    switchOffUnconfirmed: () => panel.session.writeAsLastResort(`${dialect.output} OFF`),
    release: () => panel.handBack(dialect.toLocal),
  };
}
