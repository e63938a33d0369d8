import type { Site, SiteInstrument } from '../../records/site.ts';
import { say } from '../output.ts';
import type { Terminal } from './terminal.ts';

async function askTechnician(terminal: Terminal): Promise<Site['technician']> {
  const optional = async (question: string): Promise<string | undefined> =>
    (await terminal.text(question)) || undefined;
  return {
    name: await terminal.words('Your name:'),
    company: await optional('Your company:'),
    licence: await optional('Your FCC licence number:'),
    certificate: await optional('Your in-building training certificate:'),
  };
}

async function askInstrument(role: SiteInstrument['role'], terminal: Terminal): Promise<SiteInstrument> {
  // An analyzer or generator tells its own model and serial number when it is connected.
  const model = role === 'radio' ? await terminal.text('Model of the portable radio:') : undefined;
  return {
    role,
    model: model || undefined,
    calibrationDue: await terminal.date(`When the ${role}'s calibration is due`),
  };
}

/** Last year's record names last year's technician and instruments, who must not be credited with this year's test. */
export async function askPeopleAndInstruments(site: Site, terminal: Terminal): Promise<Site> {
  const last = site.technician.name;
  const same =
    last && (await terminal.yes(`The last test was by ${last}. Are you ${last}, with the same instruments?`));
  if (!same) say('This record will name you and your instruments.');
  const technician = same ? site.technician : await askTechnician(terminal);
  const instruments: SiteInstrument[] = [];
  if (same) {
    for (const instrument of site.instruments) {
      const due = await terminal.date(
        `The ${instrument.role}'s calibration was due on ${instrument.calibrationDue ?? 'an unknown date'}; Enter keeps it, or give the new date`,
      );
      instruments.push(due ? { ...instrument, calibratedOn: undefined, calibrationDue: due } : instrument);
    }
  } else {
    for (const role of ['analyzer', 'generator', 'radio'] as const)
      instruments.push(await askInstrument(role, terminal));
  }
  return { ...site, technician, instruments };
}
