// Bundles the command and the library into dist/. Late imports stay separate files, so `--help` loads little.
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const outdir = process.argv[2] ?? 'dist';
const entries = { cli: 'src/cli/main.ts', index: 'src/index.ts', vitest: 'src/vitest.ts' };

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
});
chmodSync(`${outdir}/cli.js`, 0o755);
