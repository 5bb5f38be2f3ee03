import { once } from 'node:events';
import { basename, dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from 'chokidar';
import { EXIT_CODES } from '../model/errors.js';
import { oneLine } from '../report/text.js';
import { relativePath } from '../runner/relative-paths.js';
import type { Scenario } from '../scenario/scenario.js';
import { affectedBy, inputsOf } from '../workflows/watch/affected-scenarios.js';
import { printError } from './print-error.js';
import { LCOV_FILE, type ReportedRunOptions, runAndReport } from './run-and-report.js';

/** Editors save in several steps. */
const DEBOUNCE_MS = 150;

/** Tools' folders, editors' drafts and our own. */
const NOISE = /^(\.(?!env\.yml$|config$).*|node_modules|__pycache__|.*(~|\.tmp|\.sw[a-p]|\.retry)|#.*#|4913)$/;

function say(text: string): void {
  process.stderr.write(`\n${oneLine(text)}\n`);
}

/** Runs all scenarios, and then after each save those that it affects, until a signal. Gives the exit code. */
export async function watchScenarios(
  load: () => Promise<Scenario[]>,
  options: ReportedRunOptions & { signal: AbortSignal },
  run?: Parameters<typeof runAndReport>[2],
): Promise<number> {
  const { signal } = options;
  let scenarios = await load();
  const reports = (options.reporter ?? []).flatMap((choice) => /=(.+)/s.exec(choice)?.slice(1) ?? []);
  const outputs = new Set([dirname(LCOV_FILE), ...reports].map((path) => resolve(path)));
  const roots = new Set(scenarios.flatMap(inputsOf));
  const isNoise = (path: string): boolean => !roots.has(path) && (outputs.has(path) || NOISE.test(basename(path)));
  const watcher = watch([...roots], { ignored: isNoise, ignoreInitial: true });
  const changed = new Set<string>();
  for (const event of ['add', 'change', 'unlink'] as const) watcher.on(event, (path: string) => void changed.add(path));
  watcher.on('error', printError);

  async function nextSave(): Promise<string[]> {
    while (changed.size === 0) {
      await once(watcher, 'all', { signal });
      await sleep(DEBOUNCE_MS, undefined, { signal });
    }
    const paths = [...changed];
    changed.clear();
    return paths;
  }

  /** Saves made while a scenario file was broken are kept for when it loads again. */
  const unhandled = new Set<string>();
  async function rerun(): Promise<void> {
    scenarios = await load();
    const added = scenarios.flatMap(inputsOf).filter((input) => !roots.has(input));
    for (const input of added) roots.add(input);
    watcher.add(added);
    const affected = new Set([...unhandled].flatMap((path) => affectedBy(path, scenarios)));
    const names = [...unhandled].map((path) => relativePath(process.cwd(), path));
    unhandled.clear();
    say(`Changed: ${names.join(', ')}`);
    if (affected.size > 0) await runAndReport([...affected], options, run);
  }

  try {
    await once(watcher, 'ready', { signal });
    await runAndReport(scenarios, options, run);
    while (!signal.aborted) {
      say('Watching for changes. Ctrl-C stops.');
      for (const path of await nextSave()) unhandled.add(path);
      await rerun().catch(printError);
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await watcher.close();
  }
  return EXIT_CODES.interrupted;
}
