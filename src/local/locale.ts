/** A UTF-8 locale that this machine has. macOS 14 and earlier lack C.UTF-8. */
export function utf8Locale(): string {
  return process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
}
