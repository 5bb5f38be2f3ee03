# yaml-language-server: $schema=../schema/scenario.schema.json
name: closes a port to a second host
playbook: playbooks/firewall.yml
role: roles/firewall
targets: [ubuntu, fedora, rocky]
init: systemd
hosts: [server, client]
prepare: prepare/repositories.yml
expect:
  survives_reboot: true
  ports:
    9090: { listening: true, within: 10s, when: inventory_hostname == 'server' }
  commands:
    curl --silent --head http://server:8080/: { rc: 0, within: 10s, when: inventory_hostname == 'client' }
    # 7 is a refused connection.
    curl --silent --head http://server:9090/: { rc: 7, when: inventory_hostname == 'client' }
