- name: stat describes a file, a folder and nothing
  setup: cd /tmp/case; echo a > a; chown 1234:daemon a; chmod 6751 a; mkdir d
  runs: [check, apply]
  tasks:
    - stat: { path: "/tmp/case/{{ item }}" }
      loop: [a, d, missing]

- name: stat follows links only when asked
  setup: cd /tmp/case; echo a > a; ln -s a l; ln -s gone broken
  runs: [check, apply]
  tasks:
    - stat: { path: /tmp/case/l }
    - stat: { path: /tmp/case/l, follow: true }
    - stat: { path: /tmp/case/broken, follow: true }

- name: stat leaves out what is not asked for
  setup: cd /tmp/case; echo a > a; mkfifo p
  tasks:
    - stat: { path: /tmp/case/a, get_checksum: false, get_mime: false, get_attributes: false }
    - stat: { path: /tmp/case/a, checksum_algorithm: sha256 }
    - stat: { path: /tmp/case/p }

- name: stat asks the file program for a type
  image: rpm
  setup: cd /tmp/case; echo text > "a:b"; ln -s a:b l
  tasks:
    - stat: { path: "/tmp/case/a:b" }
    - stat: { path: /tmp/case/l }

- name: stat on what cannot be reached or read
  setup: cd /tmp/case; touch a; chmod 600 a; mkdir -m 700 d; ln -s loop loop
  tasks:
    - ignore_errors: true
      block:
        - stat: { path: /tmp/case/a/b }
        - stat: { path: /tmp/case/loop, follow: true }
        - stat: { path: "" }
        - { stat: { path: /tmp/case/d/x }, become: true, become_user: nobody }
        - { stat: { path: /tmp/case/a }, become: true, become_user: nobody }

# A folder's order differs between file systems, so each search below has one match or prints its paths sorted.
- name: find matches patterns in one folder
  setup: cd /tmp/case; mkdir d; touch a.conf b.txt .c.conf d/e.conf
  runs: [check, apply, apply]
  tasks:
    - find: { paths: /tmp/case, patterns: "*.conf,*.ini" }

- name: find recurses and sees hidden files
  setup: cd /tmp/case; mkdir -p d/.e; touch d/.e/.f
  runs: [check, apply, apply]
  tasks:
    - find: { paths: [/tmp/case], recurse: true, hidden: true }

- name: find picks by type
  setup: cd /tmp/case; mkdir d; touch a; ln -s a l
  runs: [check, apply]
  tasks:
    - find: { paths: /tmp/case, file_type: directory }
    - find: { paths: /tmp/case, file_type: link }
    - find: { paths: /tmp/case, file_type: any, excludes: [d, l], get_checksum: true }

- name: find looks inside files
  setup: cd /tmp/case; printf 'x\nport 22\n' > a; printf '# port 23\n' > b
  runs: [check, apply]
  tasks:
    - find: { paths: /tmp/case, contains: 'port \d+' }
    - find: { paths: /tmp/case, contains: 'rt 23$', read_whole_file: true }

- name: find meets a file that is not text
  setup: printf 'caf\351\n' > /tmp/case/a
  tasks:
    - find: { paths: /tmp/case, contains: caf }
    - find: { paths: /tmp/case, contains: café, encoding: latin-1 }

- name: find picks by age, size, mode and regular expression
  setup: cd /tmp/case; touch -d '10 days ago' old; head -c 2048 /dev/zero > big; chmod 700 big
  tasks:
    - find: { paths: /tmp/case, age: 1w }
    - find: { paths: /tmp/case, age: -1d }
    - find: { paths: /tmp/case, size: 2k }
    - find: { paths: /tmp/case, size: -1 }
    - find: { paths: /tmp/case, mode: u=rwx }
    - find: { paths: /tmp/case, mode: "0110", exact_mode: false }
    - find: { paths: /tmp/case, patterns: ['[a-c]i'], use_regex: true }

- name: find keeps to a depth and a limit, and follows links when asked
  setup: cd /tmp/case; mkdir -p a/b/c s; touch a/1 a/b/2 a/b/c/3; ln -s ../a/b/c s/l
  tasks:
    - find: { paths: /tmp/case/a, recurse: true, depth: 2 }
    - find: { paths: /tmp/case/a/, recurse: true, limit: 1 }
    - find: { paths: /tmp/case/s, recurse: true }
    - find: { paths: /tmp/case/s, recurse: true, follow: true }
    - find: { paths: /tmp/case/s, file_type: link, follow: true }

- name: find skips or fails on bad input
  setup: touch /tmp/case/a; mkdir -m 700 /tmp/case/d
  tasks:
    - ignore_errors: true
      block:
        - find: { paths: [/tmp/case/missing, /tmp/case/a] }
        - find: { paths: /tmp/case, patterns: "(", use_regex: true }
        - find: { paths: /tmp/case, contains: "(" }
        - find: { paths: /tmp/case, age: soon }
        - find: { paths: /tmp/case, size: 1x }
        - find: { paths: /tmp/case, limit: 0 }
        - find: { paths: /tmp/case, mode: 0644 }
        - find: { paths: /tmp/case, file_type: folder }
        - { find: { paths: /tmp/case, recurse: true }, become: true, become_user: nobody }

- name: slurp reads any bytes
  setup: printf 'a\r\n\377\000' > /tmp/case/a; touch /tmp/case/empty
  runs: [check, apply]
  tasks:
    - slurp: { src: /tmp/case/a }
    - slurp: { path: /tmp/case/empty }

- name: slurp fails
  setup: touch /tmp/case/a; chmod 600 /tmp/case/a
  tasks:
    - ignore_errors: true
      block:
        - slurp: { src: /tmp/case/missing }
        - slurp: { path: /tmp/case }
        - slurp: { src: /tmp/case/a/b }
        - { slurp: { src: /tmp/case/a }, become: true, become_user: nobody }

- name: tempfile makes a file or a folder each time
  runs: [check, apply, apply]
  tasks:
    - tempfile: { path: /tmp/case, suffix: .txt }
    - tempfile: { path: /tmp/case, state: directory, prefix: tmp }

- name: tempfile uses the temporary folder of the task
  tasks:
    - tempfile:
      environment: { TMPDIR: /tmp/case }

- name: tempfile fails
  tasks:
    - { tempfile: { path: /tmp/case/missing, prefix: tmp, suffix: x }, ignore_errors: true }
    - tempfile: { state: link }

- name: fetch saves under the name of the host
  setup: printf 'a\r\nb' > /tmp/case/a
  runs: [check, apply, apply]
  tasks:
    - fetch: { src: /tmp/case/a, dest: out }
    - debug: { msg: "{{ lookup('file', 'out/target/tmp/case/a', errors='ignore') }}" }

- name: fetch saves flat
  setup: cd /tmp/case; echo a > a; ln -s a l
  runs: [check, apply, apply]
  tasks:
    - fetch: { src: /tmp/case/a, dest: out/copy, flat: true, validate_checksum: false }
    - fetch: { src: /tmp/case/l, dest: out/, flat: true }

- name: fetch as another user
  setup: echo a > /tmp/case/a
  become: true
  runs: [apply, apply]
  tasks:
    - { fetch: { src: /tmp/case/a, dest: out }, become_user: daemon }

- name: fetch fails, unless told not to
  setup: cd /tmp/case; echo a > a; chmod 600 a
  files: { out/x: x }
  tasks:
    - ignore_errors: true
      block:
        - fetch: { src: /tmp/case/missing, dest: out }
        - fetch: { src: /tmp/case/missing, dest: out, fail_on_missing: false }
        - fetch: { src: /tmp/case, dest: out }
        - fetch: { src: /tmp/case, dest: out, fail_on_missing: false }
        - fetch: { src: /tmp/case/a, dest: out, flat: true }
        - fetch: { src: /tmp/case/a }
        - fetch: { src: [a], dest: out }
        - { fetch: { src: /tmp/case/a, dest: out }, become: true, become_user: nobody }

- name: tempfile with a prefix of its own
  runs: [apply, apply]
  tasks:
    - { tempfile: { path: /tmp/case, prefix: build-, suffix: .d, state: directory }, register: made }
    - { tempfile: { path: "{{ made.path }}", prefix: "{{ item }}" }, loop: [a, b], register: files }
    - copy: { content: a, dest: "{{ files.results[1].path }}" }
    - file: { path: "{{ made.path }}", state: absent }
