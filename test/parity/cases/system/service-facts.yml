- name: service_facts lists units and scripts
  init: systemd
  setup: dpkg -i /srv/repo/rolecall-daemon* >/dev/null; systemctl start rolecall-daemon
  ignore: { ansible_facts.services: the other units depend on the machine }
  tasks:
    - service_facts:
    - debug:
        msg: >-
          {{ ['rolecall-daemon', 'rolecall-daemon.service', 'getty@.service', 'auditd.service', 'debug-shell.service',
              'rc.service', 'autovt@.service', 'dbus-org.freedesktop.timedate1.service'] | select('in', services)
             | map('extract', services) }}
