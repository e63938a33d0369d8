import type { Command } from 'commander';
import { judgeCoverage } from '../../checks/coverage.ts';
import { MAX_GRID_BYTES, parseGrid } from '../../formats/grid.ts';
import { loadRules } from '../../formats/rules-file.ts';
import { readWhole } from '../../storage/files.ts';
import { coverageLines } from '../coverage-text.ts';
import { example } from '../options.ts';
import { answer, exitWith } from '../output.ts';

const FILE_HELP = `
The grid is a CSV with the columns floor, row, column, downlink_dbm, uplink_dbm and talk_test (pass or fail),
and if you like daq, critical, note and test (2 for a retest). Leave out a cell that lies outside the building.`;

export function register(program: Command): void {
  program
    .command('coverage')
    .description("judge each floor's coverage grid, from a spreadsheet's CSV")
    .argument('<grid>', 'the CSV file')
    .option('--rules <rules>', 'a built-in rule set or a rule-set file (default: san-diego-2017)')
    .option('--json', 'print one JSON object')
    .addHelpText('after', `${FILE_HELP}\n${example('coverage grid.csv', 'coverage grid.csv --rules ifc-2021 --json')}`)
    .action(async (path: string, options: { rules?: string; json?: boolean }) => {
      const rules = await loadRules(options.rules);
      const floors = parseGrid(await readWhole(path, MAX_GRID_BYTES), path);
      const result = judgeCoverage(floors, rules);
      answer(options, { ...result, rules: rules.id }, () => coverageLines(floors, result, rules));
      exitWith(result.verdict);
    });
}
