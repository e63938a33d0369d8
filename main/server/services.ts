import { listDrafts } from '../../src/records/draft.ts';
import { outOfService } from '../../src/records/steps.ts';
import { Practice } from './bench/practice.ts';
import { Station } from './bench/station.ts';
import { Drafts } from './drafts.ts';
import { JobRunner } from './jobs/job-runner.ts';
import { Judge } from './jobs/judge.ts';
import { Uploads } from './uploads.ts';
import { openWorkspace, type Workspace } from './workspace.ts';

/** What the routes work with. Each lasts as long as the server. */
export interface Services {
  home: string;
  station: Station;
  practice: Practice;
  drafts: Drafts;
  uploads: Uploads;
  judge: Judge;
  /** For reading the archive and its records. */
  archivist: JobRunner;
}

export async function startServices(home: string): Promise<Services> {
  const station = new Station(home);
  const testing = (siteId: string): boolean =>
    station.state.activity?.kind === 'test' && station.state.activity.siteId === siteId;
  const services = {
    home,
    station,
    practice: new Practice(),
    drafts: new Drafts(home, testing),
    uploads: await Uploads.create(),
    judge: new Judge(),
    archivist: new JobRunner(),
  };
  await showOutages(services);
  return services;
}

export async function closeServices({ drafts, uploads, judge, archivist }: Services): Promise<void> {
  await drafts.settled();
  await Promise.all([judge.stop(), archivist.stop()]);
  await uploads.close();
}

export function workspaceOf({ home, drafts }: Services, siteId: string): Promise<Workspace> {
  return drafts.maybe(siteId, (draft) => openWorkspace(home, siteId, draft));
}

/** Reads from the disk which boosters are off the air, at any site and whichever program left them so. */
export async function showOutages({ home, station }: Services): Promise<void> {
  const off = (await listDrafts(home)).drafts.flatMap((inspection) => {
    const { id: siteId, building } = inspection.site;
    return outOfService(inspection).map((amplifier) => ({ siteId, building: building.name, amplifier }));
  });
  station.show({ outOfService: off });
}
