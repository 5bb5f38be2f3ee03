- name: apt installs a package with what it recommends
  fresh: true
  runs: [check, apply, apply]
  tasks:
    - apt: { name: rolecall-app, state: present }
- name: apt installs a list without recommendations
  image: debian13
  fresh: true
  runs: [check, apply, apply]
  tasks:
    - apt: { pkg: [rolecall-app, rolecall-demo], install_recommends: false, allow_unauthenticated: true, force_apt_get: true }
- name: apt follows version pins
  fresh: true
  tasks:
    - apt: { name: rolecall-demo=1.0-1 }
    - apt: { name: rolecall-demo=1.* }
    - apt: { name: rolecall-demo>=1.0 }
    - apt: { name: rolecall-demo>=1.5 }
    - { apt: { name: rolecall-demo=1.0-1 }, ignore_errors: true }
    - { apt: { name: rolecall-demo=3.0 }, ignore_errors: true }
    - { apt: { name: rolecall-demo>=3.0 }, ignore_errors: true }
    - { apt: { name: rolecall-lib>=3.0 }, ignore_errors: true }
- name: apt downgrades when it may
  fresh: true
  setup: &new dpkg -i /srv/repo/rolecall-demo_2* >/dev/null
  runs: [check, apply, apply]
  tasks:
    - apt: { name: rolecall-demo=1.0-1, allow_downgrade: true }
- name: apt is forced
  fresh: true
  setup: *new
  runs: [check, apply, apply]
  tasks:
    - apt: { name: rolecall-demo=1.0-1, force: true }
- name: apt brings a package to the latest version
  fresh: true
  setup: &old dpkg -i /srv/repo/rolecall-demo_1* >/dev/null
  runs: [check, apply, apply]
  tasks:
    - apt: { name: [rolecall-demo, rolecall-lib], state: latest, only_upgrade: true }
- name: apt honours preferences and holds
  fresh: true
  setup: |
    printf 'Package: rolecall-demo\nPin: version 1.*\nPin-Priority: 900\n' > /etc/apt/preferences.d/demo
  tasks:
    - apt: { name: rolecall-demo, state: latest }
    - shell: rolecall-demo; rm /etc/apt/preferences.d/demo; apt-mark hold rolecall-demo
    - { apt: { name: rolecall-demo, state: latest, install_recommends: true }, ignore_errors: true }
    - { apt: { name: rolecall-demo, state: absent }, ignore_errors: true }
    - apt: { name: rolecall-demo, state: latest, allow_change_held_packages: true }
- name: apt expands wildcards
  fresh: true
  runs: [apply, apply]
  tasks:
    - apt: { name: "rolecall-[le]*" }
    - { apt: { name: missing-* }, ignore_errors: true }
    - { apt: { name: missing-*, state: absent }, ignore_errors: true }
    - { apt: { name: rolecall-e*, state: absent }, check_mode: true }
- name: apt installs a virtual package
  fresh: true
  runs: [check, apply, apply]
  tasks:
    - apt: { name: rolecall-virtual }
    - apt: { name: rolecall-virtual, state: latest }
    - apt: { name: rolecall-virtual, state: absent }
- name: apt removes, then purges
  watch: [/etc/rolecall-demo.conf]
  setup: *new
  runs: [check, apply, apply]
  tasks:
    - apt: { name: [rolecall-demo, missing], state: absent }
    - apt: { name: rolecall-demo, state: absent, purge: true }
- name: apt marks what a task names as wanted, and removes the rest
  fresh: true
  setup: apt-get install -qq --install-recommends rolecall-app >/dev/null; dpkg -r rolecall-app >/dev/null
  runs: [check, apply, apply]
  tasks:
    - apt: { name: rolecall-lib }
    - apt: { autoremove: true }
- name: apt cleans
  fresh: true
  runs: [check, apply]
  ignore: { msg: it repeats the output }
  tasks:
    - apt: { autoclean: true }
    - apt: { clean: true }
- name: apt upgrades everything
  fresh: true
  setup: *old
  runs: [check, apply, apply]
  tasks:
    - { apt: { upgrade: dist }, register: upgraded }
    - debug: { msg: "{{ upgraded.stdout_lines | select('match', '\\d+ upgraded') }}" }
- name: apt upgrades safely, or by a star
  image: debian13
  fresh: true
  setup: *old
  tasks:
    - { apt: { upgrade: safe, autoremove: true }, check_mode: true }
    - { apt: { name: "*", state: latest }, check_mode: true }
    - { apt: { name: ["*", jq], state: latest }, ignore_errors: true }
- name: apt updates the cache
  fresh: true
  setup: rm -rf /var/lib/apt/lists/*
  runs: [check, apply]
  tasks:
    - apt: { update_cache: true }
    - { apt: { update-cache: true, name: dpkg } }
- name: apt leaves a cache that is fresh enough
  fresh: true
  setup: rm -rf /var/lib/apt/lists/*; touch -d '2 hours ago' /var/lib/apt/lists
  runs: [check, apply, apply]
  tasks:
    - apt: { update_cache: true, cache_valid_time: 86400 }
    - apt: { cache_valid_time: 3600 }
- name: apt fails on sources that it cannot use
  fresh: true
  setup: echo 'deb [trusted=yes] file:/missing ./' > /etc/apt/sources.list.d/missing.list
  tasks:
    - { apt: { update_cache: true, update_cache_retries: 1, update_cache_retry_max_delay: 0 }, ignore_errors: true }
    - apt: { name: dpkg }
    - shell: echo nonsense > /etc/apt/sources.list.d/missing.list
    - { apt: { name: dpkg }, ignore_errors: true }
- name: apt installs a deb file with its dependencies
  fresh: true
  runs: [check, apply, apply]
  tasks:
    - apt: { deb: /srv/repo/rolecall-app_1.10-1_all.deb }
- name: apt refuses an older or missing deb file
  fresh: true
  setup: *new
  tasks:
    - { apt: { deb: /srv/repo/rolecall-demo_1.0-1_all.deb }, ignore_errors: true }
    - { apt: { deb: /missing.deb }, ignore_errors: true }
    - { apt: { deb: /missing.deb, state: absent }, ignore_errors: true }
    - { apt: { deb: "file:///srv/repo/rolecall-demo_1.0-1_all.deb", allow_downgrade: true } }
  ignore: { diff: it names the temporary file }
- name: apt keeps a service from starting with policy_rc_d
  watch: [/usr/sbin/policy-rc.d]
  setup: |
    echo 'DPkg::Pre-Invoke {"cp /usr/sbin/policy-rc.d /tmp/case/seen";};' > /etc/apt/apt.conf.d/spy
  runs: [check, apply, apply]
  tasks:
    - apt: { name: rolecall-daemon, policy_rc_d: 101 }
- name: apt takes a default release
  fresh: true
  setup: |
    cd /srv/repo; apt-ftparchive -o APT::FTPArchive::Release::Suite=local release . > /tmp/Release
    mv /tmp/Release .; apt-get update -qq
  runs: [check, apply, apply]
  tasks:
    - apt: { name: rolecall-demo, default_release: local }
    - { apt: { name: rolecall-demo, default_release: missing }, ignore_errors: true }
- name: apt installs the library that it needs
  fresh: true
  setup: |
    mkdir -p /tmp/apt/DEBIAN /tmp/apt/usr/lib/python3/dist-packages
    dpkg -s python3-apt | grep -E '^(Package|Version|Architecture|Maintainer|Description):' > /tmp/apt/DEBIAN/control
    cp -r /usr/lib/python3/dist-packages/apt* /tmp/apt/usr/lib/python3/dist-packages
    dpkg-deb -Znone -b /tmp/apt /srv/repo >/dev/null; dpkg -r --force-depends python3-apt >/dev/null
    cd /srv/repo; mkdir /tmp/one; cp python3-apt* /tmp/one; (cd /tmp/one; apt-ftparchive packages .) >> Packages
  runs: [check, apply]
  tasks:
    - apt: { name: dpkg }
- name: apt fails
  tasks:
    - { apt: { name: [dpkg, missing] }, ignore_errors: true }
    - { apt: { name: missing, state: latest }, ignore_errors: true, check_mode: true }
    - { apt: { name: a=1=2 }, ignore_errors: true }
    - { apt: { name: dpkg, upgrade: dist }, ignore_errors: true }
    - { apt: { name: dpkg, state: installed }, ignore_errors: true }
    - apt: { name: [] }
- name: package goes to apt
  fresh: true
  runs: [check, apply, apply]
  tasks:
    - package: { name: rolecall-lib, state: present, cache_valid_time: 999999999 }
    - package: { pkg: rolecall-extra, state: absent, use: apt, allow_downgrade: true }
- name: package fails on Debian
  tasks:
    - { package: { name: missing, state: present }, ignore_errors: true }
    - { package: { name: dpkg, state: present, enablerepo: epel }, ignore_errors: true }
    - { package: { name: dpkg, use: missing }, ignore_errors: true }
    - { dnf: { name: dpkg }, ignore_errors: true }
- name: package_facts lists what apt installed
  fresh: true
  setup: dpkg -i /srv/repo/rolecall-extra* /srv/repo/rolecall-demo_1* >/dev/null; dpkg -r rolecall-demo >/dev/null
  runs: [check, apply]
  ignore: { ansible_facts.packages: the versions of Debian's packages move }
  tasks:
    - package_facts: { manager: auto }
    - debug: { msg: "{{ packages['rolecall-extra'] }} {{ 'rolecall-demo' in ansible_facts.packages }}" }
    - package_facts: { manager: apt, strategy: all }
