import { didYouMean, type Location } from '../../model/errors.js';
import type { Warning } from '../../model/events.js';
import type { Cursor } from '../../yaml/schema/cursor.js';

/** What a Molecule scenario asks for and does not get. */
export class Notes {
  readonly list: Warning[] = [];

  add(location: Location, message: string): void {
    this.list.push({ message, location });
  }

  notHonoured(at: Cursor, path: string, reason?: string): void {
    this.add(at.keyLocation, `Molecule's "${path}" is not honoured${reason ? `: ${reason}` : '.'}`);
  }

  /** Names each key of a section that is not among `honoured`. */
  others(section: Cursor, path: string, honoured: string[], reasons: Record<string, string> = {}): void {
    if (section.given && !section.isMapping)
      throw section.error(`"${path || 'molecule.yml'}" must be a mapping.`, 'Write it as keys with values.');
    for (const [key, at] of section.entries()) {
      if (honoured.includes(key) || !at.given || key.startsWith('x-')) continue;
      const reason = key === 'lint' ? '"rolecall preflight" runs the linters.' : reasons[key];
      this.notHonoured(at, path ? `${path}.${key}` : key, reason ?? didYouMean(key, honoured)?.replace('Did', 'did'));
    }
  }
}
