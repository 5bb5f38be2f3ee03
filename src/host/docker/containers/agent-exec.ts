import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import type { ContainerInspectInfo } from 'dockerode';
import { EnvironmentError } from '../../../model/errors.js';
import { agentArguments, inTargetPython, NO_PYTHON_MARK } from '../../agent/bootstrap.js';
import type { Launcher, Loss } from '../../agent/transport.js';
import { RebootError } from '../../host.js';
import { demultiplexer } from '../engine/demultiplex.js';
import { type Docker, EngineRefusal, isNotFound } from '../engine/docker.js';
import { engineTimeoutSeconds } from '../engine/timeout.js';
import { inMachine, NO_MACHINE_MARK, NoMachineError, REBOOTING_MARK } from '../machine/commands.js';
import type { ContainerSpec } from './settings.js';
import { dropsAdmin, NO_SYSTEMD_MARK, withoutAdmin } from './systemd.js';

const KILLED = 137;
const TERMINATED = 143;
const REBOOT_NEEDS_MACHINE = 'If the role reboots the host, set `machine: true`. A plain container cannot reboot.';

export function noPython({ image }: ContainerSpec): EnvironmentError {
  return new EnvironmentError(
    `The image ${image} lacks Python 3.6 or later, or /bin/sh, which Ansible's modules need.`,
    {
      fix: 'Use an image that has python3, or a family such as `debian`.',
    },
  );
}

function removedFromOutside({ name }: ContainerSpec): EnvironmentError {
  return new EnvironmentError(`The container of ${name} was removed from outside.`);
}

function withOutput(sentence: string, output: string): string {
  return output ? `${sentence} Its last output:\n${output}` : sentence;
}

/** Finds out why an agent is gone. The engine is asked briefly, since it may be the one that has failed. */
class Inquest {
  readonly #options = { timeoutSeconds: Math.min(engineTimeoutSeconds(), 5) };

  constructor(
    private readonly docker: Docker,
    private readonly container: string,
    private readonly spec: ContainerSpec,
  ) {}

  async explain(exec: string | undefined, { started, output, fault }: Loss): Promise<Error> {
    const { name } = this.spec;
    if (output.includes(NO_PYTHON_MARK)) return noPython(this.spec);
    if (output.includes(REBOOTING_MARK)) return new RebootError(name);
    // A container's processes end a moment before the engine calls it stopped.
    let state = await this.#state();
    for (let tries = 0; state.Running && !fault && tries < 10; tries += 1) {
      await sleep(100);
      state = await this.#state();
    }
    if (state.Status === 'removing') return removedFromOutside(this.spec);
    if (!state.Running) return this.#stopped(state);
    if (state.Paused) return new EnvironmentError(`The container of ${name} was paused.`);
    if (fault) return new EnvironmentError(withOutput(`Rolecall's agent on ${name} ${fault}.`, output));
    const info = exec ? await this.docker.call((client) => client.getExec(exec).inspect(), this.#options) : undefined;
    if (info?.Running) return this.docker.unreachable(`it dropped the connection to ${name}`);
    if (state.OOMKilled) return this.#outOfMemory();
    const how =
      info?.ExitCode === KILLED ? 'was killed, by a task or for lack of memory' : started ? 'ended' : 'did not start';
    return new EnvironmentError(
      withOutput(`Rolecall's agent on ${name} ${how} (exit code ${info?.ExitCode}).`, output),
      info?.ExitCode === TERMINATED ? this.#rebootAdvice() : {},
    );
  }

  async #state(): Promise<ContainerInspectInfo['State']> {
    return (await this.docker.call((client) => client.getContainer(this.container).inspect(), this.#options)).State;
  }

  #rebootAdvice(): { fix?: string } {
    return this.spec.init === 'systemd' && !this.spec.machine ? { fix: REBOOT_NEEDS_MACHINE } : {};
  }

  #outOfMemory(): Error {
    return new EnvironmentError(`The container of ${this.spec.name} ran out of memory.`, {
      fix: 'Give the container engine more memory, or lower --jobs.',
    });
  }

  async #stopped({ OOMKilled, ExitCode }: ContainerInspectInfo['State']): Promise<Error> {
    if (OOMKilled) return this.#outOfMemory();
    const { name, image, init } = this.spec;
    const query = { stdout: true, stderr: true, tail: 10 };
    const log = await this.docker
      .call((client) => client.getContainer(this.container).logs(query), this.#options)
      // dockerode parses a log that happens to be JSON.
      .then(
        (body) => (Buffer.isBuffer(body) ? String(body) : JSON.stringify(body)),
        () => '',
      );
    if (log.includes(NO_SYSTEMD_MARK)) {
      return new EnvironmentError(`The image ${image} has no systemd, which \`init: systemd\` needs.`, {
        fix: 'Use an image that has it, or a family such as `debian`.',
      });
    }
    if (log.includes(NO_PYTHON_MARK)) return noPython(this.spec);
    const hindrance = log.split(NO_MACHINE_MARK)[1]?.trim();
    if (hindrance) {
      return new NoMachineError(`No machine can be made of ${name}: ${hindrance}.`, {
        fix: 'A machine needs an engine that allows user namespaces, and a whole Python. For a plain container, set `machine: false` or add --no-machine.',
      });
    }
    // Without a terminal, each line comes behind the engine's header.
    const lines = init === 'systemd' ? log : log.replace(/.\0\0\0\0\0../gs, '');
    const output = stripVTControlCharacters(lines).replaceAll('\r', '').trim().slice(-2000);
    return new EnvironmentError(
      withOutput(`The container of ${name} stopped with exit code ${ExitCode}.`, output),
      this.#rebootAdvice(),
    );
  }
}

/** Runs the agent as one long exec in a container, as root whatever the image's user. */
export function execLauncher(
  docker: Docker,
  container: string,
  spec: ContainerSpec,
  { stopSignal, signal }: { stopSignal: number; signal: AbortSignal | undefined },
): Launcher {
  let exec: string | undefined;
  const explain = (loss: Loss): Promise<Error> =>
    new Inquest(docker, container, spec)
      .explain(exec, loss)
      .catch((error: Error) => (isNotFound(error) ? removedFromOutside(spec) : error));
  return {
    explain,
    async open(listener) {
      try {
        const command = inTargetPython(agentArguments(stopSignal));
        const plain = dropsAdmin(spec.init, spec.extras) ? withoutAdmin(command) : command;
        const Cmd = spec.machine ? inMachine(command) : plain;
        const body = { Cmd, User: '0', AttachStdin: true, AttachStdout: true, AttachStderr: true };
        exec = (await docker.call((client) => client.getContainer(container).exec(body), { signal })).id;
        const socket = await docker.startExec(exec, false, { signal });
        socket.on(
          'data',
          demultiplexer(listener.stdout, (data) => listener.stderr(data.toString())),
        );
        for (const event of ['end', 'close', 'error']) socket.on(event, listener.closed);
        const write = (data: Uint8Array): void => {
          // Requests that are made together go as one piece, which wakes each process on the way only once.
          socket.cork();
          socket.write(data);
          process.nextTick(() => socket.uncork());
        };
        return { write, end: () => socket.end(), destroy: () => socket.destroy() };
      } catch (error) {
        throw error instanceof EngineRefusal ? await explain({ started: false, output: error.reason }) : error;
      }
    },
  };
}
