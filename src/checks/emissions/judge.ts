import type { Limit } from '../../rules/rule-set.ts';
import { type Span, spanOf } from '../../spectrum/capture.ts';
import { merged, seesBetweenPoints, spansSeen } from '../../spectrum/gaps.ts';
import type { LimitResult } from '../analysis-schema.ts';
import { type Picture, searchPictureOf } from '../signals/picture.ts';
import { bandAt, type Port } from '../signals/port.ts';
import type { Remark } from '../verdict.ts';
import { classWidth } from './booster-class.ts';
import { channelPower, intermodulation, noiseFigure, noiseInBand, noiseOutOfBand } from './in-band.ts';
import { limitsFor, notEvaluated, toPlaneDb } from './limits.ts';
import { type OutOfBand, outOfBandOf } from './out-of-band.ts';
import { emissionRemarks } from './remarks.ts';
import { type Judged, judgeSpurious, type SpuriousResult } from './spurious.ts';

export interface EmissionsResult {
  limits: LimitResult[];
  /** What lies outside the bands, once for each limit that holds there. */
  emissions: Judged[];
  parts: OutOfBand[];
  searched: Span[];
  remarks: Remark[];
}

export function judgeEmissions(picture: Picture, port: Port): EmissionsResult {
  const parts = partsOf(picture, port);
  const searched = searchedBy(parts);
  const results = limitsFor(port).map((limit) => judgeLimit(limit, picture, parts, port));
  const width = classWidth(picture, port);
  const limits = results.map(({ row }) => row);
  const emissions = results.flatMap((result) => result.emissions);
  const remarks = [
    ...(width?.remarks ?? []),
    ...emissionRemarks({ limits, emissions, parts, searched }, picture, port),
  ];
  return { limits: width ? [...limits, width.row] : limits, emissions, parts, searched, remarks };
}

/** The band's own capture, and of each search what that capture does not cover. */
function partsOf(picture: Picture, port: Port): OutOfBand[] {
  const own = spanOf(picture.survey.capture);
  const searches = (port.options.searches ?? []).filter((search) => search.unit === port.unit);
  return [
    outOfBandOf(picture, port, []),
    ...searches.map((search) => outOfBandOf(searchPictureOf(search, port), port, [own])),
  ];
}

function searchedBy(parts: readonly OutOfBand[]): Span[] {
  const surveys = parts.map(({ survey }) => survey).filter(({ capture }) => seesBetweenPoints(capture));
  const slackHz = Math.max(0, ...surveys.map(({ resolution }) => resolution.cellHz));
  const seen = surveys.map(({ capture, average }) => spansSeen(capture, average));
  return seen.length === 1 ? seen.flat() : merged(seen.flat(), slackHz);
}

function judgeLimit(limit: Limit, picture: Picture, parts: readonly OutOfBand[], port: Port): SpuriousResult {
  const only = (row: LimitResult): SpuriousResult => ({ row, emissions: [] });
  const planeDb = toPlaneDb(port, limit);
  if (!port.calibrated) return only(notEvaluated(limit, `the levels are in ${port.unit}, not dBm`));
  if (port.judged.length === 0) return only(notEvaluated(limit, 'no band was judged'));
  if (planeDb === undefined) return only(notEvaluated(limit, 'the cable loss and antenna gain are not known'));

  if (limit.quantity === 'spurious' || limit.quantity === 'line') {
    const carriers = picture.explained
      .map(({ signal }) => signal)
      .filter(({ frequencyHz }) => bandAt(port.passed, frequencyHz));
    const result = judgeSpurious(limit, planeDb, parts, port, carriers);
    const unsure = picture.survey.capture.rbwHz === undefined && result.row.status === 'met';
    return unsure ? { ...result, row: notEvaluated(limit, 'the RBW is not known') } : result;
  }
  if (picture.survey.capture.rbwHz === undefined) return only(notEvaluated(limit, 'the RBW is not known'));
  switch (limit.quantity) {
    case 'channel':
      return only(channelPower(limit, planeDb, picture, port));
    case 'intermodulation':
      return only(intermodulation(limit, planeDb, picture));
    case 'noise-in-band':
      return only(noiseInBand(limit, planeDb, picture, port));
    case 'noise-out-of-band':
      return only(noiseOutOfBand(limit, planeDb, picture, port));
    case 'noise-figure':
      return only(noiseFigure(limit, picture, port));
  }
}
