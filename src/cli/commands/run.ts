import type { Command } from 'commander';
import type { Case } from '../../io/case/case.js';
import { examples, noReportOption, overwriteOption, threadsOption } from '../options.js';
import type { RunFlags } from '../runTransient.js';
import { exitWhenPrinted } from '../terminal.js';

/** `rohm run`, `rohm strand` and `rohm filaments`. */
export function addRunCommands(program: Command): void {
  const add = (name: string, kind: Case['kind'], description: string, content: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<CASE>', `a case file (YAML or JSON) with ${content}; - for standard input`)
      .requiredOption('--out <DIR>', 'the folder for the results')
      .option('--resume', 'continue the run in DIR')
      .option('--json', 'print the summary as JSON')
      .addOption(overwriteOption())
      .addOption(noReportOption())
      .action(async (path: string, flags: RunFlags) => {
        const { runTransient } = await import('../runTransient.js');
        await runTransient(kind, path, flags);
        exitWhenPrinted();
      });
  const example = 'rohm run case.yaml --out results';
  add('run', 'mesh', 'run a finite-element transient', 'a mesh or a geometry')
    .addOption(threadsOption('how many threads to use (default: by the mesh and the cores)'))
    .addHelpText('after', examples(example, `${example} --resume`));
  const strand = add(
    'strand',
    'strand',
    'run one round strand in open space, with no mesh',
    'a material and a diameter',
  );
  strand.addHelpText('after', examples('rohm strand examples/round-strand.yaml --out results'));
  add(
    'filaments',
    'filaments',
    'run one strand filament by filament, with no ROHM in it',
    'a data sheet',
  ).addHelpText('after', examples('rohm filaments examples/filaments.yaml --out results'));
}
