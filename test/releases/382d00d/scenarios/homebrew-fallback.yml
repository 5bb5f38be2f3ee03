# yaml-language-server: $schema=../schema/scenario.schema.json
name: falls back from Homebrew
role: roles/brew_or_system
targets: [ubuntu, fedora, rocky]
prepare: prepare/repositories.yml
expect:
  blocks:
    Prefer Homebrew: { rescued: true, failed_task: Try Homebrew }
  commands:
    jq --version: { version: ">=1.6" }
