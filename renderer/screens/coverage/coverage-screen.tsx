import type { JSX } from 'preact';
import { inspectedCoverage } from '../../../src/checks/coverage/share.ts';
import { Button, FileButton, type Files } from '../../components/button.tsx';
import { freeName } from '../../components/list-editor.tsx';
import { Empty, Option, Page } from '../../components/page.tsx';
import { Badge, Mark } from '../../components/verdict.tsx';
import { api, call, upload } from '../../state/api.ts';
import { useDrop } from '../../state/drop.ts';
import { go, route } from '../../state/route.ts';
import { editEntries, type Inspecting } from '../../state/workspace.ts';
import { FloorView, loadPlan } from './floor-view.tsx';
import { gridOf, withImported } from './grid-edits.ts';

async function importGrid(files: Files): Promise<void> {
  const imported = await call(api.imports.grid.$post({ json: await upload(files) }));
  editEntries(({ floors }) => ({ floors: withImported(floors, imported) }));
}

export function CoverageScreen(workspace: Inspecting): JSX.Element {
  const { rules } = workspace;
  const { floors } = workspace.entries;
  const coverage = inspectedCoverage(workspace.entries, rules);
  const index = Math.min(Number(route.value.part) || 0, floors.length - 1);
  const [floor, result] = [floors[index], coverage.floors[index]];
  const choose = (at: number): void => go('coverage', { part: String(at) });

  useDrop((files) => {
    if (files[0].type.startsWith('image/')) return floor !== undefined && loadPlan(index, files);
    return importGrid(files);
  });
  function addFloor(): void {
    const taken = floors.map(({ name }) => name);
    editEntries(() => ({
      floors: [...floors, { name: freeName('Level ', taken), first: gridOf(rules.coverage.first.areas) }],
    }));
    choose(floors.length);
  }

  const actions = (
    <>
      <FileButton accept=".csv,.tsv,.txt" onFiles={importGrid}>
        Import a grid
      </FileButton>
      <Button look={floor ? undefined : 'primary'} icon="add" onPress={addFloor}>
        Add a floor
      </Button>
    </>
  );
  if (!floor || !result) {
    const text = `Each floor is tested in ${rules.coverage.first.areas} equal areas, at one spot in each. Enter them here, or import a spreadsheet's CSV.`;
    return (
      <Page title="Coverage">
        <Empty icon="coverage" title="No floors yet" text={text}>
          {actions}
        </Empty>
      </Page>
    );
  }
  return (
    <Page title="Coverage" status={<Badge tone={coverage.verdict} />} actions={actions}>
      <nav class="picker floors scroll" aria-label="Floors">
        {coverage.floors.map(({ name, verdict }, at) => (
          <Option key={at} chosen={at === index} onChoose={() => choose(at)}>
            <Mark tone={verdict} />
            {name}
          </Option>
        ))}
      </nav>
      <FloorView
        key={`${index} of ${floors.length}`}
        workspace={workspace}
        index={index}
        floor={floor}
        result={result}
      />
    </Page>
  );
}
