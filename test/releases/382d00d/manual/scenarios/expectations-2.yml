targets: [ubuntu, rocky:9]
expect:
  users: [deploy, backup]
  ports: { 80: true, 23: false }
  packages:
    nginx:
      - { version: ">=1.22", when: "ansible_facts.os_family == 'Debian'" }
      - { version: ">=1.20", when: "ansible_facts.os_family == 'RedHat'" }
