export const FAMILIES = ['ubuntu', 'fedora', 'rocky', 'debian'] as const;
export type Family = (typeof FAMILIES)[number];

/** A family's image is built from `images/`. Any other is used as it is, unless `addPython` asks for a layer on top. */
export type ImageSpec = { family: Family; version?: string } | { image: string; addPython?: boolean };

export type Init = 'none' | 'systemd';

export const NETWORK_MODES = ['bridge', 'none', 'host'] as const;
export type NetworkMode = (typeof NETWORK_MODES)[number];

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
