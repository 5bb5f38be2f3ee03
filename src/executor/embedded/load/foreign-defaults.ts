import type { Location } from '../../../model/errors.js';
import { builtinName } from '../../../roles/tasks/module-names.js';
import { locationOf } from '../../../yaml/locations.js';
import type { Loader } from './loader.js';
import type { Context } from './model.js';

/** The names in `module_defaults` that are neither builtin nor in a `library/` folder. */
export function foreignDefaults(loader: Loader, context: Context): { name: string; location: Location | undefined }[] {
  return context.moduleDefaults.flatMap((defaults) =>
    Array.from(defaults.keys(), String)
      .filter((name) => !builtinName(name) && !loader.hasOwnModule(name))
      .map((name) => ({ name, location: locationOf(defaults, name) })),
  );
}
