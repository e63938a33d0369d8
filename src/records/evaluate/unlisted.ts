// What the work was done on and with, where the site no longer says the same.
import { type Inspection, lastAttempt } from '../inspection.ts';
import type { SiteRemark } from '../results.ts';
import { isListedSerial } from '../site-instruments.ts';
import { stepsOf, stepTitle, subjectTitle, unlistedSteps } from '../steps.ts';

/** An instrument's calibration is known only from its entry in the site. */
function unlistedInstruments(inspection: Inspection): SiteRemark[] {
  const { site, rules } = inspection;
  const counting = stepsOf(site, rules).map((step) => lastAttempt(inspection, step));
  return (['analyzer', 'generator'] as const).flatMap((role) => {
    const used = [...new Set(counting.flatMap((attempt) => attempt?.serials?.[role] ?? []))];
    const listed = site.instruments.filter((instrument) => instrument.role === role);
    const unlisted = used.filter((serial) => !listed.some((one) => one.serial && isListedSerial(one.serial, serial)));
    // An entry with no serial number can stand for one instrument.
    if (unlisted.length <= listed.filter(({ serial }) => !serial).length) return [];
    return unlisted.map((serial) => ({
      where: 'Instruments',
      verdict: 'inconclusive',
      seen: `Steps were measured with the ${role} with the serial number ${serial}, which the site does not list.`,
      next: "Add it to the site's instruments with its own calibration dates, or do those steps again.",
    }));
  });
}

/** The dates that the site gives now say nothing of an instrument as it was before that calibration. */
function calibratedSince(inspection: Inspection): SiteRemark[] {
  const { site, rules } = inspection;
  const counting = stepsOf(site, rules).flatMap((step) => lastAttempt(inspection, step) ?? []);
  return site.instruments.flatMap(({ role, serial, calibratedOn }): SiteRemark | [] => {
    if (role === 'radio' || !serial || !calibratedOn) return [];
    const early = counting.find(({ step, at, serials }) => {
      const used = serials?.[role];
      return step.kind !== 'reference' && used && isListedSerial(serial, used) && at.slice(0, 10) < calibratedOn;
    });
    if (!early) return [];
    return {
      where: 'Instruments',
      verdict: 'inconclusive',
      seen: `${stepTitle(early.step, rules)} was measured on ${early.at.slice(0, 10)}, before the ${role}'s calibration of ${calibratedOn}.`,
      next: "Check that date and this computer's clock, and repeat each step from before it.",
    };
  });
}

export function unlistedRemarks(inspection: Inspection): SiteRemark[] {
  const dropped = new Set(unlistedSteps(inspection).map((step) => subjectTitle(step, inspection.rules)));
  const seen = 'Work was done on this, but the site no longer lists it, so this report does not cover it.';
  return [
    ...unlistedInstruments(inspection),
    ...calibratedSince(inspection),
    ...[...dropped].map((where): SiteRemark => ({ where, verdict: 'note', seen })),
  ];
}
