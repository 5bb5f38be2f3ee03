# yaml-language-server: $schema=../schema/scenario.schema.json
name: installs the command line tools
role: roles/cli_tools
targets: [ubuntu, fedora, rocky]
become: true
gather_facts: false
prepare: prepare/repositories.yml
vars:
  yq_version: "4.44.3"
http:
  https://api.example.test/yq/latest: { json: { tag_name: v4.44.3 } }
  https://files.example.test/yq/v4.44.3/yq_linux_amd64: { file: fixtures/yq }
  https://files.example.test/yq/v4.44.3/yq_linux_arm64: { file: fixtures/yq }
expect:
  idempotent: strict
  check_mode: true
  packages:
    jq: { version: ">=1.6" }
    python3-pygments: { version: ">=2.7" }
  commands:
    yq --version: { version: "{{ yq_version }}" }
    highlight -V: { stdout: { contains: Pygments } }
  symlinks:
    /usr/local/bin/highlight: /usr/bin/pygmentize
  files:
    /usr/local/bin/yq: { mode: 0775, owner: root }
  tasks:
    Download yq: { first: changed, second: skipped }
