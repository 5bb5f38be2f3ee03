- dated: # no
- dated: { old_argument: 1 }
- dated: { token: "{{ password }}" }
- dated: { note: "{{ password }}" }
  no_log: true
- dated: { rc: 3 }
  ignore_errors: true
- dated: { warn: true }
- debug: { msg: "{{ 1 | dated }}" }
- debug: { msg: "{{ password | dated }}" }
  no_log: true
- debug: { msg: "{{ 1 | old.things.replaced }}" }
- old.things.retired:
- old.things.warns:
