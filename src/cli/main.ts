#!/usr/bin/env node
import { Command } from 'commander';
import { addCompareCommand } from './commands/compare.js';
import { addFitCommand } from './commands/fit.js';
import { addInitCommand } from './commands/init.js';
import { addMaterialsCommand } from './commands/materials.js';
import { addMeshCommand } from './commands/mesh.js';
import { addReportCommand } from './commands/report.js';
import { addRunCommand } from './commands/run.js';
import { addStrandCommand } from './commands/strand.js';
import { addSweepCommand } from './commands/sweep.js';

const program = new Command('rohm');
addInitCommand(program);
addRunCommand(program);
addStrandCommand(program);
addSweepCommand(program);
addCompareCommand(program);
addFitCommand(program);
addMeshCommand(program);
addMaterialsCommand(program);
addReportCommand(program);
await program.parseAsync();
