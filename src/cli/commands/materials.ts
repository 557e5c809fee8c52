import type { Command } from 'commander';

export function addMaterialsCommand(program: Command): void {
  program.command('materials');
}
