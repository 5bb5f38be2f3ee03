import type { BackEnd } from './back-end.js';

const file = (name: string) => `/srv/repo/noarch/rolecall-${name}-1.noarch.rpm`;
const install = (names: string) => `dnf -qy install ${names}`;

const shared = {
  prepare: String.raw`
    printf '[hiding]\nname=Hiding\nbaseurl=file:///srv/extras\ngpgcheck=0\nenabled=0\nexclude=rolecall-bonus\n' >/etc/yum.repos.d/hiding.repo
    printf '[gone]\nname=Gone\nbaseurl=file:///missing\nenabled=0\nskip_if_unavailable=0\n' >/etc/yum.repos.d/gone.repo`,
  state:
    '/var/lib/rpm /usr/lib/sysimage/* /var/lib/dnf /var/cache/dnf /var/cache/libdnf5 /etc/dnf/dnf.conf /usr/bin/rolecall-* /etc/rolecall-*',
  show: "rpm -qa | sed 's/^gpg-pubkey.*/key/' | sort; grep -s rolecall /usr/lib/sysimage/libdnf5/packages.toml; ls /tmp/case/*",
  starts: {
    bare: 'true',
    old: install('rolecall-demo-1.0 rolecall-tool-1.0 rolecall-lib'),
    new: install('rolecall-demo rolecall-tool rolecall-app'),
    orphans: `${install('rolecall-app rolecall-demo-1.0')}; rpm -e rolecall-app`,
    'by-rpm': `rpm -i ${file('demo-1.0')} ${file('tool-2.0')} ${file('rival-1.0')}`,
    excluding: `${install('rolecall-demo-1.0 rolecall-app')}; echo 'exclude=rolecall-demo rolecall-tool' >>/etc/dnf/dnf.conf`,
  },
  states: [undefined, 'present', 'present', 'installed', 'latest', 'latest', 'latest', 'absent', 'absent', 'removed'],
  plainNames: ['demo', 'demo', 'tool', 'lib', 'app', 'extra'].map((name) => `rolecall-${name}`),
  otherNames: [
    ...['rival', 'broken', 'bonus', 'signed', 'virtual', 'missing'].map((name) => `rolecall-${name}`),
    ...['-1.0', '-2.0', '-3.0', '-1.0-1', '-2.0-1.noarch', '.noarch', '-1*', '-0:1.0'].map(
      (end) => `rolecall-demo${end}`,
    ),
    ...[' >= 2.0', ' < 2.0', ' = 1.0', ' > 2.0', '>=1.0', ' <= 1.0-1'].map((range) => `rolecall-demo${range}`),
    ...[
      'rolecall-tool-1.0',
      'rolecall-extra-1:3.0-1',
      'rolecall-extra-3.0',
      'rolecall-[lt]*',
      'rolecall-dem?',
      'missing*',
    ],
    ...[
      '/usr/bin/rolecall-demo',
      '/usr/bin/rolecall-lib',
      '/usr/bin/missing',
      'Rolecall-Lib',
      'rolecall-lib rolecall-demo',
    ],
    ...[file('demo-1.0'), file('demo-2.0'), file('app-1.10'), '/missing.rpm'],
    '/srv/signed/noarch/rolecall-signed-1.0-1.noarch.rpm',
  ],
  withoutName: [
    ...[
      { name: '*', state: 'latest' },
      { name: '*', state: 'latest' },
      { name: ['*'], state: 'latest' },
    ],
    ...[{ name: [] }, { name: '' }, { autoremove: true }, { autoremove: true }, { update_cache: true }, {}],
    ...['installed', 'updates', 'repos', 'rolecall-demo', 'rolecall-t*', 'missing'].map((list) => ({ list })),
  ],
  values: {
    allow_downgrade: [true],
    allowerasing: [true],
    autoremove: [true],
    best: [true, false],
    nobest: [true, false],
    bugfix: [true],
    security: [true],
    cacheonly: [true],
    disable_excludes: ['all', 'main', 'hiding'],
    disable_gpg_check: [true],
    disablerepo: ['local', '*', 'missing', 'extras,signed'],
    enablerepo: ['extras', 'extras', 'signed', 'hiding', 'gone', 'missing', 'ext*,local'],
    exclude: ['rolecall-demo', 'rolecall-lib', 'rolecall-t*,rolecall-extra', ['rolecall-demo-2.0']],
    download_only: [true],
    download_dir: ['/tmp/case/downloads'],
    install_repoquery: [false],
    install_weak_deps: [false],
    lock_timeout: [5],
    releasever: ['8'],
    skip_broken: [true],
    sslverify: [false],
    update_cache: [true],
    update_only: [true],
    validate_certs: [false],
  },
} satisfies Partial<BackEnd>;

export const DNF_4: BackEnd = { ...shared, images: ['rpm-repositories'], modules: ['dnf', 'dnf', 'yum', 'package'] };

export const DNF_5: BackEnd = {
  ...shared,
  images: ['fedora'],
  modules: ['dnf', 'dnf', 'dnf5', 'yum', 'package'],
  values: { ...shared.values, auto_install_module_deps: [false] },
};
