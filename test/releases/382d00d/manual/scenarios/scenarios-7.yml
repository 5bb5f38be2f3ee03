targets: [debian]
inject:
  - { task: Install chrony, fail: mirror is down }
  - { task: "tasks/main.yml:14", fail: timed out, rc: 28, stderr: no route, times: 2 }
