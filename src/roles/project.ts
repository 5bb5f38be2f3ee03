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
  vaultPasswordFile?: string;
  /** Other paths by which an engine may reach a folder, each with the path that reports use. */
  links?: [link: string, folder: string][];
}
