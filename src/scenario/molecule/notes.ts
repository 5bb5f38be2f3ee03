import type { Location } from '../../model/errors.js';
import type { Warning } from '../../model/events.js';

/** What may surprise the user in a Molecule scenario. */
export class Notes {
  readonly list: Warning[] = [];

  add(location: Location, message: string): void {
    const isKnown = this.list.some((note) => note.message === message && note.location?.file === location.file);
    if (!isKnown) this.list.push({ message, location });
  }
}
