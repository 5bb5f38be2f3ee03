# A native module that is given an argument which it lacks hands the task to the real one.
- name: a module without an action plugin
  setup: touch /tmp/case/a
  tasks:
    - stat: { path: /tmp/case/a, get_nonsense: true }
      ignore_errors: true
    - file: { path: /tmp/case/a, colour: red }
      ignore_errors: true

- name: modules with an action plugin
  files: { files/a.txt: "a\n" }
  setup: mkdir /tmp/case/parts && echo part >/tmp/case/parts/1 && tar -C /tmp/case -cf /tmp/case/p.tar parts && rm -r /tmp/case/parts
  tasks:
    - command: { cmd: "true", warn: false }
      ignore_errors: true
    - shell: { cmd: "true", warn: false }
      ignore_errors: true
    - copy: { src: a.txt, dest: /tmp/case/a, colour: red }
      ignore_errors: true
    - uri: { url: "http://127.0.0.1:1/", return_contents: true }
      ignore_errors: true
    - unarchive: { src: /tmp/case/p.tar, dest: /tmp/case, remote_src: true, colour: red }
      ignore_errors: true
    - file: { path: /tmp/case/p.tar, state: absent }
- name: a failure that a borrowed action raises is out of failed_when's reach
  tasks:
    - { uri: { url: "http://127.0.0.1:9/", src: missing, return_contents: true }, failed_when: false, ignore_errors: true }
