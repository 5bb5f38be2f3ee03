import type { Duplex, Readable } from 'node:stream';
import { EnvironmentError, UnsupportedError } from '../model/errors.js';
import type { Json, JsonObject } from '../model/json.js';

/** A system call that failed on the target. Modules may handle it; otherwise it fails the task. */
export class HostError extends Error {
  constructor(
    message: string,
    /** `ENOENT`, `EACCES` and so on, or the Python exception's class name. */
    readonly code: string,
    readonly errno?: number,
  ) {
    super(message);
    this.name = 'HostError';
  }
}

/** `become` did not work: no sudo, no such user, a password needed. It fails the task. */
export class BecomeError extends Error {
  constructor(
    message: string,
    /** What sudo or su left, when it ran and failed. Ansible reports these as `rc` and `module_stderr`. */
    readonly failure?: { rc: number; stderr: string },
  ) {
    super(message);
  }
}

/** The account to log in as is not there. Ansible calls such a host unreachable, which the embedded executor cannot. */
export class LoginError extends UnsupportedError {
  constructor(user: string) {
    super(`The container has no user "${user}" to run tasks as.`, {
      fix: `Add "user: ${user}" to the scenario, which makes the account, or make it in prepare.`,
    });
  }
}

/** The machine went down for a reboot during a request. The next request waits until it is up again. */
export class RebootError extends EnvironmentError {
  constructor(name: string) {
    super(`${name} rebooted while a task was running.`, {
      fix: 'Reboot with ansible.builtin.reboot, which waits until the host is back.',
    });
  }
}

export interface CommandOptions {
  cwd?: string | undefined;
  /** Added to the host's environment. */
  env?: Record<string, string> | undefined;
  /** Without it, stdin is empty. */
  stdin?: string | Uint8Array | undefined;
  /** The program to start, when it is not `argv[0]`. */
  executable?: string | undefined;
  /** Ends the command's process group, and sets `timedOut`. */
  timeoutMs?: number | undefined;
  /** Holds stdin back until the output matches `pattern`, which gets the `answer`, or has the `greeting`. */
  prompt?: { pattern: string; greeting: string; answer: string } | undefined;
}

export interface CommandResult {
  /** Negative for a signal, as in Python. */
  rc: number;
  stdout: string;
  stderr: string;
  stdoutBytes: Buffer;
  stderrBytes: Buffer;
  timedOut: boolean;
}

export type FileType = 'file' | 'directory' | 'link' | 'fifo' | 'socket' | 'block' | 'char';

export interface FileStat {
  type: FileType;
  /** Permission bits alone, up to 0o7777. */
  mode: number;
  uid: number;
  gid: number;
  /** Null when the id has no name. */
  owner: string | null;
  group: string | null;
  size: number;
  inode: number;
  dev: number;
  nlink: number;
  /** Seconds, with a fraction. */
  atime: number;
  mtime: number;
  ctime: number;
  /** A link's text. */
  linkTarget?: string;
}

export interface Become {
  user: string;
  /** Default: sudo. */
  method?: 'sudo' | 'su';
  flags?: string;
  password?: string;
}

export interface Python {
  executable: string;
  version: [number, number, number];
  /** It is not the agent's own by another name, and needs an agent of its own. */
  apart?: boolean;
}

export interface HostView {
  /** The account to log in as, as `docker exec --user` takes it. Default: root, in a container. */
  login?: string | undefined;
  /** From the account that is logged in. A view that sets either logs in once, as one task does. */
  become?: Become | undefined;
  python?: Python | undefined;
  /** A task's `environment`, seen by commands and by scripts. */
  env?: Record<string, string> | undefined;
  /** When it aborts, requests in flight are cancelled on the target and reject with its reason. */
  signal?: AbortSignal | undefined;
}

/**
 * A target as one user sees it. Requests may overlap. A failed system call rejects with HostError; a dead container or
 * agent with EnvironmentError.
 */
export interface Host {
  /** A machine is a container with namespaces of its own. `local` is where Rolecall runs. */
  readonly kind: 'container' | 'machine' | 'local';
  /** The target's Python. */
  readonly python: Python;
  /** The image's `USER`, unless that is root. Tasks run as it when nothing names another. */
  readonly imageUser: string | undefined;
  /** The same target under another user, environment or signal. What is left out is kept. */
  view(view: HostView): Host;
  /** Runs a program, with no shell. Rejects with ENOENT when there is none. */
  run(argv: readonly string[], options?: CommandOptions): Promise<CommandResult>;
  /** The same, for a program that talks with `peer` on its stdin and stdout. */
  converse(argv: readonly string[], peer: Duplex): Promise<Pick<CommandResult, 'rc' | 'stderr'>>;
  /** Searches PATH and the sbin folders. */
  which(program: string): Promise<string | undefined>;
  /** Undefined when nothing is there. Links are not followed unless asked. */
  stat(path: string, options?: { follow?: boolean }): Promise<FileStat | undefined>;
  read(path: string): Promise<Buffer>;
  readStream(path: string): Readable;
  /** Writes beside `path` and renames. A stream is sent in pieces. Without `mode`, the umask decides. */
  write(path: string, content: string | Uint8Array | Readable, options?: { mode?: number }): Promise<void>;
  list(path: string): Promise<string[]>;
  /** Hex digest, by a `hashlib` name. */
  checksum(path: string, algorithm?: string): Promise<string>;
  /** Expands `~` and `$NAME` as the target's Python does. */
  expandPath(path: string): Promise<string>;
  /** Calls a function of Python's `os`, `os.path`, `shutil`, `pwd`, `grp`, `glob` or `tempfile`: `os.chmod`. */
  system<T extends Json = Json>(name: string, args?: Json[], kwargs?: JsonObject): Promise<T>;
  /**
   * Calls a function of one of our Python files with keyword arguments. `script` is a path in the package, sent once
   * per agent. Buffers travel as bytes in both directions, at any depth.
   */
  call<T>(script: string, name: string, kwargs?: Record<string, unknown>): Promise<T>;
  /** Room for what is costly to learn and is kept for the container's life. Shared by all views. */
  readonly memory: Map<string, unknown>;
}
