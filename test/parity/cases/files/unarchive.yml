- name: unpacks a tarball on the target
  setup: &archives |
    cd /tmp/case; mkdir -p out app/bin; echo a > app/a; echo b > app/bin/b; chmod 755 app/bin/b; ln -s a app/l
    touch -h -d @1000000000 app/a app/l app/bin/b app/bin app
    tar --sort=name -cf app.tar app; gzip -nk app.tar; xz -k app.tar; bzip2 -k app.tar
    python3 -c "import zipfile as z; f = z.ZipFile('app.zip', 'w'); [f.write(n) for n in ('app', 'app/a', 'app/bin', 'app/bin/b')]; f.close()"
    rm -r app; mkdir in; mv app.* in
  runs: [check, apply, apply]
  tasks:
    - unarchive: { src: /tmp/case/in/app.tar.gz, dest: /tmp/case/out, remote_src: true, list_files: true }

- name: gives the entries of a tarball an owner, group and mode
  setup: *archives
  runs: [check, apply, apply]
  tasks:
    - unarchive: { src: /tmp/case/in/app.tar.xz, dest: /tmp/case/out/, copy: false, owner: daemon, group: bin, mode: go-rwx }

- name: passes options to tar and leaves entries out
  setup: *archives
  runs: [check, apply, apply]
  tasks:
    - unarchive: { src: /tmp/case/in/app.tar.bz2, dest: /tmp/case/out, remote_src: true, extra_opts: [--strip-components=1], exclude: [app/l], list_files: true, mode: "0750" }

- name: takes only some entries of a tarball
  setup: *archives
  runs: [apply, apply]
  tasks:
    - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case/out, remote_src: true, include: [app/bin/b], list_files: true, owner: daemon }

- name: unpacks a tarball again over a changed file, unless it keeps the newer
  setup: *archives
  tasks:
    - shell: tar -C /tmp/case/out -xf /tmp/case/in/app.tar; echo changed > /tmp/case/out/app/a
    - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case/out, remote_src: true, keep_newer: true, include: [app/a] }
    - command: cat /tmp/case/out/app/a
    - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case/out, remote_src: true }

- name: skips once the path of creates exists
  setup: *archives
  runs: [check, apply, apply, check]
  tasks:
    - unarchive: { src: /tmp/case/in/app.tar.gz, dest: /tmp/case/out, remote_src: true, creates: /tmp/case/out/app/a }

- name: unpacks a zip
  setup: *archives
  runs: [check, apply, apply, check]
  tasks:
    - unarchive: { src: /tmp/case/in/app.zip, dest: /tmp/case/out, remote_src: true, list_files: true }

- name: gives the entries of a zip attributes, and leaves some out
  setup: *archives
  runs: [check, apply, apply]
  tasks:
    - unarchive: { src: /tmp/case/in/app.zip, dest: /tmp/case/out, remote_src: true, exclude: ["app/bin/*"], owner: daemon, group: bin, mode: "0750", extra_opts: [-q] }

- name: says how a folder differs from a zip
  setup: *archives
  tasks:
    - shell: cd /tmp/case/out; unzip -q /tmp/case/in/app.zip; echo changed > app/a; chmod 700 app/bin; chown daemon app/bin/b; chgrp bin app
    - { unarchive: { src: /tmp/case/in/app.zip, dest: /tmp/case/out, remote_src: true }, check_mode: true }
    - { unarchive: { src: /tmp/case/in/app.zip, dest: /tmp/case/out, remote_src: true, mode: u+x, include: [app/a] }, check_mode: true }
    - unarchive: { src: /tmp/case/in/app.zip, dest: /tmp/case/out, remote_src: true, keep_newer: true }

- name: unpacks a zip that was made on Windows
  setup: |
    cd /tmp/case; mkdir out
    python3 -c "import zipfile as z; f = z.ZipFile('a.zip', 'w'); i = z.ZipInfo('a b.txt', (2020, 1, 2, 3, 4, 6)); i.create_system = 0; i.external_attr = 32; f.writestr(i, 'a'); f.close()"
  runs: [apply, apply]
  tasks:
    - unarchive: { src: /tmp/case/a.zip, dest: /tmp/case/out, remote_src: true }

- name: sends an archive from the controller
  files: { files/app.b64: H4sIAAAAAAAAA+3RQQqAIBCFYdedwhtkOZPn8QRF2f0z27UoCCSi/9vMwAg+eHGaWlOZy4Jqmdl5HnvwMqho2TvnfTBWawfbrUuKs7VmHsd09e7u/lEx9x8r/7EXPIhc9N+f+5fQG+sq5yr+3n/zdgIAAAAAAAAAAAAAAAAAT23jB2KGACgAAA== }
  runs: [check, apply, apply]
  tasks:
    - shell: base64 -d app.b64 > app.tgz
      args: { chdir: "{{ playbook_dir }}/files", creates: app.tgz }
      delegate_to: localhost
      check_mode: false
    - unarchive: { src: app.tgz, dest: /tmp/case, copy: true }

- name: downloads an archive
  http:
    https://files.example.test/app.tar.gz: { base64: H4sIAAAAAAAAA+3RQQqAIBCFYdedwhtkOZPn8QRF2f0z27UoCCSi/9vMwAg+eHGaWlOZy4Jqmdl5HnvwMqho2TvnfTBWawfbrUuKs7VmHsd09e7u/lEx9x8r/7EXPIhc9N+f+5fQG+sq5yr+3n/zdgIAAAAAAAAAAAAAAAAAT23jB2KGACgAAA== }
    https://files.example.test/missing.tar.gz: { status: 404 }
  runs: [check, apply, apply]
  tasks:
    - unarchive: { src: https://files.example.test/app.tar.gz, dest: /tmp/case, remote_src: true }
    - unarchive: { src: https://files.example.test/missing.tar.gz, dest: /tmp/case, remote_src: true }

- name: fails on bad arguments
  setup: *archives
  tasks:
    - ignore_errors: true
      block:
        - unarchive: { src: /tmp/case/in/app.tar }
        - unarchive: { src: missing.tar, dest: /tmp/case }
        - unarchive: { src: /tmp/case/in/missing.tar, dest: /tmp/case, remote_src: true }
        - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case/missing, remote_src: true }
        - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case, remote_src: true, copy: false }
        - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case, remote_src: true, include: [a], exclude: [b] }
        - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case/out, remote_src: true, owner: nobody-here }
        - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case/out, remote_src: true, group: nobody-here }
        - unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case/out, remote_src: true, mode: rw }
        - { unarchive: { src: /tmp/case/in/app.tar, dest: /tmp/case, remote_src: true, include: [app/a] }, become: true, become_user: nobody }

- name: fails on what is no archive
  setup: cd /tmp/case; echo text > text; touch empty
  ignore: { msg: "Ansible lists the programs' reasons in no fixed order, so the next task sorts them" }
  tasks:
    - unarchive: { src: "/tmp/case/{{ item }}", dest: /tmp/case, remote_src: true, extra_opts: [--no-same-owner] }
      loop: [text, empty]
      register: tried
      ignore_errors: true
    - set_fact: { reasons: "{{ tried.results | map(attribute='msg') | map('split', '\n') | map('sort') }}" }
