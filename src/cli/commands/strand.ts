import type { Command } from 'commander';
import { examples, noReportOption, overwriteOption } from '../options.js';
import type { RunFlags } from '../runTransient.js';

export function addStrandCommand(program: Command): void {
  program
    .command('strand')
    .description('run one round strand in open space, with no mesh')
    .argument('<CASE>', 'a case file (YAML or JSON) with a material and a diameter')
    .requiredOption('--out <DIR>', 'the folder for the results')
    .option('--resume', 'continue the run in DIR')
    .addOption(overwriteOption())
    .addOption(noReportOption())
    .addHelpText('after', examples('rohm strand examples/round-strand.yaml --out results'))
    .action(async (path: string, flags: RunFlags) => {
      const { runTransient } = await import('../runTransient.js');
      await runTransient('strand', path, flags);
    });
}
