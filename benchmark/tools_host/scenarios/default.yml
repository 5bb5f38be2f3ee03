# What molecule/default does: converge, idempotence, and the check of verify.yml.
targets: [{ name: debian12, image: "rolecall-test/debian:12" }]
network: none
expect:
  idempotent: true
  commands: [git --version]
