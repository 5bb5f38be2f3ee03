- name: a role's module with its own module_utils
  runs: [check, apply]
  files:
    roles/r/module_utils/greeting.py: |
      def greet(name):
          return "hello " + name
    roles/r/library/greet.py: |
      #!/usr/bin/python
      import os
      from ansible.module_utils.basic import AnsibleModule
      from ansible.module_utils.greeting import greet

      module = AnsibleModule(
          argument_spec=dict(name=dict(required=True), data=dict(type="raw"), secret=dict(no_log=True)),
          supports_check_mode=True,
      )
      print("noise before the result")
      module.warn("a warning")
      module.exit_json(
          changed=not module.check_mode,
          text=greet(module.params["name"]),
          data=module.params["data"],
          types=[type(item).__name__ for item in module.params["data"] or []],
          echoed=module.params["secret"],
          colour=os.environ.get("COLOUR"),
          stdout="one\ntwo",
      )
    roles/r/tasks/main.yml:
      - greet: { name: wörld, data: [1, 1.0, true, null, "1", { a: [] }], secret: hunter2 }
        environment: { COLOUR: red }
        register: first
      - debug: { msg: "{{ first.data | map('type_debug') }} {{ first.warnings | last }}" }
      - greet: name=again
  playbook:
    - { hosts: all, gather_facts: false, roles: [r] }

- name: modules that go wrong
  files:
    library/no_check.py: |
      from ansible.module_utils.basic import AnsibleModule
      AnsibleModule({}).exit_json(changed=True, results="not a list")
    library/raises.py: |
      from ansible.module_utils.basic import AnsibleModule
      AnsibleModule({})
      raise ValueError("broken")
    library/prints.py: |
      import sys
      from ansible.module_utils.basic import AnsibleModule
      print("no JSON")
      sys.exit(3)
    library/lacks.py: |
      from ansible.module_utils.not_there import thing
  tasks:
    - no_check:
      check_mode: true
    - no_check:
    - raises:
      ignore_errors: true
    - prints:
      ignore_errors: true
    - lacks:
      ignore_errors: true
    - no_check:
      vars: { ansible_python_interpreter: /no/python }
      ignore_errors: true

- name: no state passes from one module to the next
  files:
    library/count.py: |
      import os
      from ansible.module_utils import basic
      basic.COUNT = getattr(basic, "COUNT", 0) + 1
      try:
          import late_library
      except ImportError:
          late_library = None
      module = basic.AnsibleModule({})
      result = dict(count=basic.COUNT, found=bool(late_library), mark=os.environ.get("MARK"), umask=os.umask(0o77))
      os.environ["MARK"] = "set"
      module.exit_json(**result)
  fresh: true
  tasks:
    - count:
    - shell: mkdir /opt/late && touch /opt/late/late_library.py && echo /opt/late >/usr/lib/python3/dist-packages/late.pth
    - count:

- name: a module starts again under another interpreter
  files:
    library/again.py: |
      from ansible.module_utils.basic import AnsibleModule
      from ansible.module_utils.common.respawn import has_respawned, respawn_module

      module = AnsibleModule(dict(word={}))
      if not has_respawned():
          respawn_module("/usr/bin/python3")
      module.exit_json(word=module.params["word"], again=has_respawned())
  tasks:
    - again: { word: still here }

- name: modules that are not Python
  files:
    library/old_style.sh: |
      #!/bin/sh
      . "$1"
      echo "{\"changed\": true, \"said\": \"$word\", \"count\": $count, \"check\": \"$_ansible_check_mode\"}"
    library/wants_json: |
      #!/usr/bin/python3
      # WANT_JSON
      import json, sys
      print(json.dumps({"got": json.load(open(sys.argv[1]))["items"]}))
    library/inline.sh: |
      #!/bin/sh
      cat <<'END' | grep -q '"word": "x"' && echo '{"seen": true}'
      <<INCLUDE_ANSIBLE_MODULE_JSON_ARGS>>
      END
    library/bare.sh: echo '{}'
    library/by_env.sh: "#!/usr/bin/env sh\necho '{}'"
  tasks:
    - old_style: { word: "two words; it's", count: 2 }
    - wants_json: { items: [1, { a: b }] }
    - inline: { word: x }
    - by_env:
      ignore_errors: true
    - bare:
      ignore_errors: true

- name: a library module takes the place of a builtin by its short name only
  files:
    library/ping.py: |
      from ansible.module_utils.basic import AnsibleModule
      AnsibleModule({}).exit_json(ping="mine")
  tasks:
    - ping:
    - ansible.builtin.ping:

- name: a collection beside the playbook, with a redirect
  files:
    collections/ansible_collections/acme/tools/meta/runtime.yml:
      plugin_routing: { modules: { former: { redirect: acme.tools.current } } }
    collections/ansible_collections/acme/tools/plugins/module_utils/answer.py: ANSWER = 42
    collections/ansible_collections/acme/tools/plugins/modules/current.py: |
      from ansible.module_utils.basic import AnsibleModule
      from ..module_utils.answer import ANSWER
      AnsibleModule({}).exit_json(answer=ANSWER)
  tasks:
    - acme.tools.former:
