- name: ansible.cfg changes how plays run
  hosts: &two { one: null, two: null }
  files:
    roles/r/vars/main.yml: { of_role: 1 }
    roles/r/tasks/main.yml: []
    a.j2: "{{ ansible_managed }}"
    ansible.cfg: |
      [DEFAULT]
      forks = 1
      [defaults]
      any_errors_fatal = true
      force_handlers = yes ; a comment
      error_on_missing_handler = false
      private_role_vars = true
      verbosity = 1
      ansible_managed = "Ours"
      gathering = explicit
      inject_facts_as_vars = no
      [tags]
      run = untagged, wanted
      skip = unwanted
      [diff]
      always = true
  playbook: &plays
    - hosts: all
      roles: [r]
      tasks:
        - debug: { msg: "{{ [ansible_facts, of_role is defined, ansible_forks, ansible_verbosity, ansible_diff_mode] }}" }
        - debug: { msg: "{{ lookup('template', 'a.j2') }}" }
        - setup: { gather_subset: ["!all", "!min", user] }
        - debug: { msg: "{{ ansible_user_id is defined }} {{ ansible_facts.user_id }}" }
        - { debug: {}, tags: other }
        - { debug: {}, tags: [wanted, unwanted] }
        - { command: "true", notify: [missing, Handle] }
        - { fail: {}, when: inventory_hostname == 'one' }
        - debug: { msg: never }
      handlers: [{ name: Handle, debug: {} }]
- name: so does the environment
  hosts: *two
  files:
    roles/r/vars/main.yml: { of_role: 1 }
    roles/r/tasks/main.yml: []
    a.j2: "{{ ansible_managed }}"
    .env: |
      ANSIBLE_FORKS=1
      ANSIBLE_ANY_ERRORS_FATAL=true
      ANSIBLE_FORCE_HANDLERS=1
      ANSIBLE_ERROR_ON_MISSING_HANDLER=0
      ANSIBLE_PRIVATE_ROLE_VARS=yes
      ANSIBLE_VERBOSITY=1
      ANSIBLE_GATHERING=explicit
      ANSIBLE_INJECT_FACT_VARS=false
      ANSIBLE_RUN_TAGS=untagged,wanted
      ANSIBLE_SKIP_TAGS=unwanted
      ANSIBLE_DIFF_ALWAYS=true
  playbook: *plays
- name: ansible.cfg limits a task's time
  files: { ansible.cfg: "[defaults]\ntask_timeout = 1\n" }
  tasks: [raw: sleep 60]
- name: the environment limits it too
  files: { .env: ANSIBLE_TASK_TIMEOUT=1 }
  tasks: [raw: sleep 60]
- name: ansible.cfg hides results
  files: { ansible.cfg: "[defaults]\nno_log = true\n" }
  tasks: &secret [command: echo secret, { command: echo shown, no_log: false }]
- name: the environment hides results
  files: { .env: ANSIBLE_NO_LOG=true }
  tasks: *secret
- name: a fact cache in ansible.cfg takes facts to the next run
  fresh: true
  runs: [apply, apply]
  files:
    ansible.cfg: |
      [defaults]
      gathering = smart
      fact_caching = jsonfile
      fact_caching_connection = facts
      fact_caching_timeout = 0
  playbook: &cached
    - hosts: all
      gather_subset: ["!all", "!min", user]
      tasks:
        - debug: { msg: "{{ [ansible_user_id, kept is defined, ansible_facts.kept is defined, lost is defined] }}" }
        - set_fact: { kept: 1, cacheable: true }
        - set_fact: { lost: 1 }
- name: so does one in the environment
  fresh: true
  runs: [apply, apply]
  files:
    .env: |
      ANSIBLE_CACHE_PLUGIN=ansible.builtin.jsonfile
      ANSIBLE_CACHE_PLUGIN_CONNECTION=facts
      ANSIBLE_CACHE_PLUGIN_TIMEOUT=600
  playbook: *cached
- name: ansible.cfg says where things are
  files:
    <<: &things
      my/roles/r/tasks/main.yml: [debug: { msg: role }]
      my/collections/ansible_collections/a/b/roles/c/tasks/main.yml: [debug: { msg: collection }]
      my/modules/mine.py: |
        #!/usr/bin/python
        from ansible.module_utils.basic import AnsibleModule
        from ansible.module_utils.shared import WORD
        AnsibleModule({}).exit_json(word=WORD)
      my/shared/shared.py: WORD = 'module'
      my/filters/mine.py: |
        class FilterModule:
            def filters(self):
                return {'basename': lambda path: 'filter'}
      my/tests/mine.py: |
        class TestModule:
            def tests(self):
                return {'abs': lambda path: True}
      my/lookups/env.py: |
        from ansible.plugins.lookup import LookupBase
        class LookupModule(LookupBase):
            def run(self, terms, **options):
                return ['lookup']
      my/password: secret
      group_vars/all.yml: |
        $ANSIBLE_VAULT;1.1;AES256
        34323036363836353634316634383765663431373037363864666335323762613039636432623339
        6466306332613030663532353466313338386561613739380a333131623531646564336239623639
        61646661353932336431616231306665616564666532376135373634303537646665373835333363
        3830646332383161660a666362663731353631653037313961353336663766626365616438343138
        3530
    ansible.cfg: |
      [defaults]
      roles_path = my/roles
      collections_path = my/collections
      library = my/modules
      module_utils = my/shared
      filter_plugins = my/filters
      test_plugins = my/tests
      lookup_plugins = my/lookups
      vault_password_file = my/password
  tasks: &uses
    - include_role: { name: r }
    - include_role: { name: a.b.c }
    - mine:
    - debug: { msg: "{{ ['a/b' | basename, 'a' is abs, lookup('env', 'HOME'), locked] }}" }
- name: the environment says where things are
  files:
    <<: *things
    .env: |
      ANSIBLE_ROLES_PATH=my/roles
      ANSIBLE_COLLECTIONS_PATH=my/collections
      ANSIBLE_LIBRARY=my/modules
      ANSIBLE_MODULE_UTILS=my/shared
      ANSIBLE_FILTER_PLUGINS=my/filters
      ANSIBLE_TEST_PLUGINS=my/tests
      ANSIBLE_LOOKUP_PLUGINS=my/lookups
      ANSIBLE_VAULT_PASSWORD_FILE=my/password
  tasks: *uses
- name: ansible.cfg moves Ansible's home
  files: { my/roles/r/tasks/main.yml: [debug: {}], ansible.cfg: "[defaults]\nhome = my\n" }
  tasks: [include_role: { name: r }]
- name: the environment moves it too
  files: { my/roles/r/tasks/main.yml: [debug: {}], .env: ANSIBLE_HOME=my }
  tasks: [include_role: { name: r }]
- name: harmless settings, and names that Ansible does not know, change nothing
  files:
    ansible.cfg: |
      [defaults]
      inventory = hosts.ini
      host_key_checking = False
      retry_files_enabled = False
      callbacks_enabled = ansible.posix.profile_tasks
      callback_whitelist = profile_tasks
      callback_result_format = yaml
      interpreter_python = auto_silent
      action_plugins = plugins/action
      strategy_plugins = plugins/strategy
      timeout = 30
      remote_port = 2222
      jinja2_native = false
      error_on_undefined_vars = false
      su = true
      nocows = 1
      [ssh_connection]
      pipelining = True
      scp_if_ssh = True
      ssh_args = -o ControlMaster=auto -o ControlPersist=60s
      [unheard_of]
      strategy = free
    .env: ANSIBLE_UNHEARD_OF=1
  vars: { ansible_port: 22, ansible_ssh_common_args: -o Ciphers=none, ansible_shell_type: sh, ansible_unheard_of: 1 }
  tasks:
    - command: id -un
    - debug: { msg: "{{ [1] }}" }
    - debug: { msg: "{{ missing }}" }
