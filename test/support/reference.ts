import { packageFile } from '../../src/local/package-files.js';

/** Holds the reference ansible-core, which scripts/setup.sh installs. */
export const REFERENCE_BIN = packageFile('.venv', 'bin');
