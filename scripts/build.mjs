// Bundles the command and the library into dist/. Late imports stay separate files, so `--help` loads little.
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const outdir = process.argv[2] ?? 'dist';

// Every run loads these, and as hundreds of separate files they would take longer than the rest of start-up.
const BUNDLED = ['zod', 'yaml', 'commander', 'diff', 'picocolors', 'fastest-levenshtein'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', vitest: 'src/vitest.ts' },
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['vitest', ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
  // Bundled CommonJS needs `require` for Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});
chmodSync(`${outdir}/cli.js`, 0o755);
