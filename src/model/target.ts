export const FAMILIES = ['ubuntu', 'fedora', 'rocky', 'debian'] as const;
export type Family = (typeof FAMILIES)[number];

/** A family's image is built from `images/`. Any other is used as it is, unless `addPython` asks for a layer on top. */
export type ImageSpec = { family: Family; version?: string } | NamedImage;

export interface NamedImage {
  image: string;
  addPython?: boolean;
  /** Pulls it even when the engine has one of that name. */
  pull?: boolean;
  /** It must be for this one, such as `arm64`. */
  architecture?: string;
  build?: ImageBuild;
}

/** A Molecule platform's Dockerfile, which usually starts from its `image`. */
export interface ImageBuild {
  file: string;
  render(): string;
  /** The folder that it may copy from. */
  context: string;
  arguments: Record<string, string>;
  network?: NetworkMode;
}

export type Init = 'none' | 'systemd';

export const NETWORK_MODES = ['bridge', 'none', 'host'] as const;
export type NetworkMode = (typeof NETWORK_MODES)[number];

export interface AddressPool {
  subnet: string;
  gateway?: string;
  range?: string;
  reserved: Record<string, string>;
}

/** A network that lives for one job. */
export interface NamedNetwork {
  name: string;
  internal: boolean;
  ipv6: boolean;
  pools: AddressPool[];
}

export interface NetworkLink {
  /** Default: the job's own. */
  network?: NamedNetwork;
  aliases: string[];
  ipv4?: string;
  ipv6?: string;
}

export interface Port {
  /** `80/tcp` */
  port: string;
  /** On the engine's host. Where either is empty, the engine chooses. */
  published?: { address: string; port: string };
}

export interface Ulimit {
  name: string;
  soft: number;
  hard: number;
}

/** It lives for one job. Hosts share one that has the same `name`, or is a copy of the same path. */
export interface Volume {
  target: string;
  readOnly: boolean;
  name?: string;
  copyOf?: string;
}

/** A service on the job's network, which is in no inventory. */
export interface Sidecar {
  name: string;
  image: string;
  env: Record<string, string>;
  command?: string[];
  files: { source: string; target: string }[];
  /** It is ready once its output has `log`, `command` succeeds in it, or it is `healthy`. */
  wait: { log?: string; command?: string; healthy?: boolean; timeoutMs: number };
  /** The role changes nothing in it. */
  stateless?: boolean;
}

/** What a Molecule platform may ask of its container, beyond an image. */
export interface ContainerExtras {
  command?: string[];
  env?: Record<string, string>;
  tmpfs?: string[];
  capabilities?: string[];
  binds?: string[];
  privileged?: boolean;
  /** It asked for privileges and was not granted them, so a machine stands in. */
  wantsMachine?: boolean;
  hostname?: string;
  /** In place of the image's `USER`. */
  user?: string;
  volumes?: Volume[];
  /** Default: the job's own network alone. Empty for a container that is on no network. */
  links?: NetworkLink[];
  ports?: Port[];
  hostsEntries?: Record<string, string>;
  nameservers?: string[];
  ulimits?: Ulimit[];
  sysctls?: Record<string, string>;
  shmBytes?: number;
  memoryBytes?: number;
  memoryAndSwapBytes?: number;
  cpus?: number;
}

export interface HttpAnswer {
  /** Without a query, it answers any query. */
  url: string;
  /** Default: any. */
  method?: string;
  status: number;
  headers: Record<string, string>;
  body: Uint8Array | { file: string };
}
