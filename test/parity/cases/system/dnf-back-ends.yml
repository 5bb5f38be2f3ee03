# No task here may need the real module.
- name: dnf 5 is chosen by name
  image: fedora
  ignore: &wording { msg: it may name the version of Python; the last task shows how each begins }
  tasks: &choices
    - ignore_errors: true
      check_mode: true
      block:
        - { package: { name: rolecall-lib, use: yum }, failed_when: false, register: a }
        - { package: { name: rolecall-lib, use: dnf }, register: b }
        - { package: { name: rolecall-lib, use: dnf5 }, register: c }
        - { dnf: { name: rolecall-lib, use_backend: dnf4 }, register: d }
        - { dnf: { name: rolecall-lib, use_backend: dnf5 }, register: e }
        - { dnf: { name: rolecall-lib, use_backend: yum }, register: f }
        - dnf: { name: rolecall-lib, use_backend: nonsense }
        - yum: { name: rolecall-lib, use_backend: yum }
    - set_fact: { starts: "{{ [a, b, c, d, e, f] | map(attribute='msg') | map('regex_replace', ' using /.*', '') }}" }
- name: dnf 4 is chosen by name
  image: rpm-repositories
  ignore: *wording
  tasks: *choices
- name: dnf 5 needs root
  image: fedora
  fresh: true
  setup: &user useradd -m app; dnf -qy install rolecall-lib
  tasks: &unprivileged
    - become: true
      become_user: app
      ignore_errors: true
      block:
        - dnf: { name: rolecall-lib }
        - { dnf: { name: rolecall-demo }, check_mode: true }
        - dnf: { name: missing, state: absent }
        - dnf: { update_cache: true }
        - dnf: { list: rolecall-lib }
        - dnf: { name: rolecall-demo, download_only: true, download_dir: /home/app/downloads }
        - dnf: { name: a b }
- name: dnf 4 needs root
  image: rpm-repositories
  fresh: true
  setup: *user
  tasks: *unprivileged
- name: dnf 4 fails without its bindings
  image: rpm-repositories
  fresh: true
  setup: mkdir /opt/hidden; mv /usr/lib/python3/dist-packages/dnf /opt/hidden
  ignore: *wording
  tasks:
    - { package: { name: missing, state: absent }, ignore_errors: true, check_mode: true }
    - { dnf: { name: rolecall-lib }, ignore_errors: true, register: last }
    - &start { set_fact: { start: "{{ last.msg | regex_replace(' using /.*?\\]\\)', '') }}" } }
- name: dnf 5 fails without bindings that it cannot install
  image: fedora
  fresh: true
  setup: rm -r /usr/lib/python3/dist-packages/libdnf5
  ignore: *wording
  tasks:
    - { dnf: { name: rolecall-lib }, ignore_errors: true, check_mode: true }
    - { dnf: { name: rolecall-lib, auto_install_module_deps: false }, ignore_errors: true, check_mode: true }
    - { package: { name: rolecall-lib }, ignore_errors: true }
    - { dnf: { name: rolecall-lib, auto_install_module_deps: false }, ignore_errors: true, register: last }
    - *start
- name: dnf 5 installs the bindings that it needs
  image: fedora
  fresh: true
  setup: |
    mv /usr/lib/python3/dist-packages/libdnf5 /opt
    printf 'Name: python3-libdnf5\nVersion: 1\nRelease: 1\nSummary: a\nLicense: MIT\nBuildArch: noarch\n%%description\na\n%%files\n%%post -p <lua>\nposix.symlink("/opt/libdnf5", "/usr/lib/python3/dist-packages/libdnf5")\n' >/tmp/a.spec
    rpmbuild --quiet -bb --define '_rpmdir /tmp/rpms' /tmp/a.spec
    printf '#!/bin/sh\necho "$@" >>/tmp/case/calls; rpm -i /tmp/rpms/noarch/*\n' >/usr/local/bin/dnf; chmod +x /usr/local/bin/dnf
  tasks:
    - dnf5: { name: rolecall-lib }
