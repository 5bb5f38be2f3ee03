import { CommanderError } from 'commander';
import { EXIT_CODES } from '../model/errors.js';
import { withCommandFirst } from './flags.js';
import { createProgram } from './program.js';

// A reader that has gone, as `head` does, must not stop us before the containers are removed.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

async function fail(error: unknown): Promise<void> {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_CODES.input;
  else process.exitCode = (await import('./print-error.js')).printError(error);
}

// Containers stop by themselves when this process is gone.
process.on('uncaughtException', (error) => void fail(error).then(() => process.exit()));

// Should the event loop drain with work unfinished, that must not read as a pass.
process.exitCode = EXIT_CODES.environment;
createProgram()
  .parseAsync(withCommandFirst(process.argv.slice(2)), { from: 'user' })
  .catch(fail);
