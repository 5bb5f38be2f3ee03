- name: service starts and enables a unit
  init: systemd
  setup: &daemon dpkg -i /srv/repo/rolecall-daemon* >/dev/null
  runs: [check, apply, apply]
  tasks:
    - service: { name: rolecall-daemon, state: started, enabled: true, daemon_reload: true, sleep: 1 }
- name: systemd restarts, reloads, stops and disables a unit
  image: debian13
  init: systemd
  setup: dpkg -i /srv/repo/rolecall-daemon* >/dev/null; systemctl enable -q rolecall-daemon
  runs: [check, apply]
  tasks:
    - systemd: { name: rolecall-daemon, state: reloaded, scope: system }
    - systemd: { name: rolecall-daemon, state: reloaded }
    - systemd_service: { name: rolecall-daemon.service, state: restarted }
    - systemd: { unit: rolecall-daemon, state: stopped, enabled: false }
    - systemd: { name: rolecall-daemon, state: stopped, enabled: false }
    - systemd: { daemon_reload: true }
    - systemd: { name: rolecall-daemon }
- name: service masks a unit on the RPM stand-in
  image: rpm
  init: systemd
  setup: rpm -i /srv/repo/noarch/rolecall-daemon*
  runs: [check, apply, apply]
  tasks:
    - service: { name: rolecall-daemon, masked: true }
    - { service: { name: rolecall-daemon, state: started }, ignore_errors: true }
- name: systemd fails
  init: systemd
  setup: |
    printf '[Service]\nType=oneshot\nExecStart=/bin/false\n' > /etc/systemd/system/broken.service
    printf '[Service]\n' > /etc/systemd/system/empty.service
  tasks:
    - { service: { name: missing, state: started }, ignore_errors: true }
    - { systemd: { name: missing, enabled: false }, ignore_errors: true }
    - { systemd: { name: broken, state: started }, ignore_errors: true }
    - { systemd: { name: empty, state: started }, ignore_errors: true }
    - { systemd: { name: "a*", state: started }, ignore_errors: true }
    - { systemd: { state: started }, ignore_errors: true }
    - { systemd: { daemon_reload: true, scope: user }, ignore_errors: true }
    - systemd: { name: broken, enabled: true }
- name: service enables a unit but cannot start it when systemd is not running
  fresh: true
  setup: *daemon
  tasks:
    - check_mode: true
      block: &steps
        - service: { name: rolecall-daemon, enabled: true }
        - { service: { name: rolecall-daemon, state: started }, ignore_errors: true }
    - block: *steps
    - block: *steps
- name: systemd fails when it is not running
  tasks:
    - { systemd: { daemon_reload: true }, ignore_errors: true }
    - { service: { name: missing, state: started }, ignore_errors: true }
- name: service goes by the init script where there is no systemd
  watch: [/etc/rc2.d]
  setup: dpkg -i /srv/repo/rolecall-daemon* >/dev/null; rm /sbin/init /usr/bin/systemctl
  tasks:
    - check_mode: true
      block: &steps
        - service: { name: rolecall-daemon, state: started, enabled: true }
    - block: *steps
    - block: *steps
- name: sysvinit restarts, reloads and stops
  watch: [/etc/rc2.d]
  setup: dpkg -i /srv/repo/rolecall-daemon* >/dev/null; rm /usr/bin/systemctl; update-rc.d rolecall-daemon defaults
  tasks:
    - sysvinit: { name: rolecall-daemon, state: restarted, sleep: 0 }
    - sysvinit: { name: rolecall-daemon, state: reloaded }
    - sysvinit: { name: rolecall-daemon, state: stopped }
    - sysvinit: { name: rolecall-daemon, enabled: false }
    - sysvinit: { name: rolecall-daemon, enabled: true }
    - { sysvinit: { name: missing, state: started }, ignore_errors: true }
- name: service runs the init script when process 1 is no init
  watch: [/etc/rc2.d]
  setup: *daemon
  tasks:
    - check_mode: true
      block: &steps
        - service: { name: rolecall-daemon, state: started, enabled: true, use: service }
    - block: *steps
    - block: *steps
- name: service restarts, reloads and stops by the init script
  watch: [/etc/rc2.d]
  setup: dpkg -i /srv/repo/rolecall-daemon* >/dev/null; update-rc.d rolecall-daemon defaults
  tasks:
    - service: { name: rolecall-daemon, state: reloaded, use: service }
    - service: { name: rolecall-daemon, state: restarted, sleep: 0, use: service }
    - service: { name: rolecall-daemon, state: started, pattern: infinity, use: service }
    - service: { name: rolecall-daemon, state: stopped, use: service }
    - service: { name: rolecall-daemon, enabled: false, use: service }
- name: an init script fails
  fresh: true
  setup: printf '#!/bin/sh\necho cannot $1 >&2\nexit 1\n' > /etc/init.d/broken; chmod +x /etc/init.d/broken
  tasks:
    - { service: { name: broken, state: started, use: service }, ignore_errors: true }
    - { service: { name: missing, state: started, use: service }, ignore_errors: true }
    - { service: { name: broken, use: service }, ignore_errors: true }
    - { service: { name: broken, state: started, use: sysvinit }, ignore_errors: true }
