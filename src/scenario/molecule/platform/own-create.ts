import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { createTemplar, mapScope } from '../../../jinja/templar.js';
import { UnsupportedError } from '../../../model/errors.js';
import { TemplateError } from '../../../python/errors.js';
import { OMIT } from '../../../python/undefined.js';
import type { Raw, RawDict } from '../../../python/values.js';
import { loadYamlFile } from '../../../yaml/load.js';
import { Cursor } from '../../../yaml/schema/cursor.js';
import { rowOf, rowsBelow } from '../keys/table.js';
import { asData, mappingOf } from '../mapping.js';

const TASK_KEYWORD =
  /^(name|when|vars|loop|loop_control|with_items|register|no_log|tags|async|poll|until|retries|delay|become|run_once|changed_when|failed_when|delegate_to|connection|environment)$/;
const STARTS_CONTAINER = /^(docker|podman)_container$/;
/** They look, wait or keep books, and leave nothing that a later playbook could meet. */
const LEAVES_NOTHING =
  /^(debug|assert|fail|set_fact|stat|pause|ping|wait_for|wait_for_connection|meta|async_status|(docker|podman)_(login|\w+_info))$/;
/** Arguments of the container modules that a platform has under another name. */
const PLATFORM_KEYS: Record<string, string> = {
  ...{ ports: 'published_ports', publish: 'published_ports', expose: 'exposed_ports', cap_add: 'capabilities' },
  ...{ volume: 'volumes', dns: 'dns_servers', cgroupns: 'cgroupns_mode', security_opt: 'security_opts' },
};
const MOOT_ARGUMENT = /^(name|state|recreate|log_driver|comparisons|cgroup_parent)$/;
/** Keys that Molecule itself reads, or that go into the image. */
const KEPT_KEY = /^(name|groups|children)$/;
const BUILD_KEY = /^(image|pre_build_image|dockerfile|buildargs|registry)$/;

interface Task {
  at: Cursor;
  module: string;
  args: Cursor;
  vars: RawDict;
}

function cannotStandIn(at: Cursor, what: string): UnsupportedError {
  return new UnsupportedError(`Rolecall starts the containers itself, and ${basename(at.location.file)} ${what}.`, {
    location: at.location,
    fix: 'Move that into prepare.yml, or into the sidecars of a scenario file. --image runs the platforms without it.',
  });
}

function tasksOf(list: Cursor, vars: RawDict): Task[] {
  return list.items().flatMap((at) => {
    const own = new Map([...vars, ...at.get('vars').dict]);
    if (at.get('block').given) return tasksOf(at.get('block'), own);
    const [action = '', args = at] = at.entries().find(([key]) => !TASK_KEYWORD.test(key)) ?? [];
    return [{ at, module: action.replace(/^.*\./, ''), args, vars: own }];
  });
}

function tasksIn(file: string): Task[] {
  return Cursor.root(loadYamlFile(file, { trusted: true }), file)
    .items()
    .flatMap((play) => {
      const tasks = ['pre_tasks', 'tasks', 'post_tasks'].flatMap((key) =>
        tasksOf(play.get(key), play.get('vars').dict),
      );
      const isLocal = /^(localhost|127\.0\.0\.1)$/.test(play.get('hosts').text);
      const onlyLooks = ({ at, module }: Task): boolean =>
        LEAVES_NOTHING.test(module) || at.get('changed_when').raw === false;
      if (!play.get('hosts').given || play.get('roles').given || !(isLocal || tasks.every(onlyLooks)))
        throw cannotStandIn(play, 'has a play that does more');
      return isLocal ? tasks : [];
    });
}

/** Reads a `create.yml` that starts one container for each platform, and does nothing else that lasts. */
export class OwnCreate {
  private readonly tasks: Task[];
  private readonly buildsImages: boolean;
  /** Molecule's documentation has a playbook that writes an inventory with this group. */
  private readonly groups: string[];

  constructor(
    private readonly file: string,
    private readonly variables: RawDict,
  ) {
    const tasks = tasksIn(file);
    const isDockerfile = ({ module, args }: Task): boolean =>
      module === 'template' && /\bDockerfile\.j2/.test(args.get('src').text);
    const isInventory = ({ module, args }: Task): boolean =>
      module === 'copy' && /\/inventory\/molecule_inventory\.yml$/.test(args.get('dest').text);
    this.buildsImages = tasks.some(isDockerfile);
    this.groups =
      tasks.some(isInventory) && /\bmolecule:\s+hosts:/.test(readFileSync(file, 'utf8')) ? ['molecule'] : [];
    const isCovered = (task: Task): boolean =>
      LEAVES_NOTHING.test(task.module) ||
      isDockerfile(task) ||
      (isInventory(task) && this.groups.length > 0) ||
      (/^(docker|podman)_image$/.test(task.module) && this.buildsImages) ||
      (/^(docker|podman)_network$/.test(task.module) && task.args.entries().every(([key]) => MOOT_ARGUMENT.test(key)));
    this.tasks = tasks.filter((task) => !isCovered(task));
    const other = this.tasks.find(({ module }) => !STARTS_CONTAINER.test(module));
    if (other) throw cannotStandIn(other.at, `also runs ${other.module}`);
  }

  /** The platform that Molecule's own driver would need, to start the container that this playbook starts. */
  platformFor(platform: Cursor): Cursor {
    const started = this.tasks.filter((task) => this.applies(task, platform));
    const isOfPlatform = ({ at, args }: Task): boolean =>
      /^\{\{\s*item\.name\s*\}\}$/.test(args.get('name').text) &&
      /^\{\{\s*molecule_yml\.platforms\s*\}\}$/.test(at.get('loop').text || at.get('with_items').text);
    const [task] = started;
    const further = started.find((each) => each !== task || !isOfPlatform(each));
    if (further) throw cannotStandIn(further.at, 'starts a container that is no platform');
    const place = { file: this.file, line: 1 };
    if (!task) throw cannotStandIn(new Cursor(null, place), `does not start "${platform.get('name').text}"`);
    const given = task.args.entries().flatMap(([name, at]) => this.keyOf(name, at, task, platform));
    const value = (raw: Raw): Cursor => new Cursor(raw, platform.location);
    return mappingOf(platform, [
      ['pre_build_image', value(!this.buildsImages)],
      ['override_command', value(given.some(([key]) => key === 'command'))],
      ...given,
      ...platform.entries().filter(([key]) => KEPT_KEY.test(key) || (this.buildsImages && BUILD_KEY.test(key))),
      ['groups', value([...platform.get('groups').texts(), ...this.groups])],
    ]);
  }

  private templarFor({ vars }: Task, platform: Cursor): ReturnType<typeof createTemplar> {
    const own = new Map<string, Raw>([
      ['item', asData(platform.raw)],
      ['omit', OMIT],
    ]);
    return createTemplar(mapScope(this.variables, vars, own));
  }

  private applies(task: Task, platform: Cursor): boolean {
    const templar = this.templarFor(task, platform);
    const conditions = task.at.get('when').items();
    return conditions.every((at) => this.workOut(at, () => templar.condition(at.raw ?? true)));
  }

  private keyOf(name: string, at: Cursor, task: Task, platform: Cursor): [string, Cursor][] {
    if (MOOT_ARGUMENT.test(name)) return [];
    const key = PLATFORM_KEYS[name] ?? name;
    const raw = this.workOut(at, () => this.templarFor(task, platform).resolve(at.raw ?? null));
    if (raw === undefined) return [];
    const path = `platforms.${key}`;
    if (!rowOf(path)?.keys.includes(path) && rowsBelow(path).length === 0)
      throw cannotStandIn(at, `gives them "${name}"`);
    const own = platform.get(key);
    // The platform's own key has the lines that an error should name.
    const isPassedOn =
      own.given && new RegExp(`^\\{\\{\\s*item\\.${key}\\s*(\\|\\s*default\\(.*\\)\\s*)?\\}\\}$`).test(at.text);
    return [[key, isPassedOn ? own : new Cursor(raw, at.location, at.keyLocation)]];
  }

  private workOut<T>(at: Cursor, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof TemplateError ? cannotStandIn(at, 'has a value that is known only when it runs') : error;
    }
  }
}
