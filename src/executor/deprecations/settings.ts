import { DEPRECATED_SETTINGS, type Deprecation, isDeprecatedIn, rowOf } from '../../model/deprecations.js';
import type { Project } from '../../roles/project.js';
import { givenSettingsOf } from '../../roles/settings/configuration.js';
import { ofKind } from './describe.js';

/** The settings of the user's `ansible.cfg` and environment that a version has deprecated. */
export function deprecatedSettings(project: Project, version: string): Deprecation[] {
  const given = givenSettingsOf(project);
  return Object.values(DEPRECATED_SETTINGS).flatMap(({ key, variable, kind = 'setting', ...own }) => {
    const row = { ...rowOf(kind), ...own };
    const found = isDeprecatedIn(version, row) && given.find([key, variable].filter((name) => name !== undefined));
    if (!found) return [];
    const location = found.location && { file: found.location.file, line: found.location.line };
    return [{ ...ofKind(kind, found.name), removedIn: row.removedIn, location, owner: 'scenario' }];
  });
}
