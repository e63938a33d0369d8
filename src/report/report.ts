import { Flow } from './layout/flow.ts';
import { Pen } from './layout/pen.ts';
import { drawPageFrame } from './page-frame.ts';
import { type ReportInput, type Section, titleOf } from './section.ts';
import { checklistSection } from './sections/checklist.ts';
import { closingSection } from './sections/closing.ts';
import { coverageSection } from './sections/coverage.ts';
import { driftSection } from './sections/drift.ts';
import { drawFirstPage } from './sections/first-page.ts';
import { gainSection } from './sections/gain.ts';
import { instrumentsSection } from './sections/instruments.ts';
import { isolationSection } from './sections/isolation.ts';
import { methodSection } from './sections/method.ts';
import { notTestedSection } from './sections/not-tested.ts';
import { spectrumSection } from './sections/spectrum.ts';
import { verificationSection } from './sections/verification.ts';
import { workLogSection } from './sections/work-log.ts';

export type { ReportInput };

const SECTIONS: ((report: ReportInput) => Section | undefined)[] = [
  gainSection,
  driftSection,
  isolationSection,
  spectrumSection,
  coverageSection,
  checklistSection,
  instrumentsSection,
  methodSection,
  workLogSection,
  notTestedSection,
  closingSection,
  verificationSection,
];

/** The report as a PDF. It prints the results that the record holds, and judges nothing again. */
export async function renderReport(report: ReportInput): Promise<Uint8Array> {
  const { record } = report;
  const pen = new Pen({
    Title: `${titleOf(record)}: ${record.site.building.name}`,
    Author: record.site.technician.name,
    Creator: record.software,
    CreationDate: new Date(record.sealedAt),
  });
  const flow = new Flow(pen);
  const sections = SECTIONS.flatMap((section) => section(report) ?? []);

  drawFirstPage(flow, report, sections);
  sections.forEach((section, index) => {
    flow.section(index + 1, section.title);
    section.draw(flow);
  });
  flow.close((page, pages) => drawPageFrame(pen, report, page, pages));
  return await pen.finish();
}
