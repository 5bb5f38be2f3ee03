targets: [debian]
side_effect:
  - ansible.builtin.file: { path: /etc/motd, state: absent }
sequence: [converge, side_effect, converge, idempotence]
