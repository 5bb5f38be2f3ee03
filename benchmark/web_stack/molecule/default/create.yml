# SYS_ADMIN serves only to mount the container's own cgroups, and is given up before systemd starts.
- hosts: localhost
  gather_facts: false
  tasks:
    - name: Make an internal network
      community.docker.docker_network: { name: benchmark-peer, internal: true }
    - name: Start the mirror
      community.docker.docker_container:
        name: benchmark-mirror
        image: rolecall-test/mirror:12
        networks: [{ name: benchmark-peer, aliases: [mirror] }]
    - name: Start the container
      community.docker.docker_container:
        name: benchmark-peer
        image: rolecall-test/debian:12-mirrored
        networks: [{ name: benchmark-peer }]
        capabilities: [SYS_ADMIN]
        security_opts: [apparmor=unconfined]
        cgroupns_mode: private
        tmpfs: ["/run:exec,mode=755", /run/lock]
        env: { container: docker }
        command: [/bin/sh, -c, "{{ lookup('file', 'boot.sh') }}"]
        command_handling: correct
