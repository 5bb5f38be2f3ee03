- hosts: localhost
  gather_facts: false
  tasks:
    - name: Remove the containers
      community.docker.docker_container: { name: "{{ item }}", state: absent, force_kill: true }
      loop: [benchmark-peer, benchmark-mirror]
    - name: Remove the network
      community.docker.docker_network: { name: benchmark-peer, state: absent }
