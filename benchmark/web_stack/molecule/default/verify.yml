- hosts: all
  gather_facts: false
  tasks:
    - name: Ask the shop through nginx
      uri: { url: http://127.0.0.1/api/, return_content: true }
      register: page
      failed_when: "'shop 3.4.1' not in page.content"
    - name: Ask redis
      command: redis-cli config get maxmemory-policy
      register: policy
      changed_when: false
      failed_when: "'allkeys-lru' not in policy.stdout"
    - name: Ask MariaDB
      command: mariadb -NBe "select @@max_connections"
      register: connections
      changed_when: false
      failed_when: connections.stdout != '60'
