export { RegexError } from './errors.js';
export { fnmatch } from './fnmatch.js';

export { compileRegex, escapeRegex, type Regex } from './regex.js';
