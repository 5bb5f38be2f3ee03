targets: [ubuntu, rocky:9]
init: systemd
vars: { yq_version: "4.44.3" }
expect:
  packages:
    jq: { version: ">=1.6" }
    httpd: { when: "ansible_facts.os_family == 'RedHat'" }
    telnet: { installed: false }
  commands:
    yq --version: { version: "{{ yq_version }}" }
  files:
    /usr/local/bin/yq: { mode: 0775, owner: root }
  symlinks:
    /usr/local/bin/highlight: /usr/bin/pygmentize
  services: [nginx]
  http:
    http://localhost/: { body: { contains: Welcome }, within: 10s }
