- name: a registered result holds the diff that was asked for
  setup: cd /tmp/case; echo old | tee a b c >/dev/null
  files: { a.j2: "{{ 1 + 1 }}\n" }
  ignore: { after_header: for content that Ansible made it names a temporary file }
  tasks:
    - diff: true
      block:
        - { copy: { content: "new\n", dest: /tmp/case/a }, register: copied }
        - { template: { src: a.j2, dest: /tmp/case/b, mode: "0600" }, register: rendered }
        - { lineinfile: { path: /tmp/case/c, line: new }, register: edited }
        - assert: { that: ["'old' in copied.diff[0].before", "'2' in rendered.diff[0].after", "'new' in edited.diff[0].after"] }
- name: a module that is not installed, in a task that no tag selects
  tasks: [debug: {}, { acme.tools.widget: {}, tags: never }]
- name: a module that is not installed, in an include that is reached
  files: { inner.yml: [debug: {}, { acme.tools.widget: {}, when: false }] }
  tasks:
    - { include_tasks: inner.yml, when: false }
    - { action: acme.tools.widget, when: false }
    - { debug: {}, module_defaults: { group/community.docker.docker: {} } }
    - { block: [include_tasks: inner.yml], rescue: [debug: {}] }
- name: defaults for a group that is not installed
  tasks: [debug: {}, { debug: {}, when: false, module_defaults: { group/acme.tools.all: {} } }]
- name: a job has its file in the home of the user who started it
  fresh: true
  setup: useradd -m ann
  ignore: { ansible_job_id: it is random, results_file: it holds the job's id, erased: it holds the job's id }
  tasks:
    - { command: sleep 600, async: 900, poll: 0, register: job }
    - { wait_for: { path: "{{ job.results_file }}", timeout: 60 }, no_log: true }
    - { async_status: { jid: "{{ job.ansible_job_id }}" }, become: true, become_user: ann, ignore_errors: true }
- name: a result that is not UTF-8 fails its task
  setup: printf 'caf\351\n' | tee /tmp/case/a > /tmp/case/b
  tasks:
    - ignore_errors: true
      block:
        - { command: cat /tmp/case/a, failed_when: false }
        - shell: printf 'a\377\377' >&2
        - { lineinfile: { path: /tmp/case/b, line: a }, diff: true }
