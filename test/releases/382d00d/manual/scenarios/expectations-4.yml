targets: [debian]
inject:
  - { task: Install chrony, fail: mirror is down }
expect:
  idempotent: { strict: true, ignore: [/var/lib/chrony] }
  check_mode: true
  recap: { rescued: 1, changed: { min: 1 } }
  blocks:
    Set up time sync: { rescued: true, failed_task: Install chrony, always: true }
  tasks:
    Download yq: { first: changed, second: skipped }
  handlers:
    Restart chrony: false
