# What molecule/default does: converge, idempotence, and the two checks of verify.yml.
targets: [{ name: debian12, image: "rolecall-test/debian:12" }]
network: none
expect:
  idempotent: true
  symlinks: [/usr/local/bin/ledger]
  commands:
    ledger: { stdout: { contains: "2.10" } }
