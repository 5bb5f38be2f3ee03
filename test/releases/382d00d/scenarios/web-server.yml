# yaml-language-server: $schema=../schema/scenario.schema.json
name: serves the site
role: roles/web_server
targets: [ubuntu, fedora, rocky]
init: systemd
become: true
prepare: prepare/repositories.yml
expect:
  recap: { rescued: 0 }
  blocks:
    Publish the site: { rescued: false, always: true }
  handlers:
    Restart nginx: { ran: true }
  services:
    nginx: { running: true, enabled: true }
  ports:
    8080: { listening: true, within: 10s }
  http:
    http://localhost:8080/: { status: 200, body: { contains: "{{ web_server_greeting }}" } }
  files:
    /etc/web_server.state: { contains: serving }
