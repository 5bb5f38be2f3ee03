- name: remote_user is who runs a task
  fresh: true
  setup: &accounts |
    for name in deploy app asked; do useradd -m -s /bin/bash -G adm $name; done
    echo 'deploy ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/deploy
    echo 'asked ALL=(ALL) ALL' >/etc/sudoers.d/asked
    printf 'asked:first\nroot:second\n' | chpasswd
    sed -i 's/pam_unix.so/& nodelay/' /etc/pam.d/common-auth
    echo 'FAIL_DELAY 0' >>/etc/login.defs
  playbook:
    - hosts: all
      gather_facts: false
      remote_user: deploy
      tasks:
        - { shell: &who 'echo $(id -un) $(id -Gn) $HOME $PWD "[$SUDO_USER]"' }
        - { copy: { dest: /etc/demo.conf, content: x }, ignore_errors: true }
        - { copy: { dest: /tmp/case/by-root, content: x }, become: true }
        - { shell: *who, become: true }
        - { shell: *who, become: true, become_user: deploy }
        - { shell: *who, remote_user: root, become: true }
        - { raw: id -un, remote_user: nobody }
        - { debug: { msg: "{{ ansible_user }} {{ ansible_ssh_user }}" }, when: ansible_user == 'deploy' }
        - { shell: *who, vars: { ansible_user: app } }
        - { shell: *who, vars: { ansible_ssh_user: app } }
        - { shell: *who, vars: { ansible_docker_user: app, ansible_user: asked } }
        - { shell: *who, remote_user: "{{ item }}", loop: [app, root] }
        - { getent: { database: shadow }, ignore_errors: true }
        - { user: { name: deploy, groups: users, append: true }, become: true }
        - shell: *who
        - set_fact: { ansible_user: app }
        - shell: *who
- name: each host has its own user, also when it is delegated to
  fresh: true
  setup: *accounts
  hosts: { one: { vars: { ansible_user: deploy } }, two: null }
  files: { host_vars/two.yml: { ansible_user: app } }
  tasks:
    - command: id -un
    - { command: id -un, delegate_to: two }
- name: ansible.cfg names the users
  fresh: true
  setup: *accounts
  files:
    ansible.cfg: |
      [defaults]
      remote_user = nobody
      remote_tmp = /tmp/.a
      [privilege_escalation]
      become_allow_same_user = true
      become_user = app
      become_flags = -S -n
      [sudo_become_plugin]
      user = root
  tasks:
    - shell: *who
    - { copy: { dest: /etc/demo.conf, content: x }, ignore_errors: true }
    - { shell: *who, remote_user: root, become: true }
    - { shell: *who, remote_user: root, become: true, become_method: su }
- name: the environment names the users, over ansible.cfg
  fresh: true
  setup: *accounts
  files:
    ansible.cfg: |
      [defaults]
      remote_user = app
      [sudo_become_plugin]
      user = app
    .env: |
      ANSIBLE_REMOTE_USER=nobody
      ANSIBLE_REMOTE_TMP=/tmp/.a
      ANSIBLE_BECOME_ALLOW_SAME_USER=true
      ANSIBLE_BECOME_USER=root
      ANSIBLE_BECOME_FLAGS=-i
  tasks: [shell: *who, { shell: *who, remote_user: root, become: true }]
- name: sudo and su take a password
  fresh: true
  setup: *accounts
  vars: { ansible_user: asked, ansible_become: true }
  ignore: { module_stderr: the prompt holds a random key }
  tasks:
    - { shell: *who, ignore_errors: true }
    - { shell: *who, vars: { ansible_become_password: first } }
    - { shell: *who, vars: { ansible_become_password: wrong }, ignore_errors: true }
    - { shell: *who, vars: { ansible_become_password: wrong, ansible_sudo_pass: first, ansible_become_flags: -HSn } }
    - { copy: { dest: /tmp/case/file, content: x }, vars: { ansible_become_pass: first, ansible_pipelining: true } }
    - { shell: *who, vars: { ansible_become_method: su, ansible_become_password: second } }
    - { shell: *who, vars: { ansible_user: deploy, ansible_become_password: needless } }
- name: a wrong or missing password fails in the program's own words
  fresh: true
  setup: *accounts
  playbook:
    - hosts: all
      gather_facts: false
      remote_user: asked
      become: true
      ignore_errors: true
      tasks:
        - ping:
        - { ping: {}, become_flags: -S }
        - { command: id, async: 9, poll: 0 }
        - { ping: {}, become_method: su }
        - { ping: {}, become_method: su, vars: { ansible_become_password: wrong } }
- name: ansible.cfg gives a password
  fresh: true
  setup: *accounts
  files:
    ansible.cfg: |
      [privilege_escalation]
      become = true
      become_method = su
      [su_become_plugin]
      password = second
  tasks: [{ shell: *who, remote_user: asked }]
- name: the environment gives a password
  fresh: true
  setup: *accounts
  files:
    .env: |
      ANSIBLE_BECOME=true
      ANSIBLE_BECOME_METHOD=su
      ANSIBLE_BECOME_PASS=second
  tasks: [{ shell: *who, remote_user: asked }]
- name: one unprivileged user becomes another
  fresh: true
  setup: *accounts
  vars: { ansible_user: deploy, ansible_become: true, ansible_become_user: app }
  tasks:
    - { shell: *who, ignore_errors: true }
    - { shell: *who, failed_when: false, ignore_errors: true }
    - { copy: { dest: /home/app/file, content: x }, ignore_errors: true }
    - { shell: *who, async: 9, poll: 1, vars: { ansible_pipelining: true }, ignore_errors: true }
    - raw: id -un
    - { shell: *who, vars: { ansible_pipelining: true } }
    - { shell: *who, vars: { ansible_shell_allow_world_readable_temp: true } }
    - { shell: *who, vars: { ansible_user: root, ansible_remote_tmp: /tmp/.a } }
    - { shell: apt-get install -y acl >/dev/null 2>&1, vars: { ansible_become_user: root } }
    - shell: *who
    - copy: { dest: /home/app/file, content: x }
- name: pipelining in ansible.cfg needs no temporary files
  fresh: true
  setup: *accounts
  files: { ansible.cfg: "[defaults]\npipelining = true\n" }
  tasks: &piped
    - &another { shell: *who, remote_user: deploy, become: true, become_user: app }
    - { shell: *who, remote_user: nobody }
- name: nor does pipelining in the environment
  fresh: true
  setup: *accounts
  files: { .env: ANSIBLE_PIPELINING=1 }
  tasks: *piped
- name: ansible.cfg lets everyone read temporary files
  fresh: true
  setup: *accounts
  files: { ansible.cfg: "[defaults]\nallow_world_readable_tmpfiles = true\n" }
  tasks: [*another]
- name: so does the environment
  fresh: true
  setup: *accounts
  files: { .env: ANSIBLE_SHELL_ALLOW_WORLD_READABLE_TEMP=1 }
  tasks: [*another]
- name: become_user is read by a shell
  fresh: true
  setup: *accounts
  ignore: { module_stderr: "sudo's usage, which its version decides" }
  tasks:
    - { command: id -un, become: true, become_user: "#1000", ignore_errors: true }
    - { command: id -un, become: true, become_user: "\\#1000" }
- name: a task that shuts sudo out finishes, and the next one fails
  fresh: true
  setup: |
    echo '@include /etc/more-sudoers' >>/etc/sudoers
    touch /etc/more-sudoers
  become: true
  tasks:
    - copy: { dest: /etc/sudoers.d/tty, content: "Defaults requiretty\n", mode: "0440" }
    - { command: id, ignore_errors: true }
    - { file: { path: /etc/sudoers.d/tty, state: absent }, become: false }
    - lineinfile: { path: /etc/more-sudoers, line: Defaults requiretty }
    - { command: id, ignore_errors: true }
    - { copy: { dest: /etc/more-sudoers, content: "" }, become: false }
    - command: chage -E 1 root
    - { command: id, ignore_errors: true }
- name: tasks that forget become
  fresh: true
  setup: *accounts
  playbook:
    - hosts: all
      gather_facts: false
      remote_user: deploy
      ignore_errors: true
      vars: { ansible_pipelining: true }
      tasks:
        - file: { path: /etc/app, state: directory }
        - file: { path: /etc/passwd, mode: "0600" }
        - file: { path: /etc/passwd, owner: app }
        - file: { path: /etc/hostname, state: absent }
        - file: { path: /etc/link, src: /etc/passwd, state: link }
        - file: { path: /root/.bashrc, state: absent }
        - stat: { path: /root/.bashrc }
        - slurp: { src: /etc/shadow }
        - lineinfile: { path: /etc/sudoers, line: x }
        - replace: { path: /etc/passwd, regexp: "^app", replace: ppa }
        - blockinfile: { path: /etc/login.defs, block: x }
        - copy: { dest: /home/deploy/a, content: x, owner: root }
        - group: { name: more }
        - user: { name: more }
        - user: { name: app, shell: /bin/sh }
        - apt: { name: sudo }
        - apt: { name: rolecall-demo }
