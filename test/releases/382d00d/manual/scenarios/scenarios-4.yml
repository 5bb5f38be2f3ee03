targets: [debian]
prepare:
  - ansible.builtin.apt: { update_cache: true }
verify:
  - ansible.builtin.command: nginx -t
    changed_when: false
