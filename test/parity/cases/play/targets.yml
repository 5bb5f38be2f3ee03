- name: environment merges from the play down
  playbook:
    - hosts: all
      gather_facts: false
      environment: { A: play, B: play }
      vars: { more: { C: 3, D: true } }
      tasks: [{ environment: "{{ more }}", block: [{ shell: echo $A $B $C $D, environment: { B: task } }] }]
- name: become by keyword and by variable
  tasks:
    - { command: id -un, become: "{{ 1 == 1 }}", become_user: nobody }
    - { command: id -un, become_user: nobody }
    - { command: id -un, become: true, become_user: nobody, vars: { ansible_become: false } }
- name: check_mode overrides the run
  runs: [check]
  tasks:
    - copy: { content: a, dest: /tmp/case/a }
    - { check_mode: false, block: [copy: { content: b, dest: /tmp/case/b }] }
    - tempfile: {}
- name: a command takes its options out of its text
  tasks:
    - command: echo a=b "c  d" chdir=/tmp/case creates=nope
    - shell: |
        echo one \
          two
        echo "{{ 'three' }}"
      args: { chdir: /tmp }
- name: output of a target is never templated
  setup: printf '{{ nope }}' > /tmp/case/text
  tasks: [{ command: cat /tmp/case/text, register: out }, debug: { msg: "{{ out.stdout }}" }]
- name: until repeats a command
  tasks: [{ shell: echo x >> /tmp/case/n; test $(wc -l < /tmp/case/n) = 2, register: out, until: out is success, delay: 0 }]
- name: a task times out
  tasks: [{ block: [{ command: sleep 30, timeout: 1, failed_when: false }], rescue: [debug: { var: ansible_failed_result.timedout.period }] }]
- name: async waits for its job
  ignore: &job { ansible_job_id: it is random, results_file: it holds the job's id }
  tasks:
    - { command: echo done, async: 90, poll: 1 }
    - { debug: {}, async: 5, ignore_errors: true }
    - { command: echo, async: 90, poll: 1, check_mode: true, ignore_errors: true }
- name: async gives up on its job
  # Its result depends on whether the job's supervisor or the poll notices first.
  tasks: [{ command: sleep 30, async: 1, poll: 1, ignore_errors: true, no_log: true }]
- name: async_status follows a job that was left running
  ignore: { <<: *job, attempts: it depends on timing, erased: it holds the job's id }
  tasks:
    - { shell: exit 3, async: 90, poll: 0, register: job }
    - { async_status: { jid: "{{ job.ansible_job_id }}" }, register: out, until: out is finished, retries: 900, delay: 0.1, ignore_errors: true }
    - async_status: { jid: "{{ job.ansible_job_id }}", mode: cleanup }
    - { async_status: { jid: "{{ job.ansible_job_id }}" }, ignore_errors: true }
- name: a task delegated to localhost runs in the playbook's folder
  files: { marker: here }
  tasks: [{ command: cat marker, delegate_to: localhost }]
