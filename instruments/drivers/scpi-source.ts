import { rounded } from '../../src/spectrum/units.ts';
import { parseBoolean } from '../scpi/values.ts';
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

  async function hasFault(): Promise<boolean> {
    return fault !== undefined && (((await panel.askNumber(fault.ask)) ?? 0) & fault.bits) !== 0;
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
      if (on && (await hasFault())) {
        throw panel.refusal('cannot hold its level, or has tripped on reverse power. Check that it feeds an input.');
      }
    },
    isStillOn: async () => parseBoolean(await panel.query(`${dialect.output}?`)) && !(await hasFault()),
    switchOffUnconfirmed: () => panel.session.writeAsLastResort(`${dialect.output} OFF`),
    release: () => panel.handBack(dialect.toLocal),
  };
}
