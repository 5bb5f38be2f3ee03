import {
  type Environment,
  type EnvironmentOptions,
  startEnvironment,
} from '../../src/host/docker/containers/environment.js';
import { connectDocker } from '../../src/host/docker/engine/connect.js';
import type { Host } from '../../src/host/host.js';
import type { ContainerExtras, Init } from '../../src/model/target.js';
import { DEBIAN_12 } from './images.js';

export interface TargetOptions extends Partial<Omit<EnvironmentOptions, 'containers'>> {
  name?: string;
  init?: Init;
  extras?: ContainerExtras;
}

export interface TestTarget extends AsyncDisposable {
  host: Host;
  environment: Environment;
}

/** One container, named `target` and with no network unless the options say otherwise. */
export async function startTarget(image = DEBIAN_12, options: TargetOptions = {}): Promise<TestTarget> {
  const { name = 'target', init = 'none', extras, ...rest } = options;
  const containers = [{ name, image, init, extras }];
  const environment = await startEnvironment(await connectDocker(), { network: 'none', ...rest, containers });
  const [machine] = environment.containers;
  if (!machine) throw new Error('The environment has no machine');
  return { host: machine.host, environment, [Symbol.asyncDispose]: () => environment.remove() };
}

/** The trimmed output of a shell script that must succeed. */
export async function shell(host: Host, script: string): Promise<string> {
  const { rc, stdout, stderr } = await host.run(['sh', '-c', script]);
  if (rc !== 0) throw new Error(`${script}\nended with ${rc}: ${stderr}`);
  return stdout.trim();
}
