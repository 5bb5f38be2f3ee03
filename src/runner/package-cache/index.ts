import { createReadStream } from 'node:fs';
import { posix } from 'node:path';
import type { AfterPackageTask } from '../../executor/executor.js';
import type { Host } from '../../host/host.js';
import { digestOf } from '../../local/seal.js';
import type { JsonObject } from '../../model/json.js';
import type { Job } from '../plan.js';
import type { SharedResources } from '../shared-resources.js';
import {
  addFile,
  fileOf,
  hasFile,
  hasSoundFile,
  isPackageFile,
  type PackageFile,
  packageLimit,
  readLists,
  trimPackages,
  writeList,
} from './store.js';

const SCRIPT = 'src/runner/package-cache/downloads.py';
const FILES_AT_ONCE = 4;
/** A scenario that plays a mirror by itself may expect the requests, or make them fail. */
const OF_A_REPOSITORY = /\.(deb|rpm)$|\/(Packages|(In)?Release|repomd\.xml)\b/;

const packageNameOf = ({ path }: PackageFile): string =>
  posix.basename(path).replace(path.endsWith('.deb') ? /_.*/ : /-[^-]+-[^-]+$/, '');

async function eachOf<T>(items: T[], work: (item: T) => Promise<void>): Promise<void> {
  const waiting = items.values();
  const workers = Array.from({ length: FILES_AT_ONCE }, async () => {
    for (const item of waiting) await work(item).catch(() => {});
  });
  await Promise.all(workers);
}

/** What the same task used before, and what any task used together with a package that this one names. */
async function likelyFiles(kind: string, task: string, args: JsonObject): Promise<PackageFile[]> {
  const words = new Set(JSON.stringify(args).match(/\w[\w.+-]*/g));
  const lists = await readLists(kind);
  const related = [...lists.values()].filter((files) => files.some((file) => words.has(packageNameOf(file))));
  const files = [...new Map([...related.flat(), ...(lists.get(task) ?? [])].map((file) => [file.path, file])).values()];
  const isThere = await Promise.all(files.map(hasFile));
  return files.filter((_, at) => isThere[at]);
}

/** One job's use of the package cache. Whatever goes wrong in it, the package manager just downloads. */
export class JobPackages {
  private tasks = 0;
  private readonly storing: Promise<unknown>[] = [];

  constructor(private readonly setting: { job: Job; resources: SharedResources }) {}

  /** Lends the host what the task is likely to download. */
  async before({ name, host }: { name: string; host: Host }, args: JsonObject): Promise<AfterPackageTask> {
    // A bad limit is refused here, since errors in storing are let pass.
    packageLimit();
    const { scenario, target } = this.setting.job;
    const isAboutDownloads = args.download_only || args.clean || args.autoclean;
    if (isAboutDownloads || scenario.http.some(({ url }) => OF_A_REPOSITORY.test(url))) return async () => {};
    const image = scenario.hosts.find((each) => each.name === name)?.image ?? target.image;
    // A job that cannot reach the mirror must not get its packages from one that could.
    const kind = digestOf('image' in image ? image.image : image, scenario.network).slice(0, 16);
    const task = digestOf(args).slice(0, 16);
    const number = this.tasks++;
    const offered = await likelyFiles(kind, task, args);
    const updates = Boolean(args.update_cache ?? args['update-cache'] ?? args.cache_valid_time);
    const places = await host
      .call<Record<string, string>>(SCRIPT, 'begin', { number, offered: offered.map(({ path }) => path), updates })
      .catch(() => undefined);
    if (!places) return async () => {};
    const lent = offered.flatMap((file) => (places[file.path] ? [{ file, place: String(places[file.path]) }] : []));
    await eachOf(lent, ({ file, place }) =>
      host.write(place, createReadStream(fileOf(file), { highWaterMark: 2 ** 20 }), { mode: 0o644 }),
    );
    if (lent.length > 0) await host.call(SCRIPT, 'finish_lending', { number }).catch(() => {});

    return async (succeeded) => {
      const caught = await host.call<number>(SCRIPT, 'end', { number }).catch(() => 0);
      if (caught === 0) return;
      const storing = succeeded ? this.store(host, number, kind, task) : Promise.resolve();
      this.storing.push(storing.finally(() => host.call(SCRIPT, 'release', { number })).catch(() => {}));
    };
  }

  /** The containers must stay until this fulfils. */
  async stored(): Promise<void> {
    await Promise.all(this.storing);
  }

  private async store(host: Host, number: number, kind: string, task: string): Promise<void> {
    const caught = await host.call<(PackageFile & { source: string })[]>(SCRIPT, 'caught', { number });
    const files = caught.filter((file) => isPackageFile(file) && file.size <= packageLimit());
    await eachOf(files, async (file) => {
      if (!(await hasSoundFile(file))) await addFile(file, host.readStream(file.source));
    });
    if (files.length > 0) await writeList(kind, task, files);
    this.setting.resources.beforeEnding('packages', trimPackages);
  }
}
