import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Workspace } from '../../../main/server/workspace.ts';
import type { RuleSet } from '../../../src/rules/rule-set.ts';
import { Button, FileButton, type Files, Segments } from '../../components/button.tsx';
import { DialogButton } from '../../components/dialog.tsx';
import { SelectField } from '../../components/fields.tsx';
import { ReasonDialog } from '../../components/reason-dialog.tsx';
import { Callout } from '../../components/verdict.tsx';
import { api, call, download, upload } from '../../state/api.ts';
import { attempt } from '../../state/problem.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { changeOnServer, editRules, here, siteApi } from '../../state/workspace.ts';
import { RuleFigures } from './rule-figures.tsx';
import { RuleBands, RuleChecklist, RuleLimits } from './rule-lists.tsx';

const PARTS = { Figures: RuleFigures, Bands: RuleBands, 'Emission limits': RuleLimits, Checklist: RuleChecklist };
type PartName = keyof typeof PARTS;
const PART_OPTIONS = (Object.keys(PARTS) as PartName[]).map((name) => [name, name] as const);

function choose(source: string): Promise<unknown> {
  return changeOnServer((param) => call(siteApi.rules.$put({ param, json: { source } })));
}

async function adopt(rules: RuleSet): Promise<void> {
  await choose((await call(api.rules.$post({ json: rules }))).source);
}

async function importFile(files: Files): Promise<void> {
  await adopt(await call(api.imports.rules.$post({ json: await upload(files) })));
}

function CopyRules({ rules, onClose }: { rules: RuleSet; onClose(): void }): JSX.Element {
  return (
    <ReasonDialog
      title="A rule set of your own"
      text={`It starts as a copy of ${rules.title}. You can then change any band, limit or item, and use it at other sites.`}
      label="Title"
      action="Make it"
      onSubmit={(title) => adopt({ ...rules, id: title, title })}
      onClose={onClose}
    />
  );
}

export function Rules({ site, rules, ownRules, rulesLost }: Workspace): JSX.Element {
  const [part, setPart] = useState<PartName>('Figures');
  const choices = useAnswer(() => call(api.rules.$get()), site.rules).value ?? [];
  const Part = PARTS[part];
  return (
    <>
      <div class="stack">
        <div class="row bottom">
          <div class="grow">
            <SelectField
              label="Rule set"
              options={[
                ...new Map(choices.map(({ source, title }) => [source, title])).set(
                  site.rules,
                  rulesLost ? 'Choose a rule set' : rules.title,
                ),
              ]}
              value={site.rules}
              onChange={(source) => attempt(() => choose(source))}
            />
          </div>
          <DialogButton icon="add" dialog={(close) => <CopyRules rules={rules} onClose={close} />}>
            Make my own
          </DialogButton>
          <FileButton accept=".json,.yaml,.yml" label="Import a rule set" onFiles={importFile} />
          <Button
            icon="save"
            label="Save the rule set as a file"
            onPress={() => download(siteApi.rules.$get({ param: here() }))}
          />
        </div>
        <Callout tone="note">
          {rules.caution ?? 'Confirm the rules with your authority.'}{' '}
          {ownRules
            ? 'A change here holds at every site that uses this set.'
            : 'To change a figure, make your own set.'}
        </Callout>
        <Segments label="Part of the rule set" options={PART_OPTIONS} value={part} onChange={setPart} />
      </div>
      <fieldset class="stack loose" key={site.rules} disabled={!ownRules}>
        <Part rules={rules} onChange={editRules} />
      </fieldset>
    </>
  );
}
