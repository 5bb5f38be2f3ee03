import { mkdirSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { writeFileAtomically } from '../local/cache.js';
import { didYouMean, EnvironmentError, InputError, messageOf } from '../model/errors.js';
import { REPORTERS } from '../report/index.js';
import type { Reporter } from '../report/reporter.js';
import { terminalOutput } from './output.js';

interface Choice {
  name: string;
  file?: string;
  /** Where it prints when it has no file. Default: stdout. */
  stream?: NodeJS.WriteStream;
}

const STDOUT_FILES = ['/dev/stdout', '/dev/fd/1'];

function parseChoice(text: string): Choice {
  const [, name = '', file] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
  if (!Object.hasOwn(REPORTERS, name)) {
    const names = Object.keys(REPORTERS);
    throw new InputError(`There is no reporter named "${name}".`, {
      fix: didYouMean(name, names) ?? `Choose from: ${names.join(', ')}.`,
    });
  }
  if (file === '') throw new InputError(`--reporter ${text} names no file.`, { fix: `Write --reporter ${name}=FILE.` });
  return file === undefined ? { name } : { name, file: resolve(file) };
}

/** Found out now, and not after the run, when the report would be lost. */
function checkWritable(file: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    if (statSync(file, { throwIfNoEntry: false })?.isDirectory()) throw new Error('it is a folder');
  } catch (error) {
    throw new InputError(`Cannot write a report to ${file}: ${messageOf(error)}.`, { fix: 'Name another file.' });
  }
}

/** A device or pipe, such as /dev/stdout, must be written to and not replaced. */
function writeReport(file: string, text: string): Promise<void> {
  const special = file.startsWith('/dev/') || statSync(file, { throwIfNoEntry: false })?.isFile() === false;
  return special ? writeFile(file, text) : writeFileAtomically(file, text);
}

async function openReporter({ name, file, stream = process.stdout }: Choice, verbose: boolean): Promise<Reporter> {
  const create = await (REPORTERS[name] as (typeof REPORTERS)[string])();
  if (file === undefined) return create(terminalOutput(stream, verbose));
  checkWritable(file);
  const pieces: string[] = [];
  const reporter = create({ write: (text) => void pieces.push(text), color: false, verbose });
  return {
    event: (event) => reporter.event?.(event),
    async finish(report) {
      await reporter.finish(report);
      await writeReport(file, pieces.join('')).catch((error: unknown) => {
        throw new EnvironmentError(`Cannot write a report to ${file}: ${messageOf(error)}.`, { cause: error });
      });
    },
  };
}

/** `pretty` takes stdout when nothing else does, and `github` is on in Actions. */
function withDefaults(chosen: Choice[]): Choice[] {
  const others = chosen.filter(({ name }) => name !== 'github');
  const github = chosen.filter(({ name }) => name === 'github');
  if (github.length === 0 && process.env.GITHUB_ACTIONS === 'true') github.push({ name: 'github' });
  const onStdout = others.filter(({ file }) => file === undefined || STDOUT_FILES.includes(file));
  // The runner reads commands from both streams, so a report on stdout can stay whole.
  const stream = onStdout.every(({ name }) => name === 'pretty') ? process.stdout : process.stderr;
  return [
    ...github.map((choice) => ({ ...choice, stream })),
    ...others,
    ...(onStdout.length > 0 ? [] : [{ name: 'pretty' }]),
  ];
}

/** The reporters of `--reporter NAME[=FILE]` as one. */
export async function openReporters(given: string[], verbose = false): Promise<Required<Reporter>> {
  const choices = withDefaults([...new Set(given)].map(parseChoice));
  const reporters = await Promise.all(choices.map((choice) => openReporter(choice, verbose)));
  return {
    event(event) {
      for (const reporter of reporters) reporter.event?.(event);
    },
    async finish(report) {
      // A report that cannot be written must not cost the others.
      const errors: unknown[] = [];
      for (const reporter of reporters) {
        try {
          await reporter.finish(report);
        } catch (error) {
          errors.push(error);
        }
      }
      if (errors.length > 0) throw errors[0];
    },
  };
}
