import type { RuleSet } from '../../rules/rule-set.ts';
import type { Area, GridResult } from '../coverage-schema.ts';

export type CoverageRules = RuleSet['coverage'];
export type AreaResult = GridResult['areas'][number];

/** No radio receives a milliwatt in the middle of a room. Such a level has lost its minus sign, or stands for a blank. */
export const IMPOSSIBLE_FROM_DBM = 0;

export function placeOf({ row, column }: Pick<Area, 'row' | 'column'>): string {
  return `row ${row}, column ${column}`;
}

/** The short name of an area on a plan, such as `R2C4`. */
export function labelOf({ row, column }: Pick<Area, 'row' | 'column'>): string {
  return `R${row}C${column}`;
}

export function judgeArea(area: Area, rules: CoverageRules): AreaResult {
  const { row, column } = area;
  const faults = [
    ...(area.talkTest === 'fail' ? ['the talk test failed'] : []),
    ...weakLinks(area, rules),
    ...(isUnder(area.daq, rules.minDaq) ? [`DAQ ${area.daq} is under ${rules.minDaq}`] : []),
  ];
  if (faults.length > 0) return { row, column, verdict: 'fail', why: faults.join('; ') };

  const impossible = [area.downlinkDbm, area.uplinkDbm].find(
    (dbm) => dbm !== undefined && !(dbm < IMPOSSIBLE_FROM_DBM),
  );
  if (impossible !== undefined) {
    return { row, column, verdict: 'inconclusive', why: `${impossible} dBm cannot be right; check its sign` };
  }
  if (area.talkTest === undefined) return { row, column, verdict: 'inconclusive', why: 'no talk test' };
  return { row, column, verdict: 'pass' };
}

/** Whether the area has the signal that the rules ask for. Where a level is blank the talk test decides, if there is one. */
export function hasSignal(area: Area, rules: CoverageRules): boolean | undefined {
  if (weakLinks(area, rules).length > 0) return false;
  const asked = linksOf(area, rules).filter((link) => link.minDbm !== undefined);
  if (asked.length > 0 && asked.every((link) => link.dbm !== undefined)) return true;
  return area.talkTest === undefined ? undefined : area.talkTest === 'pass';
}

function linksOf(area: Area, rules: CoverageRules): { name: string; dbm?: number; minDbm?: number }[] {
  return [
    { name: 'downlink', dbm: area.downlinkDbm, minDbm: rules.minDownlinkDbm },
    { name: 'uplink', dbm: area.uplinkDbm, minDbm: rules.minUplinkDbm },
  ];
}

function weakLinks(area: Area, rules: CoverageRules): string[] {
  return linksOf(area, rules)
    .filter((link) => isUnder(link.dbm, link.minDbm))
    .map((link) => `${link.name} ${link.dbm} dBm is under ${link.minDbm} dBm`);
}

function isUnder(value: number | undefined, least: number | undefined): boolean {
  return value !== undefined && least !== undefined && value < least;
}
