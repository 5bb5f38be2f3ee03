targets: [debian]
expect:
  files:
    /etc/app/config.json:
      json:
        server.port: 8080
        server.hosts: { contains: localhost }
        debug: { exists: false }
    /etc/ssh/sshd_config:
      content: { regex: "^PermitRootLogin no$", not: { contains: "PasswordAuthentication yes" } }
