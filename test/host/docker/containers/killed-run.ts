// Starts containers with the labels given as JSON, and dies without a chance to remove them.

import { startEnvironment } from '../../../../src/host/docker/containers/environment.js';
import { connectDocker } from '../../../../src/host/docker/engine/connect.js';
import { DEBIAN_12 } from '../../../support/images.js';

const docker = await connectDocker();
const shared = { network: 'none', labels: JSON.parse(process.argv[2]) } as const;
const machine = (name, init) => ({ name, image: DEBIAN_12, init });
await Promise.all([
  startEnvironment(docker, { ...shared, containers: [machine('plain', 'none'), machine('booted', 'systemd')] }),
  startEnvironment(docker, { ...shared, containers: [machine('kept', 'none')], keep: true }),
]);
process.kill(process.pid, 'SIGKILL');
