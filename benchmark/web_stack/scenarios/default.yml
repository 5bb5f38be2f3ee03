# What molecule/default does: converge, idempotence, and the checks of verify.yml.
targets: [{ name: debian12, image: "rolecall-test/debian:12-mirrored" }]
init: systemd
network: none
sidecars:
  mirror:
    image: rolecall-test/mirror:12
    env: { MEGABITS: "" }
    wait: { log: Serving }
    stateless: true
expect:
  http:
    http://127.0.0.1/api/: { body: { contains: shop 3.4.1 } }
  commands:
    redis-cli config get maxmemory-policy: { stdout: { contains: allkeys-lru } }
    mariadb -NBe "select @@max_connections": { stdout: { contains: "60" } }
