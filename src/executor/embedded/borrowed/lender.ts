import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { noteDeprecated } from '../../../jinja/deprecations.js';
import { cachePath } from '../../../local/cache.js';
import { packageFile } from '../../../local/package-files.js';
import type { Notice } from '../../../model/deprecations.js';
import { EnvironmentError, messageOf, RolecallError, UnsupportedError } from '../../../model/errors.js';
import { TemplateError, UndefinedError } from '../../../python/errors.js';
import type { Project } from '../../../roles/project.js';
import { ansibleEnvironment } from '../../ansible/environment.js';
import type { AnsibleInstall } from '../../executor.js';
import { BlockingPipe } from './blocking-pipe.js';

type Failure = { error: string; kind: 'undefined' | 'failed' | 'unsupported' };
/** The lender ends a request with a value or a failure. Before that it may ask questions of its own. */
type Message = { id: number; notices?: Notice[] } & ({ value: unknown } | Failure | { question: unknown });

interface Waiting {
  take(message: Message): void;
  reject(error: unknown): void;
}

/** One long-lived Python process that has Ansible loaded, with a fixed set of the user's plugin folders. */
export class Lender {
  readonly #folder = mkdtempSync(join(tmpdir(), 'rolecall-lender-'));
  readonly #pipe = new BlockingPipe(this.#folder);
  readonly #child: ChildProcess;
  readonly #ended: Promise<void>;
  readonly #waiting = new Map<number, Waiting>();
  #lastId = 0;
  #gone = false;

  constructor(
    private readonly install: AnsibleInstall,
    project: Project,
    dirs: readonly string[],
  ) {
    const settings = {
      dirs,
      folder: this.#folder,
      vaultPasswordFile: project.vaultPasswordFile,
      outlines: cachePath('ansible', 'outlines'),
    };
    const log = openSync(join(this.#folder, 'log'), 'w');
    // execa cannot leave the descriptors beyond the third as they are.
    this.#child = spawn(
      install.python,
      [packageFile('src/executor/embedded/borrowed/python/lend.py'), JSON.stringify(settings)],
      {
        cwd: project.cwd,
        env: { ...process.env, ...ansibleEnvironment(project, { ANSIBLE_LOCAL_TEMP: join(this.#folder, 'tmp') }) },
        stdio: ['pipe', 'pipe', log, ...this.#pipe.childEnds],
      },
    );
    closeSync(log);
    this.#pipe.releaseChildEnds();
    this.#child.stdin?.on('error', () => {});
    if (this.#child.stdout) {
      createInterface(this.#child.stdout).on('line', (line) => {
        const message = JSON.parse(line) as Message;
        this.#waiting.get(message.id)?.take(message);
      });
    }
    this.#ended = new Promise<void>((resolve) =>
      this.#child.on('error', () => resolve()).on('exit', () => resolve()),
    ).then(() => {
      this.#gone = true;
      for (const { reject } of this.#waiting.values()) reject(this.#death());
    });
  }

  /** For templates, which cannot wait. `answer` may itself call again. */
  callNow<T, Question = never>(request: object, answer?: (question: Question) => unknown): T {
    let ownError: unknown;
    for (let next = request; ; ) {
      const line = this.#gone ? undefined : this.#pipe.exchange(JSON.stringify(next));
      if (line === undefined) throw this.#death();
      const message = JSON.parse(line) as Message;
      message.notices?.forEach(noteDeprecated);
      if (!('question' in message)) {
        if (ownError) throw ownError;
        if ('error' in message) throw errorOf(message);
        return message.value as T;
      }
      try {
        next = { value: answer?.(message.question as Question) ?? null };
      } catch (error) {
        if (!(error instanceof TemplateError)) ownError = error;
        next = failureOf(error);
      }
    }
  }

  async call<T, Question = never>(
    request: object,
    answer?: (question: Question) => Promise<unknown>,
    hear?: (notice: Notice) => void,
  ): Promise<T> {
    if (this.#gone) throw this.#death();
    const id = ++this.#lastId;
    const send = (message: object): unknown => this.#child.stdin?.write(`${JSON.stringify({ ...message, id })}\n`);
    return new Promise<T>((resolve, reject) => {
      const take = async (message: Message): Promise<void> => {
        for (const notice of message.notices ?? []) hear?.(notice);
        if ('value' in message) resolve(message.value as T);
        else if ('error' in message) reject(errorOf(message));
        else {
          try {
            send({ value: (await answer?.(message.question as Question)) ?? null });
          } catch (error) {
            // Ansible's code must not get the chance to catch an error of the harness.
            if (error instanceof RolecallError) reject(error);
            send(failureOf(error));
          }
        }
      };
      this.#waiting.set(id, { take, reject });
      send(request);
    }).finally(() => this.#waiting.delete(id));
  }

  async close(): Promise<void> {
    this.#child.kill('SIGKILL');
    await this.#ended;
    this.#pipe.close();
    await rm(this.#folder, { recursive: true, force: true });
  }

  #death(): EnvironmentError {
    let last = '';
    try {
      last = readFileSync(join(this.#folder, 'log'), 'utf8').trim().split('\n').at(-1) ?? '';
    } catch {
      // Closed already.
    }
    return new EnvironmentError(`The Python process that lends Ansible's plugins stopped${last ? `: ${last}` : '.'}`, {
      fix: `Check that ${join(this.install.binDir, 'ansible-playbook')} works, or run with --engine ansible.`,
    });
  }
}

function errorOf({ error, kind }: Failure): Error {
  if (kind === 'unsupported') return new UnsupportedError(error, { fix: 'Run with --engine ansible.' });
  return kind === 'undefined' ? new UndefinedError(error) : new TemplateError(error);
}

function failureOf(error: unknown): Failure {
  return { error: messageOf(error), kind: error instanceof UndefinedError ? 'undefined' : 'failed' };
}
