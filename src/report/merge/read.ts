import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { EXIT_CODES, InputError, messageOf } from '../../model/errors.js';
import { isJsonObject } from '../../model/json.js';
import { REPORT_VERSION } from '../../model/report-format.js';
import { type Report, reportSchema } from '../../model/results.js';
import { exitCodeOf } from '../verdict.js';
import { matrixSchema, type PlannedEntry } from './matrix-schema.js';

export interface ReportFile {
  file: string;
  report: Report;
}

const HOW_TO_WRITE = 'Write one with "rolecall test --reporter json=FILE".';

function readJson(file: string, fix: string): unknown {
  let text: string;
  try {
    text = readFileSync(file, 'utf8').trim();
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${messageOf(error)}.`, { fix });
  }
  if (text === '') throw new InputError(`${file} is empty.`, { fix });
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file} is not JSON, or was cut short: ${messageOf(error)}.`, { fix });
  }
}

/** The verdict of the whole is worked out afresh, so a part must not hold a failure that this would overlook. */
function contradiction(report: Report): string | undefined {
  const at = report.results.findIndex(
    ({ status, checks, error }) => status === 'passed' && (error || checks.some((check) => !check.passed)),
  );
  if (at >= 0) return `results.${at} says that it passed, but holds a failure`;
  if (exitCodeOf(report) !== EXIT_CODES.passed) return undefined;
  if (report.notRun) return 'it has jobs that never started, and no reason for that';
  return report.passed ? undefined : 'it says that it failed, but holds no failure';
}

function readReport(file: string): Report {
  const data = readJson(file, HOW_TO_WRITE);
  if (!isJsonObject(data) || !('version' in data && 'results' in data)) {
    throw new InputError(`${file} is not a Rolecall report.`, { fix: HOW_TO_WRITE });
  }
  if (data.version !== REPORT_VERSION) {
    const version = JSON.stringify(data.version);
    throw new InputError(`${file} is in format ${version}, and this Rolecall reads format ${REPORT_VERSION}.`, {
      fix: 'Merge with the release that wrote it.',
    });
  }
  const [issue] = reportSchema.safeParse(data).error?.issues ?? [];
  // The data as it was read, and not the schema's copy, which lacks the fields that it does not know.
  const report = data as unknown as Report;
  const damage = issue ? `${issue.path.join('.')}: ${issue.message}` : contradiction(report);
  if (damage) throw new InputError(`${file} is damaged: ${damage}.`, { fix: 'Run its jobs again.' });
  if (report.results.length === 0 && !report.interrupted) {
    throw new InputError(`${file} holds no results.`, { fix: 'Run its jobs again.' });
  }
  return report;
}

function reportFiles(path: string): string[] {
  const stat = statSync(path, { throwIfNoEntry: false });
  if (!stat) throw new InputError(`There is no file or folder "${path}".`, { fix: HOW_TO_WRITE });
  if (!stat.isDirectory()) return [path];
  const files = readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.json'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => join(path, name))
    .filter((file) => !statSync(file, { throwIfNoEntry: false })?.isDirectory());
  if (files.length === 0) throw new InputError(`The folder "${path}" holds no .json file.`, { fix: HOW_TO_WRITE });
  return files;
}

/** The reports in these files, and in the .json files under these folders. */
export function readReports(paths: string[]): ReportFile[] {
  return paths.flatMap(reportFiles).map((file) => ({ file, report: readReport(file) }));
}

export function readMatrix(file: string): PlannedEntry[] {
  const fix = 'Write it with "rolecall matrix > FILE".';
  const { data } = matrixSchema.safeParse(readJson(file, fix));
  if (!data) throw new InputError(`${file} is not a matrix of Rolecall's.`, { fix });
  return data.include;
}
