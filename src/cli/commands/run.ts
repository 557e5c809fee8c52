import type { Command } from 'commander';
import { examples, noReportOption, overwriteOption, threadsOption } from '../options.js';
import type { RunFlags } from '../runTransient.js';

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('run a finite-element transient')
    .argument('<CASE>', 'a case file (YAML or JSON) with a mesh or a geometry')
    .requiredOption('--out <DIR>', 'the folder for the results')
    .addOption(threadsOption('how many threads to use (default: by the mesh and the cores)'))
    .option('--resume', 'continue the run in DIR')
    .addOption(overwriteOption())
    .addOption(noReportOption())
    .addHelpText(
      'after',
      examples('rohm run case.yaml --out results', 'rohm run case.yaml --out results --resume'),
    )
    .action(async (path: string, flags: RunFlags) => {
      const { runTransient } = await import('../runTransient.js');
      await runTransient('mesh', path, flags);
    });
}
