import type { Scope } from '../../../jinja/plugin.js';
import { mapScope } from '../../../jinja/templar.js';
import type { Follows } from '../../../model/follows.js';
import type { RawDict } from '../../../python/values.js';
import type { Project } from '../../../roles/project.js';
import type { Inventory } from '../../executor.js';
import { emptyContext, emptyPlay } from '../load/context.js';
import { Loader } from '../load/loader.js';
import { type HostLayers, variableScope } from '../load/precedence.js';
import { placeRole } from '../load/role-placement.js';
import { useRole } from '../load/role-use.js';
import type { RunHost } from './host.js';
import { RunInventory } from './inventory.js';

export interface FinishedPlay {
  project: Project;
  inventory: Inventory;
  extraVars: RawDict;
  follows?: Follows | undefined;
  playDir: string;
  playVars: RawDict;
  /** The folder of the role that it applied. */
  role: string | undefined;
}

/** The variables that one more task at the end of the role would see on a host. */
export function scopeAfterRole(play: FinishedPlay, hostName: string, learnt: Omit<HostLayers, 'inventory'>): Scope {
  const { project, extraVars, follows, playDir, role } = play;
  const loader = new Loader({ project, extraVars, follows, warn: () => {} });
  const context = emptyContext({ ...emptyPlay(playDir), vars: play.playVars });
  if (role !== undefined) context.role = placeRole(useRole(loader, context, { name: role, location: undefined }), []);
  const inventory = new RunInventory(play.inventory, loader);
  const host = inventory.find(hostName) as RunHost;
  const magic: RawDict = new Map();
  magic
    .set('inventory_hostname', hostName)
    .set('group_names', inventory.groupNames(host))
    .set('groups', inventory.members);
  return variableScope(loader, context, {
    host: { ...learnt, inventory: inventory.variables(host, playDir) },
    magic: mapScope(magic),
    location: undefined,
  });
}
