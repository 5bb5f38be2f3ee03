import type { Host } from '../../../host/host.js';
import type { Location } from '../../../model/errors.js';
import type { Borrowing, Recap } from '../../../model/events.js';
import type { Injection } from '../../../model/injection.js';
import { injectionAt } from '../../../model/injection.js';
import type { RunRequest } from '../../executor.js';
import type { Borrower } from '../borrowed/borrower.js';
import type { Loader } from '../load/loader.js';
import type { Play } from '../load/model.js';
import type { Job } from '../modules/control/async-status.js';
import type { RunHost } from './host.js';
import { RunInventory } from './inventory.js';

/** Ends the whole run as Ansible's own errors do: the run fails, and the harness is not at fault. */
export class RunAborted extends Error {
  constructor(
    message: string,
    readonly location?: Location,
  ) {
    super(message);
  }
}

export interface RunServices {
  loader: Loader;
  /** Undefined when there is no Ansible to borrow from. */
  borrower: Borrower | undefined;
  /** This machine, working in a playbook's folder. */
  localhost(dir: string): Promise<Host>;
}

/** One `ansible-playbook`. */
export class Run {
  readonly loader: Loader;
  readonly inventory: RunInventory;
  readonly recap = new Map<string, Recap>();
  /** Those that `poll: 0` left running. */
  readonly jobs: { job: Job; location: Location | undefined }[] = [];
  /** Whether the last batch ended with no failed host, which is all that Ansible's exit code tells. */
  succeeded = true;
  readonly tags: string[];
  readonly skipTags: string[];
  private readonly attempts = new Map<Injection, Map<RunHost, number>>();
  private lastBreath = performance.now();
  private readonly borrowings = new Set<string>();

  constructor(
    readonly request: RunRequest,
    readonly services: RunServices,
  ) {
    this.loader = services.loader;
    this.inventory = new RunInventory(request.inventory, this.loader);
    const { runTags, skipTags } = this.loader.configuration;
    const tags = [...runTags, ...(request.tags ?? [])];
    this.tags = tags.length > 0 ? tags : ['all'];
    this.skipTags = [...skipTags, ...(request.skipTags ?? [])];
  }

  /** Lets timers, signals and other jobs in, which a long stretch of tasks that never leave the controller would not. */
  async breathe(): Promise<void> {
    if (performance.now() - this.lastBreath > 20) {
      await new Promise(setImmediate);
      this.lastBreath = performance.now();
    }
    this.request.signal.throwIfAborted();
  }

  count(host: RunHost, what: keyof Recap): void {
    const counts = this.recap.get(host.name) ?? {
      ok: 0,
      changed: 0,
      unreachable: 0,
      failed: 0,
      skipped: 0,
      rescued: 0,
      ignored: 0,
    };
    counts[what]++;
    this.recap.set(host.name, counts);
  }

  /** The injection that takes the place of this attempt, if any. */
  takeInjection(location: Location | undefined, host: RunHost): Injection | undefined {
    const injection = injectionAt(this.request.injections, location);
    if (!injection) return undefined;
    const attempts = this.attempts.get(injection) ?? new Map<RunHost, number>();
    const attempt = (attempts.get(host) ?? 0) + 1;
    this.attempts.set(injection, attempts.set(host, attempt));
    return attempt > (injection.times ?? attempt) ? undefined : injection;
  }

  noteBorrowing(borrowing: Borrowing): void {
    const key = Object.values(borrowing).join('\n');
    if (this.borrowings.has(key)) return;
    this.borrowings.add(key);
    this.request.emit({ type: 'borrowed', borrowing });
  }
}

/** One play on one batch of its hosts. */
export interface Batch {
  run: Run;
  play: Play;
  name: string;
  /** All that the play's pattern matched. */
  playHosts: RunHost[];
  hosts: readonly RunHost[];
  maxFailPercentage: number | undefined;
  /** Set when more than this batch is over. */
  stop?: 'play' | 'playbook';
}
