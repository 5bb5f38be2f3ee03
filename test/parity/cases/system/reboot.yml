- name: reboot brings up another boot
  init: systemd
  machine: true
  runs: [check, apply]
  ignore: { elapsed: It depends on the machine. }
  tasks:
    - { shell: cat /proc/sys/kernel/random/boot_id >/var/boot, check_mode: false }
    - reboot:
        msg: Down we go
        connect_timeout: 5
        reboot_timeout: 100
        pre_reboot_delay: 59
        post_reboot_delay: 1
        test_command: test -e /var/boot
    - { shell: "! cmp -s /proc/sys/kernel/random/boot_id /var/boot" }
- name: reboot fails when the test command never succeeds
  init: systemd
  machine: true
  ignore: { elapsed: It depends on the machine. }
  tasks:
    - reboot: { reboot_timeout: 12, test_command: "false" }
- name: reboot fails when shutdown does
  fresh: true
  setup: rm /sbin/shutdown; printf '#!/bin/sh\necho "$# $*"; echo no >&2; exit 1\n' >/sbin/shutdown; chmod +x /sbin/shutdown
  tasks:
    - { reboot: {}, ignore_errors: true }
    - { reboot: { pre_reboot_delay: 130, msg: two words }, ignore_errors: true }
