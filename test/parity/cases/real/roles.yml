- name: a role that is reached through a link has its real path
  files:
    elsewhere/clone/vars/extra.yml: { colour: red }
    elsewhere/clone/tasks/main.yml:
      - include_vars: extra.yml
      - debug: { msg: "{{ role_name }} {{ role_path | basename }}" }
    roles/.keep: ""
  tasks:
    - shell: ln -s ../elsewhere/clone "{{ playbook_dir }}/roles/acme.web"
      delegate_to: localhost
      no_log: true
    - include_role: { name: acme.web }

- name: an absolute path to a file is tidied, and a relative one is not
  files:
    vars/colour.yml: { colour: red }
  tasks:
    - include_vars: "{{ playbook_dir }}/vars/../vars/./colour.yml"
    - include_vars: ../vars/colour.yml

- name: the temporary name in a crontab's header is no difference
  fresh: true
  setup: DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends cron
  tasks:
    - cron: { name: tidy, job: "true", minute: "5" }
  watch: [/var/spool/cron/crontabs/root]

- name: no_log on a loop with no items
  vars: { hush: true }
  tasks:
    - { debug: {}, loop: [], no_log: true }
    - { debug: {}, with_items: [], no_log: "{{ hush }}" }

- name: the checksum of a file with random content is no difference
  fresh: true
  setup: head -c 64 /dev/urandom | tee /etc/aliases.db >/etc/sasldb2
  tasks:
    - stat: { path: /etc/aliases.db, get_mime: false }
  watch: [/etc/sasldb2]

- name: a process id in a command's output is no difference
  tasks:
    - shell: 'echo "server is running (PID: $$)"'
