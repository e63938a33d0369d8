import { expect, test } from 'vitest';
import { renderReport } from '../../src/report/report.ts';
import { layoutFaults, readPdf } from '../support/pdf.ts';
import { largeVisit, reportInput } from '../support/report-input.ts';

test('a report of 40 floors and 30 amplifiers names them all in full, and no text overlaps or leaves a page', async () => {
  const input = reportInput(largeVisit(2));
  const pdf = await readPdf(await renderReport(input));
  const { site, floors } = input.record;
  const names = [site.building.name, ...site.amplifiers.map(({ id }) => id), ...floors.map(({ name }) => name)];
  expect(names).toHaveLength(71);
  expect(names.filter((name) => !pdf.text.includes(name))).toEqual([]);
  expect(layoutFaults(pdf)).toEqual([]);
  expect(pdf.pages.filter(({ text }) => !text.includes(input.digest))).toEqual([]);
});
