- name: dnf installs a package with its dependencies
  <<: &rpm { image: rpm, fresh: true }
  runs: [check, apply, apply]
  tasks:
    - dnf: { name: rolecall-app, state: present }
- name: yum installs a list without weak dependencies
  <<: *rpm
  gather_facts: true
  runs: [check, apply, apply]
  tasks:
    - yum: { name: "rolecall-app,rolecall-demo-1.0", state: installed, install_weak_deps: false, update_cache: true }
- name: dnf brings packages to the latest version
  <<: *rpm
  setup: &old rpm -i /srv/repo/noarch/rolecall-demo-1*
  tasks:
    - check_mode: true
      block: &steps
        - dnf: { name: [rolecall-demo, rolecall-lib], state: latest }
    - block: *steps
    - block: *steps
- name: dnf upgrades everything, or only what is there
  <<: *rpm
  setup: *old
  tasks:
    - dnf: { name: rolecall-demo, best: true }
    - dnf: { name: rolecall-lib, state: latest, update_only: true }
    - yum: { name: "*", state: latest, exclude: rolecall-d* }
    - dnf: { name: "*", state: latest }
- name: yum downgrades only when it may
  <<: *rpm
  setup: rpm -i /srv/repo/noarch/rolecall-demo-2*
  tasks:
    - check_mode: true
      block: &steps
        - yum: { name: rolecall-demo-1.0 }
        - yum: { name: rolecall-demo-1.0, allow_downgrade: true }
    - block: *steps
    - block: *steps
- name: dnf takes capabilities, files, ranges and wildcards
  <<: *rpm
  tasks:
    - block: &steps
        - dnf: { name: [rolecall-virtual, /usr/bin/rolecall-daemon, rolecall-demo >= 2.0, rolecall-ex*] }
    - block: *steps
- name: dnf removes a package and what needs it
  <<: *rpm
  setup: &app dnf -qy install rolecall-app >/dev/null
  tasks:
    - check_mode: true
      block: &steps
        - dnf: { name: [rolecall-lib, missing], state: absent }
    - block: *steps
    - block: *steps
- name: dnf removes what nothing needs
  <<: *rpm
  setup: *app
  tasks:
    - dnf: { name: rolecall-app, state: removed }
    - { dnf: { autoremove: true }, check_mode: true }
    - dnf: { autoremove: true }
- name: dnf lists packages and repositories
  <<: *rpm
  setup: *old
  tasks:
    - dnf: { list: rolecall-demo }
    - { dnf: { list: updates }, check_mode: true }
    - dnf: { list: installed }
    - dnf: { list: repos }
    - dnf: { list: missing }
- name: dnf only downloads
  <<: *rpm
  tasks:
    - check_mode: true
      block: &steps
        - dnf: { name: rolecall-extra, download_only: true }
        - { command: rpm -q rolecall-extra, ignore_errors: true }
    - block: *steps
- name: dnf installs a file only when it is signed or need not be
  <<: *rpm
  tasks:
    - { dnf: { name: &file /srv/repo/noarch/rolecall-extra-3.0-1.noarch.rpm }, ignore_errors: true }
    - { dnf: { name: /missing.rpm }, ignore_errors: true }
    - dnf: { name: *file, disable_gpg_check: true }
    - dnf: { name: *file }
- name: package enables a repository for one task
  <<: *rpm
  setup: echo enabled=0 >> /etc/yum.repos.d/local.repo
  tasks:
    - check_mode: true
      block: &steps
        - package: { name: rolecall-lib, state: present, enablerepo: "local,missing" }
    - block: *steps
    - block: *steps
- name: dnf fails on a repository that it cannot read
  <<: *rpm
  setup: |
    rpm -i /srv/repo/noarch/rolecall-lib*
    printf '[gone]\nname=Gone\nbaseurl=file:///missing\nskip_if_unavailable=0\n' > /etc/yum.repos.d/gone.repo
  tasks:
    - { dnf: { name: rolecall-lib }, ignore_errors: true }
    - { dnf: { update_cache: true }, ignore_errors: true }
    - dnf: { update_cache: true, disablerepo: gone }
- name: dnf fails
  image: rpm
  tasks:
    - { dnf: { name: [missing, rolecall-lib, lost] }, ignore_errors: true }
    - { dnf: { name: missing, state: latest }, ignore_errors: true, check_mode: true }
    - { yum: { name: jq, exclude: jq }, ignore_errors: true }
    - { yum: { name: rolecall-app, exclude: rolecall-lib }, ignore_errors: true }
    - { dnf: { name: a b }, ignore_errors: true }
    - { package: { name: missing, state: present }, ignore_errors: true }
    - { package: { name: jq, cache_valid_time: 60 }, ignore_errors: true }
- name: package_facts lists what rpm installed
  <<: *rpm
  setup: *app
  tasks:
    - package_facts: { manager: rpm }
