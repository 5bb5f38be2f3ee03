time_sync_servers: [ntp1.example.test, ntp2.example.test]
time_sync_file: "{{ '/etc/chrony/chrony.conf' if ansible_facts.os_family == 'Debian' else '/etc/chrony.conf' }}"
time_sync_service: "{{ 'chrony' if ansible_facts.os_family == 'Debian' else 'chronyd' }}"
