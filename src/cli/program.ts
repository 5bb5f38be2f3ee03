import { Command } from 'commander';
import { packageVersion } from '../local/package-files.js';
import { compareCommand } from './commands/compare.js';
import { doctorCommand } from './commands/doctor.js';
import { initCommand } from './commands/init.js';
import { keptCommands } from './commands/kept.js';
import { listCommand } from './commands/list.js';
import { matrixCommand } from './commands/matrix.js';
import { mergeCommand } from './commands/merge.js';
import { preflightCommand } from './commands/preflight.js';
import { pruneCommand } from './commands/prune.js';
import { shellCommand } from './commands/shell.js';
import { testCommand } from './commands/test.js';

/** Each declares its flags, imports its work only when it runs, and sets `process.exitCode`. */
const COMMANDS = [
  testCommand,
  keptCommands,
  initCommand,
  listCommand,
  shellCommand,
  pruneCommand,
  doctorCommand,
  matrixCommand,
  mergeCommand,
  compareCommand,
  preflightCommand,
];

export function createProgram(): Command {
  const program = new Command('rolecall')
    .description('Tests Ansible roles in containers.')
    .version(packageVersion())
    .exitOverride();
  for (const declare of COMMANDS) declare(program);
  return program;
}
