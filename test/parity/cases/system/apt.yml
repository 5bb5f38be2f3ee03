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
  tasks:
    - check_mode: true
      block: &steps
        - apt: { name: [rolecall-demo, rolecall-lib], state: latest, only_upgrade: true }
    - block: *steps
    - block: *steps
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
  tasks:
    - block: &steps
        - apt: { name: "rolecall-[le]*" }
        - { apt: { name: missing-* }, ignore_errors: true }
        - { apt: { name: missing-*, state: absent }, ignore_errors: true }
        - { apt: { name: rolecall-e*, state: absent }, check_mode: true }
    - block: *steps
- name: apt installs a virtual package
  fresh: true
  tasks:
    - check_mode: true
      block: &steps
        - apt: { name: rolecall-virtual }
        - apt: { name: rolecall-virtual, state: latest }
        - apt: { name: rolecall-virtual, state: absent }
    - block: *steps
    - block: *steps
- name: apt removes, then purges
  watch: [/etc/rolecall-demo.conf]
  setup: *new
  tasks:
    - check_mode: true
      block: &steps
        - apt: { name: [rolecall-demo, missing], state: absent }
        - apt: { name: rolecall-demo, state: absent, purge: true }
    - block: *steps
    - block: *steps
- name: apt marks what a task names as wanted, and removes the rest
  fresh: true
  setup: apt-get install -qq --install-recommends rolecall-app >/dev/null; dpkg -r rolecall-app >/dev/null
  tasks:
    - check_mode: true
      block: &steps
        - apt: { name: rolecall-lib }
        - apt: { autoremove: true }
    - block: *steps
    - block: *steps
- name: apt cleans
  fresh: true
  ignore: { msg: it repeats the output }
  tasks:
    - check_mode: true
      block: &steps
        - apt: { autoclean: true }
        - apt: { clean: true }
    - block: *steps
- name: apt fails
  tasks:
    - { apt: { name: [dpkg, missing] }, ignore_errors: true }
    - { apt: { name: missing, state: latest }, ignore_errors: true, check_mode: true }
    - { apt: { name: a=1=2 }, ignore_errors: true }
    - { apt: { name: dpkg, upgrade: dist }, ignore_errors: true }
    - { apt: { name: dpkg, state: installed }, ignore_errors: true }
    - apt: { name: [] }
- name: apt sees what changed between two tasks that name an installed package
  fresh: true
  tasks:
    - apt: { name: rolecall-app }
    - apt: { name: rolecall-app }
    - command: apt-mark showauto rolecall-lib
    - apt: { name: rolecall-lib }
    - command: apt-mark showauto rolecall-lib
    - shell: dpkg -r rolecall-app >/dev/null
    - apt: { name: rolecall-app }
    - shell: echo nonsense > /etc/apt/sources.list.d/broken.list
    - { apt: { name: rolecall-app }, ignore_errors: true }
