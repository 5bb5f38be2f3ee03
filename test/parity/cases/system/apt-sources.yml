- name: apt upgrades everything
  fresh: true
  setup: &old dpkg -i /srv/repo/rolecall-demo_1* >/dev/null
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
  tasks:
    - check_mode: true
      block: &steps
        - apt: { update_cache: true }
        - { apt: { update-cache: true, name: dpkg } }
    - block: *steps
- name: apt leaves a cache that is fresh enough
  fresh: true
  setup: rm -rf /var/lib/apt/lists/*; touch -d '2 hours ago' /var/lib/apt/lists
  tasks:
    - check_mode: true
      block: &steps
        - apt: { update_cache: true, cache_valid_time: 86400 }
        - apt: { cache_valid_time: 3600 }
    - block: *steps
    - block: *steps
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
  tasks:
    - check_mode: true
      block: &steps
        - apt: { deb: /srv/repo/rolecall-app_1.10-1_all.deb }
    - block: *steps
    - block: *steps
- name: apt refuses an older or missing deb file
  fresh: true
  setup: dpkg -i /srv/repo/rolecall-demo_2* >/dev/null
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
  tasks:
    - check_mode: true
      block: &steps
        - apt: { name: rolecall-daemon, policy_rc_d: 101 }
    - block: *steps
    - block: *steps
- name: apt takes a default release
  fresh: true
  setup: |
    cd /srv/repo; apt-ftparchive -o APT::FTPArchive::Release::Suite=local release . > /tmp/Release
    mv /tmp/Release .; apt-get update -qq
  tasks:
    - check_mode: true
      block: &steps
        - apt: { name: rolecall-demo, default_release: local }
        - { apt: { name: rolecall-demo, default_release: missing }, ignore_errors: true }
    - block: *steps
    - block: *steps
- name: apt installs the library that it needs
  fresh: true
  setup: |
    mkdir -p /tmp/apt/DEBIAN /tmp/apt/usr/lib/python3/dist-packages
    dpkg -s python3-apt | grep -E '^(Package|Version|Architecture|Maintainer|Description):' > /tmp/apt/DEBIAN/control
    cp -r /usr/lib/python3/dist-packages/apt* /tmp/apt/usr/lib/python3/dist-packages
    dpkg-deb -Znone -b /tmp/apt /srv/repo >/dev/null; dpkg -r --force-depends python3-apt >/dev/null
    cd /srv/repo; mkdir /tmp/one; cp python3-apt* /tmp/one; (cd /tmp/one; apt-ftparchive packages .) >> Packages
  tasks:
    - { apt: { name: dpkg }, check_mode: true, ignore_errors: true }
    - apt: { name: dpkg }
