- name: the rarer arguments of control actions
  files: { v/a.yml: { a: 1 }, v/5: { b: 2 }, v/deep/c.yml: { c: 3 } }
  ignore: { stdout: it holds the time waited }
  tasks:
    - ignore_errors: true
      block:
        - include_vars: { dir: v, ignore_files: "{{ item }}", ignore_unknown_extensions: true }
          loop: [5, true, [5], { a.yml: 1 }, ["("], null, a.yml b]
        - include_vars: { dir: v, ignore_files: 5 }
        - include_vars: { dir: v, extensions: yml, ignore_files: ["5"] }
        - include_vars: { dir: v, extensions: yml, ignore_unknown_extensions: true }
        - include_vars: { dir: v, depth: "1", ignore_files: ["5"] }
        - include_vars: { dir: v, depth: -1, ignore_files: ["5"] }
        - include_vars: { dir: v, ignore_unknown_extensions: "false" }
        - include_vars: { dir: v, files_matching: "(" }
        - include_vars: { dir: v, files_matching: 5, ignore_unknown_extensions: true }
        - include_vars: { file: v/a.yml, hash_behaviour: replace }
        - { include_vars: { file: v/a.yml, hash_behaviour: other }, no_log: true }
        - pause: { prompt: Go on, echo: false }
        - set_stats: { data: { a: 1 }, aggregate: false }
        - validate_argument_spec: { argument_spec: {}, validate_args_context: { name: a } }
- name: add_host by its other names
  tasks:
    - add_host: { host: a, group: one }
    - add_host: { hostname: b, groupname: two }
- name: refresh_inventory keeps what the play added
  tasks:
    - add_host: { name: a, groups: one }
    - group_by: { key: two }
    - meta: refresh_inventory
    - debug: { var: groups }
