# yaml-language-server: $schema=../schema/scenario.schema.json
name: reads a version without installing
role: roles/package_report
targets: [ubuntu, fedora, rocky]
become: true
prepare: prepare/repositories.yml
expect:
  packages:
    tree: { installed: false }
  files:
    /etc/package_report: { content: { regex: '^tree \d+\.\d+' } }
  tasks:
    Say what apt upgraded: { first: ok, when: "ansible_facts.pkg_mgr == 'apt'" }
