# yaml-language-server: $schema=../schema/scenario.schema.json
name: runs an installer only once
role: roles/installer
targets: [ubuntu, fedora, rocky]
become: true
http:
  https://files.example.test/greeter-1.10.tar.gz: { file: fixtures/greeter-1.10.tar.gz }
expect:
  idempotent: strict
  commands:
    greeter: { version: 1.10 }
  symlinks:
    /usr/local/bin/greeter: /opt/greeter/1.10/greeter
  tasks:
    Run the installer: { first: changed, second: skipped }
  requests:
    https://files.example.test/greeter-1.10.tar.gz: { count: 1 }
