import type { Command } from 'commander';

export function addStrandCommand(program: Command): void {
  program.command('strand');
}
