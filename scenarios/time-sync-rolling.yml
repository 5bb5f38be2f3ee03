# yaml-language-server: $schema=../schema/scenario.schema.json
name: rolls chrony over three hosts
playbook: playbooks/time-sync.yml
role: roles/time_sync
targets: [ubuntu, fedora, rocky]
init: systemd
hosts:
  first: { groups: [clocks], vars: { batch: first } }
  second: { groups: [clocks], vars: { batch: "second,third" } }
  third: { groups: [clocks], vars: { batch: "second,third" } }
prepare: prepare/repositories.yml
inject:
  - { task: Install chrony, fail: the mirror is down }
expect:
  blocks:
    Set up time sync: { rescued: true, failed_task: Install chrony, always: true }
  packages:
    chrony: { version: ">=4" }
  services:
    "{{ time_sync_service }}": { running: true, enabled: true }
  files:
    /etc/time_sync.batch: { content: "{{ batch }}\n" }
    /etc/systemd/timesyncd.conf.d/fallback.conf: { contains: ntp1.example.test }
    "{{ time_sync_file }}": { contains: server ntp2.example.test iburst }
