// Loaded into a timed Rolecall. As that exits, it writes its process id and its peak resident memory in bytes.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');

process.on('exit', () => {
  // On Linux, maxRSS starts from the size of the parent process.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const kibibytes = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  writeFileSync(process.env.BENCH_PEAK_FILE, `${process.pid} ${kibibytes * 1024}`);
});
