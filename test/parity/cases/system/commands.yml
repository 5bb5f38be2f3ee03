- name: command takes free text, cmd or argv
  tasks:
    - command: printf '%s|' one "two words" 'th"ree' a\ b
    - command: { cmd: "echo $HOME ~ $UNSET '*' > x" }
    - command: { argv: [echo, 1, $HOME], expand_argument_vars: false }
- name: command is guarded by creates
  runs: [check, apply, apply, check]
  tasks:
    - command: touch made chdir=/tmp/case creates=ma*
- name: command is guarded by removes
  setup: touch /tmp/case/old
  runs: [check, apply, apply]
  tasks:
    - command: { cmd: rm /tmp/case/old, removes: /tmp/case/old }
- name: command and shell are skipped in check mode
  runs: [check]
  tasks:
    - command: touch /tmp/case/a
    - shell: touch /tmp/case/b
    - { command: echo forced, check_mode: false }
- name: command feeds stdin and keeps line ends on request
  tasks:
    - command: { cmd: od -c, stdin: ab }
    - command: { cmd: od -c, stdin: ab, stdin_add_newline: false }
    - command: { cmd: 'printf "a\r\n\nb\n\n"', strip_empty_ends: false }
    - command: cat
- name: command fails
  tasks:
    - { command: ls /missing, ignore_errors: true }
    - { command: no-such-program 'a b', ignore_errors: true }
    - { command: /etc/passwd, ignore_errors: true }
    - { command: ls chdir=/missing, ignore_errors: true }
    - { command: { cmd: "echo 'open" }, ignore_errors: true }
    - { command: { cmd: " " }, ignore_errors: true }
    - { command: { cmd: a, argv: [b] }, ignore_errors: true }
    - { command: { chdir: /tmp }, ignore_errors: true }
- name: command and shell refuse warn
  tasks:
    - { command: { cmd: ls, warn: false }, ignore_errors: true }
    - { shell: { cmd: ls, warn: false }, ignore_errors: true }
- name: command passes over executable
  tasks:
    - command: echo hi executable=/bin/bash
- name: shell runs pipes in the shell that is named
  tasks:
    - shell: echo $0 | tr a-z A-Z; echo warning >&2
    - shell: { cmd: "set -o pipefail\necho $0 $PWD\n", executable: /bin/bash, chdir: /tmp/case }
    - { shell: echo $GREETING, environment: { GREETING: hello } }
    - { command: echo $GREETING, environment: { GREETING: hello } }
- name: shell is guarded by creates
  runs: [check, apply, apply]
  tasks:
    - shell: { cmd: echo done > out, chdir: /tmp/case, creates: /tmp/case/out, executable: /bin/bash }
- name: shell fails
  tasks:
    - { shell: echo out; exit 3, ignore_errors: true }
    - { shell: kill -9 $$, ignore_errors: true }
    - { shell: { cmd: ls, executable: /missing }, ignore_errors: true }
    - { shell: { cmd: ls, chdir: /etc/passwd }, ignore_errors: true }
- name: raw runs a line and leaves its output alone
  runs: [check, apply]
  tasks:
    - raw: echo one; echo two >&2
    - { raw: echo $0, args: { executable: /bin/bash } }
    - { raw: exit 2, ignore_errors: true }
- name: script runs a local file with arguments
  files: { files/show.sh: "#!/bin/sh\necho \"$PWD $# $1\"\n", files/show.py: "print(6 * 7)\n" }
  runs: [check, apply]
  tasks:
    - script: show.sh "two words" three chdir=/tmp/case
    - script: { cmd: show.py, executable: python3 }
- name: script is guarded by creates and removes
  files: { files/make.sh: "#!/bin/sh\ntouch /tmp/case/made\n" }
  runs: [check, apply, apply]
  tasks:
    - script: make.sh removes=/tmp/case/made
    - script: make.sh creates=/tmp/case/made
- name: script fails
  files: { files/fail.sh: "#!/bin/sh\necho no >&2\nexit 4\n" }
  tasks:
    - { script: fail.sh, ignore_errors: true }
    - { script: missing.sh, ignore_errors: true }
    - { script: fail.sh chdir=relative, ignore_errors: true }
- name: ping answers
  tasks:
    - ping:
    - { ping: data=hello, check_mode: true }
    - { ping: data=crash, ignore_errors: true }
