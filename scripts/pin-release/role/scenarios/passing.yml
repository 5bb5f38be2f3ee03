targets: [{ name: debian12, image: "rolecall-test/debian:12" }]
network: none
gather_facts: false
expect:
  files:
    /etc/greeting: { contains: hello }
