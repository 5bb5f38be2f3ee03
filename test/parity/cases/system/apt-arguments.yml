# No task here may need the real module.
- name: apt 3 installs, upgrades and removes
  image: ubuntu
  fresh: true
  tasks:
    - ignore_errors: true
      block:
        - package: { name: [rolecall-app, rolecall-demo=1.0-1], use: apt }
        - apt: { name: rolecall-demo, state: latest, dpkg_options: force-confnew }
        - apt: { name: rolecall-app, state: absent }
        - apt: { autoremove: true, purge: true }
        - apt: { name: missing }
- name: apt ranks a version that is asked for against the preferences
  fresh: true
  setup: |
    printf 'Package: rolecall-demo\nPin: version 1.*\nPin-Priority: 100\n' >/etc/apt/preferences.d/demo
  tasks:
    - ignore_errors: true
      check_mode: true
      block:
        - apt: { name: rolecall-demo=1.0-1 }
        - apt: { name: rolecall-demo=2.* }
        - apt: { name: [rolecall-demo=*, rolecall-lib] }
- name: apt waits for the lock of its lists
  fresh: true
  setup: |
    rm -r /var/lib/apt/lists/*; touch -d 2020-01-01 /var/lib/apt/lists
    cat >/usr/local/bin/hold <<'SCRIPT'
    #!/usr/bin/python3
    import fcntl, os, sys, time
    if os.fork():
        while not os.path.exists("/tmp/held"): time.sleep(0.05)
        sys.exit()
    os.setsid(); os.closerange(0, 3)
    lock = open("/var/lib/apt/lists/lock", "w"); fcntl.lockf(lock, fcntl.LOCK_EX); open("/tmp/held", "w")
    while not os.path.exists("/tmp/release"): time.sleep(0.05)
    time.sleep(2)
    SCRIPT
    chmod +x /usr/local/bin/hold; hold
  ignore: { msg: it names the process that holds the lock }
  tasks:
    - { apt: { update_cache: true, lock_timeout: 0 }, ignore_errors: true }
    - raw: touch /tmp/release
    - apt: { update_cache: true, lock_timeout: 60 }
- name: apt runs without root
  fresh: true
  setup: useradd -m app; apt-get install -qq rolecall-app >/dev/null
  tasks:
    - become: true
      become_user: app
      ignore_errors: true
      block:
        - apt: { name: rolecall-app }
        - apt: { name: rolecall-lib }
        - apt: { name: rolecall-demo }
        - apt: { name: rolecall-demo, state: absent }
        - apt: { update_cache: true, lock_timeout: 0 }
        - apt: { name: rolecall-app, policy_rc_d: 101 }
- name: apt installs what a source package needs to build
  fresh: true
  setup: |
    printf 'Package: demo-source\nBinary: demo-binary\nVersion: 1\nBuild-Depends: rolecall-lib\nArchitecture: all\nDirectory: .\nFiles:\n d41d8cd98f00b204e9800998ecf8427e 0 demo.dsc\n' >/srv/repo/Sources
    echo 'deb-src [trusted=yes] file:/srv/repo ./' >>/etc/apt/sources.list; apt-get update -qq
    echo 'APT::Build-Essential "dpkg";' >/etc/apt/apt.conf.d/no-compiler
  tasks:
    - apt: { name: demo-source, state: build-dep, auto_install_module_deps: false }
    - apt: { name: demo-source, state: build-dep }
- name: apt passes options on, and may be kept from removing
  fresh: true
  setup: apt-get install -qq rolecall-app >/dev/null; dpkg -r rolecall-app >/dev/null
  tasks:
    - { apt: { name: rolecall-demo, dpkg_options: nonsense }, ignore_errors: true }
    - { apt: { name: rolecall-demo, autoremove: true, fail_on_autoremove: true }, ignore_errors: true }
