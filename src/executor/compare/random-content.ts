import { globsPattern } from '../../host/state/disk/globs.js';

/** Files whose content is random, or holds times in a form of its own. They must be there, with the same mode and owner. */
const RANDOM_CONTENT = [
  ...['/etc/hostname', '/etc/resolv.conf', '/etc/machine-id', '/var/lib/dbus/machine-id'],
  ...[
    '/etc/ssh/ssh_host_*',
    '.ssh/id_*',
    'ssl-cert-snakeoil.*',
    '/etc/ssl/certs/java/cacerts',
    '/etc/chrony/chrony.keys',
  ],
  ...[
    '/etc/aliases.db',
    '/etc/sasldb2',
    '/etc/postfix/**/*.db',
    '/etc/bind/rndc.key',
    '/etc/mysql/debian.cnf',
    '*.pyc',
    '*.pid',
  ],
  ...['.git/index', '.git/logs', '.git/FETCH_HEAD', '.gnupg', 'trustdb.gpg', '*.kbx', '*.kbx~'],
];

const PATTERN = new RegExp(globsPattern(RANDOM_CONTENT));

export function hasRandomContent(path: string): boolean {
  return PATTERN.test(path);
}
