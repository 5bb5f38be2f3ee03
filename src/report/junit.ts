import type { CheckResult, JobResult, Report } from '../model/results.js';
import { checkName, judgesRun } from './check-title.js';
import { deprecationLines } from './deprecations.js';
import { type Markup, markup } from './markup.js';
import { PLAIN, taskLogLines } from './plain.js';
import { cannotRunSection } from './pretty/cannot-run.js';
import { differenceLines } from './pretty/differences.js';
import { checkLines } from './pretty/failures.js';
import { mutationLines } from './pretty/mutation.js';
import { noteLines } from './pretty/notes.js';
import { problemHeadline, problemLines } from './pretty/problem.js';
import { paragraphs } from './pretty/style.js';
import type { ReporterFactory } from './reporter.js';
import { resumedText } from './resumed.js';
import { shortfallsOf } from './shortfalls.js';
import { jobLabel, oneLine, truncate } from './text.js';

const LONGEST_MESSAGE = 500;

interface Problem {
  element: 'failure' | 'error';
  type: string;
  message: string;
  lines: string[];
}

interface Case {
  name: string;
  durationMs?: number | undefined;
  skipped?: boolean | undefined;
  problem?: Problem | undefined;
}

interface Suite {
  name: string;
  package: string;
  startedAt: number;
  durationMs: number;
  properties: Record<string, string | undefined>;
  cases: Case[];
  out: string[];
  err: string[];
}

/** The kinds of check that are not named after the phase that they judge. */
const PHASES: Record<string, string> = { idempotent: 'idempotence', check_mode: 'check' };

function checkCase(check: CheckResult, result: JobResult): Case {
  const problem = (): Problem => ({
    element: 'failure',
    type: check.kind,
    message: judgesRun(check) ? check.actual : `expected: ${check.expected}; actual: ${check.actual}`,
    lines: [...checkLines(check, result, PLAIN), '', `Run again:  ${oneLine(result.rerun)}`],
  });
  return {
    name: checkName(check),
    durationMs: result.runs.find((run) => run.phase === (PHASES[check.kind] ?? check.kind) && !run.cached)?.durationMs,
    skipped: check.skipped,
    problem: check.passed ? undefined : problem(),
  };
}

function endingCases({ error, status, checks }: JobResult): Case[] {
  if (error) {
    const lines = problemLines(error, PLAIN);
    return [{ name: 'job', problem: { element: 'error', type: error.kind, message: problemHeadline(error), lines } }];
  }
  if (status === 'passed' || checks.some((check) => !check.passed)) return [];
  return [{ name: 'job', problem: { element: 'failure', type: 'job', message: 'Nothing was checked.', lines: [] } }];
}

function jobSuite(result: JobResult): Suite {
  const { scenario, target, engine, image, ansible, ansibleVersion, follows, followsNote, rerun } = result;
  return {
    name: jobLabel(result),
    package: result.scenarioFile,
    startedAt: result.startedAt,
    durationMs: result.durationMs,
    properties: {
      scenario,
      target,
      engine,
      image,
      ansible: ansibleVersion ?? ansible,
      follows,
      followsNote,
      resumed: resumedText(result),
      suggestion: result.mutantOutcome?.suggestion,
      rerun,
    },
    cases: [...result.checks.map((check) => checkCase(check, result)), ...endingCases(result)],
    out: paragraphs([taskLogLines(result), differenceLines([result], PLAIN)]),
    err: [...noteLines([result], PLAIN), ...deprecationLines([result], { ...PLAIN, verbose: true })],
  };
}

/** Readers of JUnit see no exit code, so what failed the run as a whole needs a case, as does a scenario left out. */
function wholeRunSuites(report: Report): Suite[] {
  const shortfalls = shortfallsOf(report).map(
    ({ kind, message }): Case => ({
      name: kind,
      problem: {
        element: kind === 'coverage' || kind === 'mutation' ? 'failure' : 'error',
        type: kind,
        message,
        lines: [],
      },
    }),
  );
  const leftOut = (report.cannotRun ?? []).map(({ scenario }): Case => ({ name: oneLine(scenario), skipped: true }));
  const cases = [...shortfalls, ...leftOut];
  const startedAt = report.results[0]?.startedAt ?? Date.now();
  const out = mutationLines(report.results, PLAIN);
  const suite = { name: 'rolecall', package: 'rolecall', startedAt, durationMs: 0, properties: {}, out };
  return cases.length + out.length > 0 ? [{ ...suite, cases, err: cannotRunSection(report, PLAIN) }] : [];
}

const seconds = (ms = 0): string => (ms / 1000).toFixed(3);

function caseXml({ name, durationMs, skipped, problem }: Case, suite: string): Markup {
  const head = markup`    <testcase name="${name}" classname="${suite}" time="${seconds(durationMs)}"`;
  if (!problem) return skipped ? markup`${head}><skipped/></testcase>\n` : markup`${head}/>\n`;
  const { element, type, message, lines } = problem;
  const attributes = markup`type="${oneLine(type)}" message="${truncate(oneLine(message), LONGEST_MESSAGE)}"`;
  return markup`${head}>\n      <${element} ${attributes}>${lines.join('\n')}</${element}>\n    </testcase>\n`;
}

function suiteXml(suite: Suite, id: number): Markup {
  const name = oneLine(suite.name);
  const count = (element: Problem['element']): number =>
    suite.cases.filter(({ problem }) => problem?.element === element).length;
  const attributes = Object.entries({
    id,
    name,
    package: oneLine(suite.package),
    hostname: 'localhost',
    // Ant's schema allows no time zone.
    timestamp: new Date(suite.startedAt).toISOString().slice(0, 19),
    tests: suite.cases.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: suite.cases.filter(({ skipped, problem }) => skipped && !problem).length,
    time: seconds(suite.durationMs),
  }).map(([key, value]) => markup` ${key}="${value}"`);
  const properties = Object.entries(suite.properties).map(
    ([key, value]) => value && markup`      <property name="${key}" value="${oneLine(value)}"/>\n`,
  );
  return markup`  <testsuite${attributes}>
    <properties>\n${properties}    </properties>
${suite.cases.map((each) => caseXml(each, name))}    <system-out>${suite.out.join('\n')}</system-out>
    <system-err>${suite.err.join('\n')}</system-err>
  </testsuite>\n`;
}

/** A suite for each job and a case for each check. */
export const junitReporter: ReporterFactory = (output) => ({
  finish(report) {
    const suites = [...report.results.map(jobSuite), ...wholeRunSuites(report)].map(suiteXml);
    output.write(markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites>\n${suites}</testsuites>\n`.text);
  },
});
