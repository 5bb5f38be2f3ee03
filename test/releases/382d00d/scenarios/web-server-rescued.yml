# yaml-language-server: $schema=../schema/scenario.schema.json
name: rescues a broken site
role: roles/web_server
targets: [ubuntu, fedora, rocky]
init: systemd
become: true
prepare: prepare/repositories.yml
vars:
  web_server_directives: [no_such_directive on]
expect:
  recap: { rescued: 1, failed: 0 }
  blocks:
    Publish the site: { rescued: true, failed_task: Write the site, always: true }
  http:
    http://localhost:8080/: { status: 503, within: 10s }
  files:
    /etc/web_server.state: { contains: "'Write the site' failed" }
