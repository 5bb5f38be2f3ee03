targets: [{ name: debian12, image: "rolecall-test/debian:12" }]
network: none
gather_facts: false
prepare:
  - ansible.builtin.copy: { content: "", dest: "{{ lookup('env', 'STARTED_FILE') }}", mode: "0644" }
    delegate_to: localhost
  - ansible.builtin.command: sleep 60
