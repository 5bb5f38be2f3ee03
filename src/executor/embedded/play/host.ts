import type { Host } from '../../../host/host.js';
import { noteDeprecated } from '../../../jinja/deprecations.js';
import type { Scope } from '../../../jinja/plugin.js';
import type { Raw, RawDict } from '../../../python/values.js';
import type { RoleUse, Task } from '../load/model.js';

/** Facts that would change how a host is reached. A target may not set them. */
const CONNECTION_FACT = /^ansible_(connection|host|port|user|password|become.*|ssh_(?!host_key_).*|.*_interpreter)$/;

/** A host's facts, as `ansible_facts.NAME` and as variables of their own. */
export class Facts implements Scope {
  byShortName: RawDict = new Map();
  /** By `gather_facts`, which `gathering = smart` then leaves out. */
  gathered = false;
  /** When the last were added, as `Date.now()`. */
  addedAt = 0;
  private readonly asVariables = new Map<string, Raw>();

  constructor(private readonly injected: boolean) {}

  add(facts: RawDict): void {
    // A copy, since a variable may hold the earlier mapping.
    this.byShortName = new Map(this.byShortName);
    this.addedAt = Date.now();
    for (const [key, value] of facts) {
      const name = String(key);
      this.byShortName.set(name === 'ansible_local' ? name : name.replace(/^ansible_/, ''), value);
      if (this.injected && !CONNECTION_FACT.test(name)) this.asVariables.set(name, value);
    }
  }

  clear(): void {
    this.byShortName = new Map();
    this.asVariables.clear();
    this.gathered = false;
  }

  get(name: string): Raw | undefined {
    if (name === 'ansible_facts') return this.byShortName;
    const value = this.asVariables.get(name);
    // Ansible cannot mark a boolean or None as deprecated.
    if (value !== undefined && value !== null && typeof value !== 'boolean' && name !== 'ansible_local') {
      noteDeprecated({ kind: 'top-level-fact', subject: name });
    }
    return value;
  }

  names(): string[] {
    return ['ansible_facts', ...this.asVariables.keys()];
  }
}

/** Where a host stands in one play. */
export class Progress {
  /** A failure is on its way out through the blocks. The host runs nothing until a `rescue` or `always` takes it. */
  failing = false;
  /** Its failure is set aside while it runs an `always`. */
  cleaningUp = false;
  /** The section whose next one it skips. */
  failedTwiceIn: object | undefined;
  /** Counts towards `max_fail_percentage`, and is out of later plays whatever follows in this one. */
  lost = false;
  /** Left out of `ansible_play_hosts`. */
  removed = false;
  /** By `end_host` or `end_play`. */
  ended = false;
  /** By `end_role`. */
  leaving: RoleUse | undefined;
  /** Names and topics, which become handlers at the next flush. */
  readonly notifications = new Set<string>();
  readonly dueHandlers = new Set<Task>();
  /** A handler that failed. Ansible's next flush goes on after it, and leaves those before it for the one after. */
  interruptedHandler: Task | undefined;
  /** By the roles' identities. */
  readonly rolesBegun = new Set<string>();
  readonly rolesDone = new Set<string>();
}

/** A host for the length of one run. */
export class RunHost {
  readonly groups = new Set<string>();
  readonly included: RawDict = new Map();
  readonly assigned: RawDict = new Map();
  progress = new Progress();
  /** A module has succeeded on it, after which Ansible no longer looks for its Python. */
  pythonKnown = false;
  /** Out of all later plays. */
  failed = false;

  constructor(
    readonly name: string,
    public vars: RawDict,
    /** Undefined for localhost, and for a host that the playbook added. */
    readonly target: Host | undefined,
    readonly facts: Facts,
  ) {}

  get active(): boolean {
    const { failing, ended, leaving } = this.progress;
    return !failing && !ended && leaving === undefined;
  }
}
