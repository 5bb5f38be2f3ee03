/** Files whose content is random, or holds times in a form of its own. They must be there, with the same mode and owner. */
export const RANDOM_CONTENT = [
  ...['/etc/ssh/ssh_host_*', '.ssh/id_*', 'ssl-cert-snakeoil.*', '/etc/ssl/certs/java/cacerts'],
  ...['/etc/chrony/chrony.keys', '/etc/aliases.db', '/etc/sasldb2', '/etc/postfix/**/*.db', '/etc/bind/rndc.key'],
  ...['/etc/mysql/debian.cnf', '*.pyc'],
  ...['.git/index', '.git/logs', '.git/FETCH_HEAD', '.gnupg', 'trustdb.gpg', '*.kbx', '*.kbx~'],
];
