import type { CommandResult } from '../../../../../../host/host.js';
import { fnmatch } from '../../../../../../python/regex/index.js';
import { readFiles } from '../../../../facts/survey.js';
import { ModuleFailure } from '../../../define.js';
import { ENGLISH } from '../../programs.js';
import { type DnfContext, flattened } from './arguments.js';

const CONFIGURATION = [
  '/etc/dnf/dnf.conf',
  '/etc/dnf/vars/*',
  '/etc/yum.repos.d/*.repo',
  '/usr/share/dnf5/repos.d/*.repo',
];

/** The `dnf` command with a task's settings. It keeps to options that dnf 4 and dnf 5 both take. */
export class Dnf {
  private refreshed = false;

  private constructor(
    private readonly context: DnfContext,
    private readonly configuration: string,
  ) {}

  static async open(context: DnfContext): Promise<Dnf> {
    return new Dnf(context, Object.values(await readFiles(context.host, ...CONFIGURATION)).join('\n'));
  }

  private options(): string[] {
    const { args } = this.context;
    const ids = Array.from(this.configuration.matchAll(/^\[(.+)\]/gm), ([, id = '']) => id).filter(
      (id) => id !== 'main',
    );
    // The command stops at a repository that it does not know, where Ansible passes over it.
    const known = (patterns: string[]) => flattened(patterns).filter((it) => ids.some((id) => fnmatch(id, it)));
    const settings = {
      gpgcheck: !args.disable_gpg_check,
      localpkg_gpgcheck: !args.disable_gpg_check,
      clean_requirements_on_remove: args.autoremove,
      install_weak_deps: args.install_weak_deps,
      best: args.nobest === undefined ? args.best : !args.nobest,
      sslverify: args.sslverify && args.validate_certs ? undefined : false,
      disable_excludes: args.disable_excludes,
      destdir: args.download_only ? args.download_dir : undefined,
    };
    return [
      ...Object.entries(settings).flatMap(([name, value]) => (value === undefined ? [] : `--setopt=${name}=${value}`)),
      ...known(args.disablerepo).map((id) => `--disablerepo=${id}`),
      ...known(args.enablerepo).map((id) => `--enablerepo=${id}`),
      ...flattened(args.exclude).map((pattern) => `--exclude=${pattern}`),
      ...(args.disable_gpg_check ? ['--nogpgcheck'] : []),
      ...(args.cacheonly ? ['--cacheonly'] : []),
      ...(args.releasever ? [`--releasever=${args.releasever}`] : []),
    ];
  }

  private get soundnessKey(): string {
    return `dnf:sound repositories:${this.options().join(' ')}`;
  }

  /** Runs a subcommand. Repositories that cannot be read fail the task; any other failure is the caller's to word. */
  async run(verb: string, ...words: string[]): Promise<CommandResult> {
    const { args, host } = this.context;
    const refresh = args.update_cache && !this.refreshed ? ['--refresh'] : [];
    this.refreshed = true;
    const program = (await host.which('dnf')) ?? 'dnf5';
    const result = await host.run([program, ...this.options(), ...refresh, verb, ...words], { env: ENGLISH });
    const unreadable = /^(?:Error: )?(Failed to download metadata .*)/m.exec(result.stderr)?.[1];
    if (result.rc !== 0 && unreadable) throw new ModuleFailure(unreadable, { results: [], rc: 1 });
    if (result.rc === 0 && (verb === 'install' || verb === 'upgrade')) this.markSound();
    return result;
  }

  async output(verb: string, ...words: string[]): Promise<string> {
    const { rc, stdout, stderr } = await this.run(verb, ...words);
    if (rc !== 0) throw new ModuleFailure(stderr.replace(/^Error: /, '').trim(), { results: [], rc: 1 });
    return stdout;
  }

  /** Ansible reads the repositories even with nothing to install, and fails if it cannot. Each set-up is tried once. */
  async readRepositories(): Promise<void> {
    const { args, host } = this.context;
    const isStale = args.update_cache && !this.refreshed;
    if (!isStale && host.memory.get(this.soundnessKey) === this.configuration) return;
    await this.output('repoquery', '--quiet', 'dnf');
    this.markSound();
  }

  private markSound(): void {
    this.context.host.memory.set(this.soundnessKey, this.configuration);
  }
}
