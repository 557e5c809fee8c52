import type { Command } from 'commander';
import { examples } from '../options.js';
import { print } from '../terminal.js';

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('build report.html again, from what a result folder holds')
    .argument('<DIR>', 'the folder of a run, comparison, fit or sweep')
    .addHelpText('after', examples('rohm report results/strand-in-air'))
    .action(async (directory: string) => {
      const { writeReport } = await import('../../report/writeReport.js');
      print(await writeReport(directory));
    });
}
