targets: [{ name: debian12, image: "rolecall-test/debian:12" }]
network: none
gather_facts: false
http:
  http://files.example.test/a: { body: a }
inject:
  - { task: Write the greeting, fail: the disk is full }
expect:
  files:
    /etc/greeting: { mode: 0600 }
    /etc/absent: { when: "false" }
verify: ../verify.yml
