files:
  files/a.txt: "  in files \n\n"
  files/b.conf: b
  files/.hidden.txt: h
  a.txt: beside
  top.txt: "{{ never }}"
  vars/Debian.yml: ""
  templates/hello.j2: "{{ ansible_managed }}: {{ who }}\n{% if true %}\nx\n{% endif %}\n"
  templates/about.j2: "{{ template_path }} {{ template_fullpath }} {{ template_destpath is none }} {{ template_run_date.year > 2000 }}"
  templates/list.j2: "{{ [1, who] }}\n"
  templates/json.j2: '{"a": {{ 1 }}}'
  templates/marks.j2: "[[ who ]] {{ who }} <# gone #>"
  templates/outer.j2: "{% include 'list.j2' %}!"
  templates/empty.j2: ""
  files/people.csv: "ann,30,\"a, \"\"b\"\"\"\n\nbob b,,x\r\nshort\n"
  files/ansible.csv: "k\tv\n"
  files/app.ini: |
    [DEFAULT]
    root = /srv
    [global]
    Name = top
    # a comment
    [db]
    user: ann ; not a comment
    path = %(root)s/db 100%%
    many = one
      two

      three
    user2 =
    a b = spaced
    [odd]
    rate = 5%
  files/bare.ini: "[global]\nflag\n"
  files/twice.ini: "[global]\na=1\nA=2\n"
  files/app.properties: "user.name=ann\n"
  stored: "kept salt=abc\n"
vars:
  who: world
  who_else: "{{ who }}!"
  broken: "{{ nope }}"
  groups: { all: [web1, web2, db1, old.example], ungrouped: [old.example], web: [web2, web1], db: [db1], live: [web1, db1] }
  users:
    - { name: ann, keys: [k1, k2], db: { hosts: [h1], port: 1 } }
    - { name: bob, keys: [k3], skipped: true }
    - { name: cy }

cases:
  - q('file', 'a.txt')
  - q('file', 'top.txt')
  - q('file', 'files/a.txt', 'b.conf')
  - q('file', 'a.txt', rstrip=false)
  - q('file', 'a.txt', lstrip='yes')
  - q('file', playbook_dir ~ '/a.txt')
  - q('file', 'none')
  - q('file', 'files')
  - q('file', 1)
  - q('file', ['a.txt'])
  - q('file', 'none', errors='ignore')
  - q('file', )
  - q('unvault', 'a.txt')
  - q('unvault', 'none')
  - q('fileglob', '*.txt') | sort
  - q('fileglob', 'top.*') | sort
  - q('fileglob', '*') | sort
  - q('fileglob', '.*') | sort
  - q('fileglob', 'vars/*.yml') | sort
  - q('fileglob', 'none/*') | sort
  - q('fileglob', '*/a.txt') | sort
  - q('fileglob', '[ab].*') | sort
  - q('fileglob', '[!a].????', 'a.txt') | sort
  - q('fileglob', playbook_dir ~ '/*.txt') | sort
  - q('fileglob', 'files/') | sort
  - (playbook_dir ~ '/*/*.txt') | fileglob | sort
  - (playbook_dir ~ '/files/?.conf') | fileglob | sort
  - (playbook_dir ~ '/none') | fileglob | sort
  - (playbook_dir ~ '/*s') | fileglob | sort
  - q('first_found', ['none', 'top.txt'])
  - q('first_found', 'none', 'a.txt')
  - q('first_found', 'b.conf')
  - q('first_found', 'none,top.txt')
  - q('first_found', 'none;top.txt')
  - q('first_found', 'none top.txt')
  - q('first_found', files=['top.txt'])
  - q('first_found', 'Debian.yml', paths=['none', 'vars'])
  - "q('first_found', {'files': ['x', 'Debian.yml'], 'paths': 'none:vars'})"
  - "q('first_found', [{'files': 'none', 'skip': true}])"
  - q('first_found', 'none', skip=true)
  - q('first_found', 'none', errors='ignore')
  - q('first_found', [nope, 'top.txt'])
  - q('first_found', ['top.txt', broken])
  - "q('first_found', {'files': 'none', 'paths': ['vars']}, 'Debian.yml')"
  - "q('first_found', {'files': 'Debian.yml'}, paths=['vars'])"
  - "q('first_found', {'files': 'none'}, skip=true)"
  - "q('first_found', {'files': 'none', 'skip': true}, {'files': 'none'})"
  - "q('first_found', {'files': 'top.txt', 'other': 1})"
  - q('first_found', 1)
  - q('first_found', [])
  - q('first_found', 'vars')
  - q('first_found', [['top.txt']])
  - "q('first_found', {'files': ['vars/../top.txt']})"
  - "q('first_found', {'files': [1]})"
  - "q('first_found', {'files': none})"
  - "q('first_found', {'files': [['top.txt']]})"
  - lookup('template', 'hello.j2')
  - "lookup('template', 'hello.j2', template_vars={'who': 'you', 'ansible_managed': 'M'})"
  - lookup('template', 'hello.j2', trim_blocks=false)
  - lookup('template', 'about.j2')
  - lookup('template', 'templates/about.j2')
  - lookup('template', 'list.j2')
  - lookup('template', 'json.j2')
  - lookup('template', 'outer.j2')
  - lookup('template', 'empty.j2')
  - lookup('template', 'json.j2', 'about.j2')
  - lookup('template', 'top.txt')
  - lookup('template', 'none')
  - lookup('template', 'marks.j2', variable_start_string='[[', variable_end_string=']]')
  - lookup('template', 'marks.j2', comment_start_string='<#', comment_end_string='#>')
  - lookup('template', 'json.j2', convert_data=false)
  - q('env', 'NO_SUCH_NAME')
  - q('env', 'NO_SUCH_NAME', default=1)
  - q('env', 'NO_SUCH_NAME', default=none)
  - q('env', 'NO_SUCH_NAME', default=undef())
  - q('env', 'constructor')
  - q('env', 1)
  - q('env', '')
  - lookup('env', 'PATH', default=nope) is search('/')
  - lookup('env', 'PATH', default=1) is search('/')
  - lookup('env', 'PATH x', default=nope) is search('/')
  - lookup('env', 'PATH x', default=1) is search('/')
  - q('vars', 'who')
  - q('vars', 'who_else', 'who')
  - q('vars', 'nope')
  - q('vars', 'nope', default=1)
  - q('vars', 'nope', default='')
  - q('vars', 'nope', default=none)
  - q('vars', 'broken', default=1)
  - q('vars', 1)
  - lookup('vars', 'who')
  - lookup('vars', 'who_else', 'who')
  - lookup('vars', 'nope')
  - lookup('vars', 'nope', default=1)
  - lookup('vars', 'nope', default='')
  - lookup('vars', 'nope', default=none)
  - lookup('vars', 'broken', default=1)
  - lookup('vars', 1)
  - lookup('vars', 'nope') | default('fallback')
  - q('varnames', '^who')
  - q('varnames', 'else$', '^who')
  - q('varnames', 'nothing')
  - q('varnames', '(')
  - q('varnames', 1)
  - q('list', [1, [2, [3]]], 4) | string
  - q('list', 'a') | string
  - q('list', ) | string
  - q('list', none) | string
  - "q('list', {'a': 1}) | string"
  - q('list', [broken]) | string
  - q('items', [1, [2, [3]]], 4) | string
  - q('items', 'a') | string
  - q('items', ) | string
  - q('items', none) | string
  - "q('items', {'a': 1}) | string"
  - q('items', [broken]) | string
  - q('indexed_items', [1, [2, [3]]], 4) | string
  - q('indexed_items', 'a') | string
  - q('indexed_items', ) | string
  - q('indexed_items', none) | string
  - "q('indexed_items', {'a': 1}) | string"
  - q('indexed_items', [broken]) | string
  - q('nested', [1, [2, 3]], ['a', 'b', 'c']) | string
  - q('nested', [1], []) | string
  - q('nested', 'ab', [1]) | string
  - q('nested', [[1, [2]]], [3], [4]) | string
  - q('nested', [1], 2) | string
  - q('nested', ) | string
  - "q('nested', [{'a': 1}]) | string"
  - "q('nested', [1], {'k': 1}) | string"
  - q('together', [1, [2, 3]], ['a', 'b', 'c']) | string
  - q('together', [1], []) | string
  - q('together', 'ab', [1]) | string
  - q('together', [[1, [2]]], [3], [4]) | string
  - q('together', [1], 2) | string
  - q('together', ) | string
  - "q('together', [{'a': 1}]) | string"
  - "q('together', [1], {'k': 1}) | string"
  - "q('dict', {'a': 1, 'b': [2]})"
  - "q('dict', {'a': 1}, {'b': 2})"
  - q('dict', {})
  - "q('dict', [{'a': 1}])"
  - q('dict', 'a')
  - q('dict', none)
  - "q('dict', {'a': broken})"
  - q('subelements', users[:2], 'keys') | string
  - q('subelements', users, 'keys') | string
  - "q('subelements', users, 'keys', {'skip_missing': true}) | string"
  - "q('subelements', users, 'db.hosts', {'skip_missing': 'yes'}) | string"
  - q('subelements', users, 'name') | string
  - q('subelements', users, 'name.x') | string
  - "q('subelements', users, 'name.x', {'skip_missing': true}) | string"
  - "q('subelements', {'k': users[0]}, 'keys') | string"
  - "q('subelements', {'skipped': true}, 'keys') | string"
  - q('subelements', users) | string
  - q('subelements', users, 1) | string
  - q('subelements', [1], 'a') | string
  - q('subelements', users, 'keys', 1) | string
  - q('subelements', users, 'keys', skip_missing=true) | string
  - q('subelements', [], 'a') | string
  - q('sequence', '3')
  - q('sequence', '2-4')
  - q('sequence', '0-10/5')
  - q('sequence', '1-2:web%02d')
  - q('sequence', '4:%x')
  - q('sequence', 'start=5 end=7')
  - q('sequence', 'count=2')
  - q('sequence', 'count=0')
  - q('sequence', 'start=0 count=3 stride=2')
  - q('sequence', 'start=3 end=1 stride=-1')
  - q('sequence', 'start=9 count=3 stride=-2')
  - q('sequence', 'start=1 end=0')
  - q('sequence', 'start=1 end=2 stride=-1')
  - q('sequence', 'start=1')
  - q('sequence', 'end=2 count=2')
  - q('sequence', 'end=x')
  - q('sequence', 'end=2 other=1')
  - q('sequence', 'end=2 format=a')
  - q('sequence', 'end=2 format=%d%%')
  - q('sequence', 'end=2 format="a %s"')
  - q('sequence', 'start=-2 end=0')
  - q('sequence', 'end=3 stride=0')
  - q('sequence', '0x1-0x3')
  - q('sequence', 'end=2.0')
  - q('sequence', 'x y')
  - q('sequence', '0')
  - q('sequence', 'end=2 format=%.1f')
  - q('sequence', start=2, end=4)
  - q('sequence', count=2, format='h%d')
  - q('sequence', '2', '3')
  - q('sequence', 'start=2 end=3', 'end=3')
  - q('sequence', 3)
  - q('sequence', )
  - q('sequence', '1-5', stride=2)
  - q('random_choice')
  - q('random_choice', 1)
  - q('random_choice', [1])
  - q('random_choice', 'a', 'a')
  - q('inventory_hostnames', 'all')
  - q('inventory_hostnames', 'web')
  - q('inventory_hostnames', 'web:db')
  - q('inventory_hostnames', 'web,db1')
  - q('inventory_hostnames', 'all:!web')
  - q('inventory_hostnames', 'web:&live')
  - q('inventory_hostnames', '!live')
  - q('inventory_hostnames', 'web*')
  - q('inventory_hostnames', '*1')
  - q('inventory_hostnames', '~(web|db)1')
  - q('inventory_hostnames', 'web[0]')
  - q('inventory_hostnames', 'web[-1]')
  - q('inventory_hostnames', 'all[1:2]')
  - q('inventory_hostnames', 'all[2:]')
  - q('inventory_hostnames', 'web[5]')
  - q('inventory_hostnames', 'none')
  - q('inventory_hostnames', 'old.example')
  - q('inventory_hostnames', 'db', 'web')
  - q('inventory_hostnames', ['db', 'web'])
  - q('pipe', 'echo a; echo; echo " b "')
  - q('pipe', 'true')
  - q('pipe', 'exit 3')
  - q('pipe', 'cat a.txt', 'echo 1')
  - q('pipe', 'pwd')
  - q('lines', 'echo a; echo; echo " b "')
  - q('lines', 'true')
  - q('lines', 'exit 3')
  - q('lines', 'cat a.txt', 'echo 1')
  - q('lines', 'pwd')
  - q('csvfile', 'k')
  - q('csvfile', 'none')
  - q('csvfile', 'none', default='d')
  - q('csvfile', 'k col=0')
  - q('csvfile', 'k col=5')
  - q('csvfile', 'k other=1')
  - q('csvfile', 'k delimiter=TAB')
  - q('csvfile', 'v', keycol=1, col=0)
  - q('csvfile', 'k file=none')
  - q('csvfile', 'col=1')
  - q('csvfile', 'k', delimiter='ab')
  - q('csvfile', 'ann file=people.csv delimiter=,')
  - q('csvfile', 'ann col=2 file=people.csv delimiter=,')
  - q('csvfile', 'bob b file=people.csv delimiter=,')
  - q('csvfile', 'bob b col=-1 file=people.csv delimiter=,')
  - q('csvfile', 'short file=people.csv delimiter=,')
  - q('csvfile', 'x default=d file=people.csv delimiter=,')
  - q('ini', 'name', file='app.ini')
  - q('ini', 'NAME', file='app.ini')
  - q('ini', 'root', file='app.ini')
  - q('ini', 'none', file='app.ini')
  - q('ini', 'none', default='d', file='app.ini')
  - q('ini', 'name', case_sensitive=true, file='app.ini')
  - q('ini', 'user', section='db', file='app.ini')
  - q('ini', 'path section=db', file='app.ini')
  - q('ini', 'path', section='db', interpolation=false, file='app.ini')
  - q('ini', 'many section=db', file='app.ini')
  - q('ini', 'user2 section=db', file='app.ini')
  - q('ini', 'a b section=db', file='app.ini')
  - q('ini', 'user.* section=db re=true', file='app.ini')
  - q('ini', 'rate section=odd', file='app.ini')
  - q('ini', 'a section=none', file='app.ini')
  - q('ini', 'root section=DEFAULT', file='app.ini')
  - q('ini', 'none default=a b', file='app.ini')
  - q('ini', 'section=db user', file='app.ini')
  - q('ini', 'name other=1', file='app.ini')
  - q('ini', 'name', 'root', file='app.ini')
  - q('ini', 'user section=db', 'user', file='app.ini')
  - q('ini', 'flag file=bare.ini')
  - q('ini', 'flag file=bare.ini allow_no_value=true')
  - q('ini', 'a file=twice.ini')
  - q('ini', 'A', file='twice.ini', case_sensitive=true)
  - q('ini', 'user.name type=properties file=app.properties')
  - q('ini', 'user.name file=app.properties')
  - q('ini', 'a')
  - q('password', '/dev/null', seed='a')
  - q('password', '/dev/null seed=b length=8')
  - q('password', '/dev/null seed=c chars=digits')
  - q('password', '/dev/null seed=c chars=ascii_lowercase,,,xyz')
  - q('password', '/dev/null', seed=1, chars=['hexdigits', 'punctuation'], length='40')
  - q('password', 'stored')
  - q('password', 'stored encrypt=md5_crypt')
  - q('password', '/dev/null other=1')
  - q('password', '/dev/null length=x')
  - q('password', '/dev/null length=3 x')
  - lookup('password', '/dev/null') | length
  - lookup('password', 'new/one length=9') == lookup('file', 'new/one')
  - lookup('password', 'salted', encrypt='md5_crypt') == lookup('password', 'salted', encrypt='md5_crypt')
  - q('csvfile', 'ann file=people.csv delimiter=,', 'ann col=2', 'ann')
  - q('ini', 'A file=twice.ini case_sensitive=true')
  - q('ini', 'flag', file='bare.ini', allow_no_value=true)
  - q('ini', 'flag', file='bare.ini', allow_none=true)
  - lookup('password', '/dev/null seed=a', length=4)
