- name: package goes to apt
  fresh: true
  tasks:
    - check_mode: true
      block: &steps
        - package: { name: rolecall-lib, state: present, cache_valid_time: 999999999 }
        - package: { pkg: rolecall-extra, state: absent, use: apt, allow_downgrade: true }
    - block: *steps
    - block: *steps
- name: package fails on Debian
  tasks:
    - { package: { name: missing, state: present }, ignore_errors: true }
    - { package: { name: dpkg, state: present, enablerepo: epel }, ignore_errors: true }
    - { package: { name: dpkg, use: missing }, ignore_errors: true }
    - { dnf: { name: dpkg }, ignore_errors: true }
- name: package_facts lists what apt installed
  fresh: true
  setup: dpkg -i /srv/repo/rolecall-extra* /srv/repo/rolecall-demo_1* >/dev/null; dpkg -r rolecall-demo >/dev/null
  ignore: { ansible_facts.packages: the versions of Debian's packages move }
  tasks:
    - check_mode: true
      block: &steps
        - package_facts: { manager: auto }
        - debug: { msg: "{{ packages['rolecall-extra'] }} {{ 'rolecall-demo' in ansible_facts.packages }}" }
        - package_facts: { manager: apt, strategy: all }
    - block: *steps
