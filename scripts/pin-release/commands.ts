// The commands that a release is recorded with. They run in the sample role's folder.
import type { Command } from './project.js';

export interface RecordedCommand extends Command {
  name: string;
  exitCode: number;
  /** What it prints is saved as `reports/NAME.json`. */
  report?: boolean;
}

const PASSING = 'scenarios/passing.yml';
const ON_TEST_IMAGE = ['--image', 'rolecall-test/debian:12', '--network', 'none'];

function reporting(name: string, exitCode: number, ...args: string[]): RecordedCommand {
  return { name, exitCode, args: [...args, '--reporter', 'json'], report: true };
}

/** The codes are those of docs/cli.md. A build that gives another is not pinned. */
export const COMMANDS: RecordedCommand[] = [
  reporting('test', 1, 'test', '--coverage'),
  reporting('faults', 0, 'test', PASSING, '--faults'),
  reporting('compare', 0, 'compare', 'earlier', PASSING),
  reporting('shard', 0, 'test', '--shard', '2/2'),
  reporting('both', 0, 'test', PASSING, '--engine', 'both'),
  reporting('timeout', 3, 'test', PASSING, '--timeout', '1ms'),
  { name: 'an example', exitCode: 0, args: ['test', '../scenarios/installer.yml', ...ON_TEST_IMAGE] },
  { name: 'the version', exitCode: 0, args: ['--version'] },
  { name: 'too little coverage', exitCode: 1, args: ['test', PASSING, '--min-coverage', '100'] },
  { name: 'an unknown flag', exitCode: 2, args: ['test', '--no-such-flag'] },
  { name: 'a bad scenario', exitCode: 2, args: ['test', 'other-scenarios/misspelt.yml'] },
  { name: 'nothing to run', exitCode: 2, args: ['test', '--target', 'no-such-target'] },
  { name: 'an interruption', exitCode: 130, args: ['test', 'other-scenarios/slow.yml'], interrupt: true },
];
