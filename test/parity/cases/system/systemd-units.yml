- name: systemd masks, enables and starts units of each kind
  init: systemd
  setup: |
    cd /etc/systemd/system
    unit() { printf '[Service]\nExecStart=/bin/sleep infinity\n[Install]\n%b\n' "$2" > "/lib/systemd/system/$1.service"; }
    unit plain 'WantedBy=multi-user.target\nAlias=nickname.service'
    unit fixed ''
    unit passing WantedBy=multi-user.target
    unit indirect Also=plain.service
    printf '[Service]\nType=oneshot\nExecStart=/bin/sleep infinity\n' > slow.service
    systemctl mask -q plain
    systemctl enable -q --runtime passing
  tasks:
    - systemd: { name: plain, masked: false, enabled: true, state: restarted, force: true }
    - { systemd: { name: nickname, enabled: true }, check_mode: true }
    - systemd: { name: fixed, enabled: true }
    - systemd: { name: fixed, enabled: false }
    - systemd: { name: passing, enabled: false }
    - systemd: { name: indirect, enabled: true }
    - systemd: { name: slow, state: started, no_block: true }
    - systemd: { name: slow, state: started }
    - systemd: { name: slow, state: stopped }
    - systemd: { name: absent, masked: true }
    - { systemd: { name: slow, masked: true }, ignore_errors: true }
    - systemd: { name: "", state: started }
    - systemd: { name: "pl''ain", state: started }
- name: systemd only warns when it is offline
  fresh: true
  setup: dpkg -i /srv/repo/rolecall-daemon* >/dev/null
  tasks:
    - environment: { SYSTEMD_OFFLINE: "1" }
      block:
        - systemd: { name: rolecall-daemon, state: restarted, enabled: true, daemon_reload: true, daemon_reexec: true }
        - { systemd: { name: missing, state: started }, ignore_errors: true }
- name: systemd tells systemctl where a user's manager listens
  fresh: true
  setup: |
    printf '#!/bin/sh\necho "$* $XDG_RUNTIME_DIR" >> /tmp/case/calls\n' > /usr/local/bin/systemctl
    chmod +x /usr/local/bin/systemctl
  tasks:
    - systemd: { daemon_reload: true, scope: user, no_block: true, force: true }
    - { systemd: { daemon_reexec: true, scope: user }, environment: { XDG_RUNTIME_DIR: /run/own } }
