# yaml-language-server: $schema=../schema/scenario.schema.json
name: chooses plays by distribution
playbook: playbooks/by-distribution.yml
targets: [ubuntu, fedora, rocky]
expect:
  idempotent: strict
  files:
    /etc/apt/apt.conf.d/90lean: { contains: Install-Recommends, when: "ansible_facts.os_family == 'Debian'" }
    /etc/dnf/dnf.conf: { contains: install_weak_deps=False, when: "ansible_facts.os_family == 'RedHat'" }
  tasks:
    Leave out recommended packages: { first: changed, second: ok, when: "ansible_facts.pkg_mgr == 'apt'" }
    Leave out weak dependencies: { second: ok, when: "ansible_facts.os_family == 'RedHat'" }
