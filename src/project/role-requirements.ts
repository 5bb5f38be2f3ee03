import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { namesIn, statOf, yamlFileIn } from '../local/paths.js';
import { InputError, RolecallError } from '../model/errors.js';
import { rolesNamed } from '../roles/find-role.js';
import { roleNames } from '../roles/galaxy.js';
import { isRole, openYaml } from '../roles/role-files.js';
import { type InstallOptions, installRequirement } from './install-requirement.js';
import { type Requirement, readRequirements, readRoleDependencies, titleOf } from './requirements.js';

/** Only what ansible-galaxy installed has a record of its version. */
function versionOf(role: string): string | undefined {
  const record = join(role, 'meta', '.galaxy_install_info');
  return statOf(record) && openYaml(record).get('version').optionalText?.replace(/^v/, '');
}

function answersTo(role: string, name: string): boolean {
  try {
    return isRole(role) && roleNames(role).includes(name);
  } catch (error) {
    // A neighbour's broken file is not this role's mistake.
    if (error instanceof RolecallError) return false;
    throw error;
  }
}

/** Finds or installs roles, and in turn those that they need. Of two requirements with one name, the first wins. */
export class RoleResolver {
  /** Folders by the name that playbooks use. */
  readonly found = new Map<string, string>();
  /** What the roles' own `meta/requirements.yml` ask for. */
  readonly collections: Requirement[] = [];
  private readonly chosen = new Map<string, Requirement>();
  private readonly followed = new Set<string>();

  constructor(
    private readonly searchPath: string[],
    private readonly options: InstallOptions,
  ) {}

  /** `own` are the user's roles, and `listed` comes from their files of requirements. */
  async resolve(own: string[], listed: Requirement[]): Promise<void> {
    const waiting = [...listed, ...own.flatMap((role) => this.needsOf(role))];
    for (const requirement of waiting) {
      const { name, version } = requirement;
      const first = this.chosen.get(name);
      if (first && version !== undefined && version !== first.version) {
        const message = `${titleOf(requirement)} is asked for here, but ${titleOf(first)} came first and is used.`;
        this.options.warn({ message, location: requirement.location });
      }
      if (first) continue;
      this.chosen.set(name, requirement);
      const folder = this.found.get(name) ?? (await this.folderOf(requirement));
      if (folder === undefined) continue;
      this.found.set(name, folder);
      waiting.push(...this.needsOf(folder));
    }
  }

  private needsOf(role: string): Requirement[] {
    if (this.followed.size === this.followed.add(realpathSync(role)).size) return [];
    const file = yamlFileIn(join(role, 'meta'), 'requirements');
    const { roles = [], collections = [] } = file === undefined ? {} : readRequirements(file);
    this.collections.push(...collections);
    return [...roles, ...readRoleDependencies(role)];
  }

  private installed(requirement: Requirement): string | undefined {
    const { name, kind, version, location } = requirement;
    const exact = rolesNamed(name, this.searchPath);
    if (version !== undefined) {
      const match = exact.find((dir) => versionOf(dir) === version.replace(/^v/, ''));
      // ansible-galaxy, too, leaves alone a role that someone has put there by hand.
      const own = match || kind !== 'galaxy' ? undefined : exact.find((dir) => versionOf(dir) === undefined);
      if (own)
        this.options.warn({ message: `${own} stands for ${titleOf(requirement)}; its version is unknown.`, location });
      return match ?? own;
    }
    if (exact.length > 0 || !name.includes('.')) return exact[0];
    // A clone has its repository's name, such as ansible-role-nginx for acme.nginx.
    const ending = name.replace(/.*\./, '');
    return this.searchPath
      .flatMap((root) =>
        namesIn(root).flatMap((entry) =>
          entry.replaceAll('-', '_').endsWith(ending.replaceAll('-', '_')) ? [join(root, entry)] : [],
        ),
      )
      .find((dir) => answersTo(dir, name));
  }

  private async folderOf(requirement: Requirement): Promise<string | undefined> {
    const { kind, source, location } = requirement;
    const { options } = this;
    if (kind === 'folder') {
      if (statOf(source)?.isDirectory()) return source;
      throw new InputError(`The role's folder ${source} does not exist.`, {
        location,
        fix: 'Paths are relative to this file.',
      });
    }
    const installed = this.installed(requirement);
    if (installed !== undefined) return installed;
    // Galaxy's roles are `namespace.name`. Any other is the user's own or a collection's, which the engine looks for.
    if (kind === 'galaxy' && !/^[\w-]+\.[\w-]+$/.test(source)) {
      const beside = join(dirname(dirname(dirname(location.file))), source);
      return isRole(beside) ? beside : undefined;
    }
    return installRequirement('roles', requirement, options, async (draft) => {
      if (kind === 'git') await (await import('./download/git.js')).checkOut(requirement, draft, options);
      else if (kind === 'galaxy') await (await import('./download/galaxy.js')).installRole(requirement, draft, options);
      else await (await import('./download/archive.js')).unpackRole(source, draft, options.signal);
    });
  }
}
