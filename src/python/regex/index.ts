export { RegexError } from './errors.js';
export { fnmatch } from './fnmatch.js';
export type { RegexMatch } from './match.js';
export { compileRegex, escapeRegex, type Regex, type RegexOptions, type Replacement } from './regex.js';
