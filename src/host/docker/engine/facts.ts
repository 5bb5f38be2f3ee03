import type { Docker } from './docker.js';

export interface EngineFacts {
  product: Docker['product']['name'];
  version: string;
  apiVersion: string;
  endpoint: string;
  /** What named the endpoint. Undefined when it is a socket in a usual place. */
  source: string | undefined;
  operatingSystem: string;
  /** Rolecall needs `linux`. */
  osType: string;
  architecture: string;
  cpus: number;
  memoryBytes: number;
  cgroupVersion: 1 | 2;
  rootless: boolean;
  appArmor: boolean;
  /** Without one, `network: bridge` makes a network for each job, which may have no way out. */
  defaultBridge: boolean;
}

interface EngineInfo {
  OperatingSystem: string;
  OSType: string;
  Architecture: string;
  NCPU: number;
  MemTotal: number;
  CgroupVersion?: string;
  SecurityOptions?: string[] | null;
}

export async function hasDefaultBridge(docker: Docker): Promise<boolean> {
  if (docker.product.name === 'Podman') return true;
  const networks = await docker.call((client) => client.listNetworks({ filters: { type: ['builtin'] } }));
  return networks.some(({ Name }) => Name === 'bridge');
}

const cgroupVersionIn = ({ CgroupVersion }: EngineInfo): 1 | 2 => (CgroupVersion === '2' ? 2 : 1);

/** Asked once for each connection. */
export async function cgroupVersionOf(docker: Docker): Promise<1 | 2> {
  const key = 'cgroup version';
  if (!docker.memory.has(key))
    docker.memory.set(key, cgroupVersionIn(await docker.call<EngineInfo>((client) => client.info())));
  return docker.memory.get(key) as 1 | 2;
}

export async function engineFacts(docker: Docker): Promise<EngineFacts> {
  const [info, defaultBridge] = await Promise.all([
    docker.call<EngineInfo>((client) => client.info()),
    hasDefaultBridge(docker),
  ]);
  const secures = (name: string): boolean =>
    (info.SecurityOptions ?? []).some((option) => option.includes(`name=${name}`));
  return {
    product: docker.product.name,
    version: docker.product.version,
    apiVersion: docker.product.apiVersion,
    endpoint: docker.endpoint.url,
    source: docker.endpoint.source,
    operatingSystem: info.OperatingSystem,
    osType: info.OSType,
    architecture: info.Architecture,
    cpus: info.NCPU,
    memoryBytes: info.MemTotal,
    cgroupVersion: cgroupVersionIn(info),
    rootless: secures('rootless'),
    appArmor: secures('apparmor'),
    defaultBridge,
  };
}
