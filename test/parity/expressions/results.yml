vars:
  list: [1, 2]
  alias: "{{ list }}"
  table: { inner: [1] }
  pair: "{{ (1, 2) }}"
  span: "{{ range(3) }}"
  omitted: "{{ omit }}"
  with_omit: { a: 1, b: "{{ omit }}", c: ["{{ omit }}", 2] }
  selfish: "{{ selfish }}"
  ping: "{{ pong }}"
  pong: "x{{ ping }}"
  endless: { again: "{{ endless }}", a: 1 }
  unsafe: !unsafe "{{ list }}"
  number_text: "{{ '5' }}"
  list_text: "[{{ 1 }}, 2]"
  line: "{{ 'a' }}\n"
  uses_local: "{{ local | default('outer') }}"
  backslash: "{{ 'a\\nb' }}"
  bad_syntax: "{{ 1 + }}"
  day: 2024-02-29
cases:
  - template: '{{ 1 }}'
  - template: "{{ '1' }}"
  - template: '{{ 1.0 }}'
  - template: '{{ true }}'
  - template: '{{ none }}'
  - template: '{{ list }}'
  - template: ' {{ list }}'
  - template: '{{ list }} '
  - template: "{{ list }}\n"
  - template: "{{ list }}\n\n"
  - template: '{{ 1 }}{{ 2 }}'
  - template: "{{ '' }}{{ 1 }}"
  - template: "{{ '' }}"
  - template: 'a{{ none }}'
  - template: '{{ none }}{{ none }}'
  - template: '{{ none }}{{ 1 }}'
  - template: "{{ none }}\n"
  - template: '{# c #}'
  - template: '{# c #}{{ list }}'
  - template: '{% if false %}x{% endif %}'
  - template: "{% if false %}x{% endif %}\n"
  - template: "{% if true %}{{ list }}{% endif %}\n"
  - template: '{% if true %}1{% endif %}'
  - template: '{% for x in [1] %}{{ x }}{% endfor %}'
  - template: "{% set x = 1 %}\n{{ x }}\n"
  - template: '{% set x = 1 %} {{ x }}'
  - template: "{{ 'a' }}\n"
  - template: "{{ 'a' }}\n\n"
  - template: "{{ line }}\n"
  - template: '{{ line }}{{ line }}'
  - template: "{{ 'a' }}\r\n"
  - template: '{{ number_text }}'
  - template: '{{ list_text }}'
  - template: '{{ "{''a'': 1}" }}'
  - template: "{{ 'True' }}"
  - template: '{{ day }}'
  - template: on {{ day }}
  - template: "{{ 'a'.encode() }}"
  - template: "x{{ 'a'.encode() }}"
  - template: '{% raw %}{% endraw %}{{ 1 }}'
  - template: '{{ none }}{{ list }}{{ none }}'
  - template: '{{ pair }}'
  - template: '{{ pair | type_debug }}'
  - template: 'x{{ pair }}'
  - template: "{{ 'x' ~ pair }}"
  - template: '{{ span }}'
  - template: '{{ span | list }}'
  - template: 'x{{ span }}'
  - template: '{{ [range(1)] }}'
  - template: "x{{ {'a': 1}.items() }}"
  - template: "x{{ list | map('string') }}"
  - template: "{{ list | map('string') | type_debug }}"
  - template: '{{ list | reverse | length }}'
  - template: "{{ 'x' ~ none }}"
  - template: "x{{ [none, true, 'a'] }}"
  - template: '{{ dict }}'
  - template: '{{ cycler(1) }}'
  - template: '{{ omit }}'
  - template: 'a{{ omit }}'
  - template: '{{ omit }}{{ omit }}'
  - template: "{{ omit }}\n"
  - template: '{{ nope | default(omit) }}'
  - template: '{{ [1, omit] }}'
  - template: "{{ {'a': omit} }}"
  - template: 'x{{ [1, omit] }}'
  - template: '{{ with_omit }}'
  - template: '{{ with_omit | length }}'
  - template: '{{ with_omit.b is defined }}'
  - template: '{{ omitted == omit }}'
  - template: '{{ omitted is sameas omit }}'
  - template: '{{ omitted | default(1) }}'
  - template: '{{ omit | string }}'
  - template: '{{ 1 if omit else 2 }}'
  - template: "{{ [omit, 1] | reject('eq', omit) | length }}"
  - template: '{{ omit.x }}'
  - template: '{{ omit | length }}'
  - template: '{{ selfish }}'
  - template: '{{ selfish | default(1) }}'
  - template: '{{ ping }}'
  - template: '{{ endless.again.again.a }}'
  - template: '{{ endless }}'
  - template: '{{ true or selfish }}'
  - template: '{{ bad_syntax | default(1) }}'
  - template: '{{ 1 if true else bad_syntax }}'
  - template: '{{ unsafe }}'
  - template: "{{ [unsafe ~ ''] }}"
  - template: "{{ '{{ list }}' }}"
  - template: '{% set local = 1 %}{{ uses_local }}'
  - template: '{% set list = 5 %}{{ alias }}'
  - template: '{{ list.append(3) }}{{ list }}{{ alias }}'
  - template: '{{ alias.append(3) }}{{ alias }}{{ list }}'
  - template: '{{ list }}x{{ list.append(3) }}'
  - template: '{% for x in [3, 4] %}{{ list.append(x) }}{{ list | length }}{% endfor %}'
  - template: '{% set _ = table.inner.append(2) %}{{ table }}'
  - template: '{% set a = list %}{% set _ = a.append(3) %}{{ list }}'
  - template: "{% set a = [] %}{% for x in list %}{% set _ = a.append({'n': x}) %}{% endfor %}{{ a }}"
  - template: '{% set a = [] %}{% set b = [a] %}{{ a.append(1) }}{{ b }}'
  - template: '{% set a = [] %}{% set b = [] %}{{ b.append(a) }}{{ a.append(1) }}{{ b }}'
  - template: "{% set a = {} %}{{ a.setdefault('k', []).append(1) }}{{ a }}"
  - template: '{% set a = [1] %}{% set b = a | default([]) %}{{ b.append(2) }}{{ a }}'
  - template: '{% set a = [[1]] %}{{ (a | first).append(2) }}{{ a }}'
  - template: '{% set a = [{}] %}{% for x in a | list %}{{ x.update(k=1) }}{% endfor %}{{ a }}'
  - template: '{% set a = [] %}{% macro f(x) %}{{ x.append(1) }}{% endmacro %}{{ f(a) }}{{ a }}'
  - template: '{% set a = [] %}{{ a.append(a) }}{{ a }}'
  - template: '{% set a = [] %}{% set ns = namespace(a=a) %}{{ ns.a.append(1) }}{{ a }}'
  - template: "{% set a = [] %}{% set d = {} %}{{ d.update({'k': a}) }}{{ a.append(1) }}{{ d }}"
  - template: '{% for x in [table] | list %}{{ x.update(k=1) }}{% endfor %}{{ table }}'
  - template: '{{ ''a\nb'' }}'
  - template: '{{ ''a\\b'' }}'
  - template: '{{ ''a\''b'' }}'
  - template: '{{ ''\'' }}'
  - template: 'a\nb{{ 1 }}'
  - template: '{% set x = ''a\nb'' %}{{ x }}'
  - template: '{% if ''\n'' | length == 1 %}{{ ''\n'' | length }}{% endif %}'
  - template: '{{ backslash }}'
  - template: '{{ ''\x'' }}'
  - file: '{{ ''a\nb'' }}'
  - file: '{{ ''a\\b'' }}'
  - file: '{{ backslash }}!'
  - file: "{{ list }}\n"
  - file: "{{ none }}\n"
  - file: '{{ true }}'
  - file: "a\r\nb\r\n"
  - file: "a\r\n{{ 1 }}\r\n"
  - template: { a: "{{ list }}", b: ["{{ omit }}", "{{ 1 }}"], "{{ key }}": "{{ omit }}", "{{ kept }}": 1 }
  - template: ["{{ list.append(3) }}", "{{ list }}"]
  - template: ["{{ nope }}"]
  - template: { a: ["{{ range(1) }}"] }
  - template: "{% set d = {'k': []} %}{{ d.k.append(1) }}{{ d }}"
  - template: "{% set d = {'k': []} %}{{ d.get('k').append(1) }}{{ d }}"
  - template: "{% set d = {'k': []} %}{% for k, v in d.items() %}{{ v.append(1) }}{% endfor %}{{ d }}"
  - template: "{% set d = {'k': []} %}{% for v in d.values() %}{{ v.append(1) }}{% endfor %}{{ d }}"
  - template: "{% set d = {'k': []} %}{% for k, v in d | dictsort %}{{ v.append(1) }}{% endfor %}{{ d }}"
  - template: "{% set d = {'k': []} %}{{ d.setdefault('k', []).append(1) }}{{ d }}"
  - template: "{% set d = {'k': []} %}{{ d.copy().k.append(1) }}{{ d }}"
  - template: '{{ table.copy().inner.append(2) }}{{ table }}'
  - template: '{{ table.inner }}{{ table.copy().inner.append(2) }}{{ table }}'
  - template: "{{ table.get('inner').append(2) }}{{ table }}"
  - template: '{% for k, v in table.items() %}{{ v.append(2) }}{% endfor %}{{ table }}'
  - template: '{% macro f(x) %}{{ x.append(3) }}{% endmacro %}{{ f(list) }}{{ list }}'
  - template: '{% set a = [] | list %}{% macro f(x) %}{{ x.append(3) }}{% endmacro %}{{ f(a) }}{{ a }}'
  - template: '{% set a = [] + list %}{% macro f(x) %}{{ x.append(3) }}{% endmacro %}{{ f(a) }}{{ a }}'
  - template: '{% set a = [] + [1] %}{% macro f(x) %}{{ x.append(3) }}{% endmacro %}{{ f(a) }}{{ a }}'
  - template: '{% set a = dict() %}{% macro f(x) %}{{ x.update(k=1) }}{% endmacro %}{{ f(a) }}{{ a }}'
  - template: '{% set a = [] %}{% macro f() %}{{ a.append(1) }}{% endmacro %}{{ f() }}{{ a }}'
  - template: '{{ (list | default([])).append(3) }}{{ list }}'
  - template: '{% set a = [] %}{{ a is sameas a }}'
  - template: '{% set ns = namespace(a=[]) %}{{ ns.a.append(1) }}{{ ns.a }}'
  - template: "{% set a = [] %}{% set b = [] %}{{ b.append({'a': a}) }}{{ a.append(1) }}{{ b }}"
  - template: '{% set r = [] %}{% for x in list %}{% set d = {} %}{{ r.append(d) }}{{ d.update(k=x) }}{% endfor %}{{ r }}'
  - template: '{% set a = [[]] %}{{ a.pop().append(1) }}{{ a }}'
  - template: '{% set a = [] %}{{ ((a,) | first).append(1) }}{{ a }}'
  - template: "{% set a = [{}] %}{% for x in a | selectattr('k', 'undefined') %}{{ x.update(k=1) }}{% endfor %}{{ a }}"
  - template: '{% set c = table | combine({}) %}{{ c.inner.append(2) }}{{ table }}'
