firewall_open_ports: [22]
firewall_file: "{{ '/etc/nftables.conf' if ansible_facts.os_family == 'Debian' else '/etc/sysconfig/nftables.conf' }}"
