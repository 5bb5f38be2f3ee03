- name: dnf 5 hands over what is not native
  image: fedora
  tasks:
    - ignore_errors: true
      check_mode: true
      block:
        - dnf5: { name: rolecall-lib, use_backend: dnf5 }
        - package: { name: rolecall-lib, use: dnf4 }
        - dnf: { name: "@rolecall-tools" }
        - package: { name: rolecall-lib, conf_file: /etc/dnf/dnf.conf }
- name: dnf 4 hands over what is not native
  image: rpm-repositories
  tasks:
    - { dnf: { name: rolecall-lib, auto_install_module_deps: false }, ignore_errors: true, check_mode: true }
- name: package_facts fails without the bindings of rpm
  image: fedora
  fresh: true
  setup: rpm -i /srv/repo/noarch/rolecall-lib*; rm -r /usr/lib/python3/dist-packages/rpm
  tasks:
    - { package_facts: { manager: rpm }, ignore_errors: true }
