- name: key=value text is cut between words, but not inside quotes or tags
  tasks:
    - set_fact: "a={{ 1 + 1 }} b={% if true %}xy{% endif %} c={# no pair=here #}z"
    - set_fact: a="it's" b='say "x y"' c="x""y" d="x"'y' e=" x " f=""
    - set_fact: "a=1\tb=2 a=3\n  c=4 \\\n d=5"
- name: key=value text has some of Python's escapes
  tasks:
    - set_fact: a=\x41\u00e9\U0001F600 b=\101\q\xZZ\u12 c=\"x\" d\x3de f=\x20x\t g="x\\\""
- name: a command keeps its blanks, but for one space of indentation and a lone backslash
  tasks:
    - shell: "echo a  b\n echo c\n  echo d \n\necho e\n"
    - shell: "echo a \\\n  b \\\n c\necho 'd \\ e'"
    - shell: "echo a \\ b\nc\necho d"
    - shell: "echo a  chdir=/tmp  b A=1 cmd=x\nexecutable=/bin/sh pwd"
    - shell: echo 'a\=b\x41' 'c\x41'
    - action: "shell\necho a\necho b"
- name: a Jinja tag that is open inside quotes is refused
  tasks: [shell: "echo '{{' a"]
- name: a quote after two backslashes closes nothing
  tasks: [set_fact: a="b\\"]
