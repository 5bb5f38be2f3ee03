# yaml-language-server: $schema=../schema/scenario.schema.json
name: installs the same tools with apt and dnf
role: roles/shell_tools
targets: [ubuntu, fedora, rocky]
prepare: prepare/repositories.yml
expect:
  packages:
    jq: { installed: true }
    tree: { installed: true }
    git: { when: "ansible_facts.os_family == 'Debian'" }
    git-core: { when: "ansible_facts.os_family == 'RedHat'" }
    telnet: { installed: false }
  commands:
    git --version: { version: ">=2.30" }
