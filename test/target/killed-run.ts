// Starts containers with the labels given as JSON, and dies without a chance to remove them.
import { connectDocker } from '../../src/target/docker/connect.js';
import { startEnvironment } from '../../src/target/environment.js';
import { DEBIAN_12 } from '../support/images.js';

const docker = await connectDocker();
const shared = { network: 'none', labels: JSON.parse(process.argv[2]) } as const;
const machine = (name, init) => ({ name, image: DEBIAN_12, init });
await Promise.all([
  startEnvironment(docker, { ...shared, machines: [machine('plain', 'none'), machine('booted', 'systemd')] }),
  startEnvironment(docker, { ...shared, machines: [machine('kept', 'none')], keep: true }),
]);
process.kill(process.pid, 'SIGKILL');
