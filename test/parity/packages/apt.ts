import type { BackEnd } from './back-end.js';

const file = (name: string) => `/srv/repo/rolecall-${name}-1_all.deb`;
const install = (names: string) => `apt-get install -qq --install-recommends ${names}`;

export const APT: BackEnd = {
  images: ['debian12', 'ubuntu'],
  // Only the test packages stay in the repository, and one of them moves to a second release.
  prepare: String.raw`
    small() {
      mkdir -p /tmp/small/DEBIAN $1
      printf 'Package: rolecall-%s\nVersion: %s\nArchitecture: all\nMaintainer: a <a@example.test>\nDescription: Test\n%s\n' $2 $3 "$4" >/tmp/small/DEBIAN/control
      dpkg-deb -b /tmp/small $1
    }
    find /srv/repo -name '*.deb' ! -name 'rolecall-*' -delete
    small /srv/repo rival 1.0-1 'Conflicts: rolecall-lib'
    small /srv/repo broken 1.0-1 'Depends: nothing-has-this'
    small /srv/repo tool 1.0-1 'Provides: rolecall-shared'
    small /srv/repo other 1.0-1 'Provides: rolecall-shared'
    small /srv/backports tool 2.0-1 'Depends: rolecall-lib'
    for suite in repo backports; do
      cd /srv/$suite; apt-ftparchive packages . >Packages
      apt-ftparchive -o APT::FTPArchive::Release::Suite=$suite release . >/tmp/Release; mv /tmp/Release .
    done
    sed -i '1i NotAutomatic: yes' /srv/backports/Release
    echo 'deb [trusted=yes] file:/srv/backports ./' >>/etc/apt/sources.list
    apt-get update -qq; apt-mark manual $(apt-mark showauto) dpkg; touch -d 2020-01-01 /var/lib/apt/lists`,
  state:
    '/var/lib/dpkg/status /var/lib/dpkg/info/rolecall-* /var/lib/apt /etc/apt/preferences.d /usr/bin/rolecall-* /etc/rolecall-*',
  show: String.raw`dpkg-query -Wf '${'$'}{db:Status-Abbrev} ${'$'}{Package} ${'$'}{Version}\n' 'rolecall-*' | grep -v ^un; grep -B2 'Installed: 1' /var/lib/apt/extended_states | grep rolecall`,
  starts: {
    bare: 'true',
    old: install('rolecall-demo=1.0-1 rolecall-tool rolecall-lib'),
    new: install('rolecall-demo rolecall-tool=2.0-1 rolecall-app'),
    orphans: `${install('rolecall-app rolecall-demo')}; dpkg -r rolecall-app rolecall-demo`,
    held: `${install('rolecall-demo=1.0-1 rolecall-rival')}; apt-mark hold rolecall-demo`,
    pinned: String.raw`printf 'Package: rolecall-demo\nPin: version 1.*\nPin-Priority: 900\n\nPackage: rolecall-extra\nPin: version *\nPin-Priority: -1\n' >/etc/apt/preferences.d/pins`,
    unpacked: `dpkg --unpack ${file('app_1.10')}; dpkg -i ${file('demo_1.0')}`,
  },
  modules: ['apt', 'apt', 'apt', 'package'],
  states: [
    undefined,
    'present',
    'present',
    'present',
    'latest',
    'latest',
    'latest',
    'absent',
    'absent',
    'absent',
    'fixed',
    'build-dep',
  ],
  plainNames: ['demo', 'demo', 'tool', 'lib', 'app', 'extra'].map((name) => `rolecall-${name}`),
  otherNames: [
    ...['rival', 'broken', 'virtual', 'shared', 'missing'].map((name) => `rolecall-${name}`),
    ...['=1.0-1', '=2.0-1', '=3.0', '=1.*', '=*', '=1.0', '>=1.0', '>=1.5', '>=3.0', '<=1.0-1', ':all'].map(
      (end) => `rolecall-demo${end}`,
    ),
    ...[
      'rolecall-tool=2.0-1',
      'rolecall-tool>=2',
      'rolecall-tool/backports',
      'rolecall-extra=1:3.0-1',
      'rolecall-extra=3.0-1',
    ],
    ...['rolecall-[lt]*', 'rolecall-dem?', 'rolecall-dem*=1.0-1', 'rolecall-v*', 'missing*', 'rolecall-virtual=1.0'],
    ...['nothing-has-this', 'Rolecall-Lib', 'rolecall-lib rolecall-demo', ' rolecall-lib', file('lib_1.0')],
  ],
  withoutName: [
    ...[{ name: '*', state: 'latest' }, { name: [] }, { name: '' }, { autoremove: true }, { update_cache: true }, {}],
    ...['dist', 'full', 'safe', 'yes', 'no'].map((upgrade) => ({ upgrade })),
    ...[file('demo_1.0'), file('demo_2.0'), file('app_1.10'), '/missing.deb'].map((deb) => ({ deb })),
    ...['rival', 'broken'].map((name) => ({ deb: file(`${name}_1.0`) })),
  ],
  values: {
    allow_change_held_packages: [true],
    allow_downgrade: [true],
    allow_unauthenticated: [true],
    auto_install_module_deps: [false],
    autoclean: [true],
    autoremove: [true],
    cache_valid_time: [3600, 999999999],
    clean: [true],
    default_release: ['backports', 'backports', 'repo', 'missing'],
    dpkg_options: ['force-confnew', 'nonsense'],
    fail_on_autoremove: [true],
    force: [true],
    force_apt_get: [true],
    install_recommends: [true, false],
    lock_timeout: [5],
    only_upgrade: [true],
    policy_rc_d: [101],
    purge: [true],
    update_cache: [true, true, false],
    update_cache_retries: [1, 0],
    update_cache_retry_max_delay: [1],
  },
};
