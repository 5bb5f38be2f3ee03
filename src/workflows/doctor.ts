import { findAnsible } from '../executor/ansible/install.js';
import { nearestFollowed } from '../executor/ansible/versions.js';
import { listContainers } from '../host/docker/containers/leftovers.js';
import { connectDocker, type Docker } from '../host/docker/engine/connect.js';
import { type EngineFacts, engineFacts } from '../host/docker/engine/facts.js';
import { familyImageName, inspectImage } from '../host/docker/images/index.js';
import { packageFile } from '../local/package-files.js';
import { DEFAULT_FOLLOWS, followsFor } from '../model/follows.js';
import { FAMILIES } from '../model/target.js';
import { counted } from '../report/text.js';
import { listCheckpointImages } from '../runner/checkpoints/store.js';
import { describeError } from '../runner/describe-error.js';

/** A `problem` stops every run; a `note` only some. */
export interface Finding {
  topic: string;
  state: 'ok' | 'note' | 'problem';
  text: string;
  fix?: string | undefined;
}

function engineFinding({ product, version, endpoint, osType, rootless }: EngineFacts): Finding {
  const text = `${product} ${version}${rootless ? ', rootless,' : ''} at ${endpoint}`;
  if (osType === 'linux') return { topic: 'engine', state: 'ok', text };
  return {
    topic: 'engine',
    state: 'problem',
    text: `${text} runs ${osType} containers`,
    fix: 'Switch it to Linux containers.',
  };
}

function cgroupFinding({ cgroupVersion, rootless, appArmor }: EngineFacts): Finding {
  const text = `version ${cgroupVersion}${appArmor ? ', with AppArmor' : ''}`;
  if (cgroupVersion === 2 || !rootless) return { topic: 'cgroups', state: 'ok', text };
  return {
    topic: 'cgroups',
    state: 'note',
    text: `${text}, on which a rootless engine cannot boot systemd`,
    fix: 'For init: systemd, boot the host with systemd.unified_cgroup_hierarchy=1.',
  };
}

const appArmorFinding = (): Finding => ({
  topic: 'apparmor',
  state: 'note',
  text: "unless Rolecall's profile is loaded, the host's profiles confine a machine's programs, such as chronyd",
  fix: `On the engine's host: sudo apparmor_parser --replace ${packageFile('images/rolecall-machine.apparmor')}`,
});

function networkFinding({ defaultBridge }: EngineFacts): Finding {
  if (defaultBridge) return { topic: 'network', state: 'ok', text: 'the engine has its default bridge' };
  return {
    topic: 'network',
    state: 'note',
    text: 'the engine has no default bridge, so targets may have no way out',
    fix: 'For roles that download, add --network host, or answer their requests under http: in the scenario.',
  };
}

async function imageFinding(docker: Docker): Promise<Finding> {
  const present = await Promise.all(FAMILIES.map((family) => inspectImage(docker, familyImageName(family))));
  const missing = FAMILIES.filter((_, index) => !present[index]);
  if (missing.length === 0) return { topic: 'images', state: 'ok', text: `${FAMILIES.join(', ')} are built` };
  return {
    topic: 'images',
    state: 'note',
    text: `not built yet: ${missing.join(', ')}`,
    fix: 'Each is built on first use, which needs a registry. Without one, name an image of your own with --image.',
  };
}

async function leftoverFinding(docker: Docker): Promise<Finding> {
  const [containers, images] = await Promise.all([listContainers(docker), listCheckpointImages(docker)]);
  const idle = containers.filter(({ standing }) => standing !== 'live').length;
  const text = `${counted(idle, 'container')} kept or left behind, ${counted(images.length, 'checkpoint image')}`;
  return idle === 0
    ? { topic: 'leftovers', state: 'ok', text }
    : { topic: 'leftovers', state: 'note', text, fix: 'rolecall prune' };
}

async function engineFindings(): Promise<Finding[]> {
  const docker = await connectDocker();
  const facts = await engineFacts(docker);
  return [
    engineFinding(facts),
    cgroupFinding(facts),
    ...(facts.appArmor ? [appArmorFinding()] : []),
    networkFinding(facts),
    await imageFinding(docker),
    await leftoverFinding(docker),
  ];
}

async function ansibleFindings(): Promise<Finding[]> {
  const install = await findAnsible();
  const fix = `Add --ansible ${DEFAULT_FOLLOWS.version}, which installs it into Rolecall's cache when a role needs it.`;
  if (!install)
    return [{ topic: 'ansible', state: 'note', text: 'none; only borrowed modules and --engine ansible need it', fix }];
  const text = `ansible-core ${install.version} in ${install.binDir}`;
  if (followsFor(install.version)) return [{ topic: 'ansible', state: 'ok', text }];
  return [
    {
      topic: 'ansible',
      state: 'note',
      text: `${text}, which the embedded executor does not follow, so every job runs on real Ansible`,
      fix: `For speed, add --ansible ${nearestFollowed(install.version)}.`,
    },
  ];
}

export async function diagnose(): Promise<Finding[]> {
  const failed =
    (topic: string) =>
    (error: unknown): Finding[] => {
      const { message, fix } = describeError(error);
      return [{ topic, state: 'problem', text: message, fix }];
    };
  return (
    await Promise.all([engineFindings().catch(failed('engine')), ansibleFindings().catch(failed('ansible'))])
  ).flat();
}
