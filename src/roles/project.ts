import type { Location } from '../model/errors.js';

/** Where roles, collections and plugins are found, and the controller's surroundings. */
export interface Project {
  rolesPath: string[];
  collectionsPath: string[];
  libraryPath: string[];
  filterPluginsPath: string[];
  /** The controller's working folder. */
  cwd: string;
  /** Added to the controller's environment. */
  env: Record<string, string>;
  /** The user's `ansible.cfg`. */
  configFile?: string;
  /** Where a scenario sets each `section.key` of `configFile`, and each variable of `env`. */
  settingLocations?: Record<string, Location>;
  /** As `ansible-playbook --user`. */
  remoteUser?: string | undefined;
  vaultPasswordFile?: string;
  /** Other paths by which an engine may reach a folder, each with the path that reports use. */
  links?: [link: string, folder: string][];
}
