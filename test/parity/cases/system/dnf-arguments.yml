# Each list of tasks runs on dnf 5 and on dnf 4. No task here may need the real module.
- name: dnf 5 takes each form of name
  <<: &dnf5 { image: fedora, fresh: true }
  setup: &new dnf -qy install rolecall-demo rolecall-app
  ignore: &wording { failures: they quote a libdnf5 whose version moves }
  tasks: &names
    - &facts { setup: { gather_subset: "!all,!min,pkg_mgr" } }
    - ignore_errors: true
      block:
        - dnf: { name: /srv/repo/noarch/rolecall-lib-1.0-1.noarch.rpm, state: absent }
        - dnf: { name: rolecall-lib }
        - dnf: { name: rolecall-daemon-1.0-1.noarch, state: installed }
        - dnf: { name: rolecall-demo-1.0 }
        - { dnf: { name: rolecall-demo-1.0, allow_downgrade: true }, check_mode: true }
        - dnf: { name: rolecall-demo < 2.0 }
        - dnf: { name: rolecall-demo, state: latest, exclude: rolecall-demo-2.0 }
        - { dnf: { name: rolecall-demo, state: latest }, check_mode: true }
        - dnf: { name: [missing, pygmentize, rolecall-tool] }
        - dnf: { name: rolecall-broken }
        - dnf: { name: "rolecall-broken,rolecall-tool", skip_broken: true }
        - dnf: { name: missing, state: absent }
        - dnf: { name: rolecall-rival, state: latest, update_only: true }
        - { dnf: { name: rolecall-rival, allowerasing: true }, check_mode: true }
        - { dnf: { name: rolecall-lib, state: absent }, check_mode: true }
        - { dnf: { name: rolecall-lib, state: absent, allowerasing: true }, check_mode: true }
        - dnf: { name: rolecall-app, state: absent }
        - { dnf: { autoremove: true }, check_mode: true }
        - dnf: { name: rolecall-virtual, state: absent }
        - dnf: { name: rolecall-extra, state: removed }
        - package: { name: rolecall-app, install_weak_deps: false }
        - package: { name: rolecall-app }
        - package: { name: rolecall-app }
        - dnf: { name: rolecall-app, state: absent, autoremove: true }
        - dnf: { name: rolecall-app, state: present, autoremove: true }
        - dnf: { list: rolecall-demo }
        - dnf: { list: repos }
        - dnf: { list: updates }
    - &installed { raw: "rpm -qa 'rolecall-*' | sort" }
- name: dnf 4 takes each form of name
  <<: &dnf4 { image: rpm-repositories, fresh: true }
  setup: *new
  tasks: *names
- name: dnf 5 words its failures as Ansible does
  image: fedora
  ignore: { msg: it quotes a libdnf5 whose version moves, failures: so do they }
  tasks:
    - ignore_errors: true
      block:
        - { dnf5: { name: /srv/repo/noarch/rolecall-lib-1.0-1.noarch.rpm }, register: unsigned }
        - { dnf5: { name: rolecall-broken }, register: broken }
        - { dnf5: { name: pygmentize }, register: missing }
    - set_fact:
        words: "{{ [unsigned.msg.split(':')[0], broken.msg, broken.failures | length, missing.msg, missing.failures] }}"
- name: dnf 5 takes files and checks signatures
  <<: *dnf5
  setup: &by-rpm rpm -i /srv/repo/noarch/rolecall-demo-1*
  ignore: { msg: it quotes a libdnf5 whose version moves }
  tasks: &files
    - *facts
    - ignore_errors: true
      block:
        - dnf: { name: &lib /srv/repo/noarch/rolecall-lib-1.0-1.noarch.rpm }
        - dnf: { name: *lib, disable_gpg_check: true }
        - dnf: { name: *lib }
        - dnf: { name: /missing.rpm }
        - dnf: &newer { name: /srv/repo/noarch/rolecall-demo-2.0-1.noarch.rpm, state: latest, disable_gpg_check: true }
        - dnf: *newer
        - dnf: { name: /srv/repo/noarch/rolecall-demo-1.0-1.noarch.rpm, disable_gpg_check: true }
        - dnf: { name: rolecall-signed, enablerepo: signed, disable_gpg_check: true }
        - raw: rpm -e rolecall-signed; rpm -qa gpg-pubkey | wc -l
        - dnf: { name: rolecall-signed, enablerepo: signed }
        - raw: rpm -qa gpg-pubkey | wc -l; echo gpgcheck=1 >>/etc/yum.repos.d/local.repo
        - dnf: { name: rolecall-tool }
        - dnf: { name: rolecall-extra, download_only: true, download_dir: /tmp/downloads }
        - raw: ls /tmp/downloads
    - *installed
- name: dnf 4 takes files and checks signatures
  <<: *dnf4
  setup: *by-rpm
  tasks: *files
- name: dnf 5 chooses repositories and updates
  <<: *dnf5
  setup: &repositories |
    dnf -qy install rolecall-demo-1.0 rolecall-tool-1.0
    printf '[hiding]\nbaseurl=file:///srv/extras\nenabled=0\nexclude=rolecall-bonus\n[by-release]\nbaseurl=file:///srv/$releasever\nenabled=0\n' >/etc/yum.repos.d/more.repo
  ignore: *wording
  tasks: &repository-tasks
    - *facts
    - ignore_errors: true
      check_mode: true
      block:
        - dnf: { name: rolecall-bonus, enablerepo: extras, cacheonly: true }
        - dnf: { name: rolecall-bonus, enablerepo: extras }
        - dnf: { name: rolecall-bonus, disablerepo: local, enablerepo: extras }
        - dnf: { name: rolecall-bonus, disablerepo: "*", enablerepo: extras }
        - dnf: { name: rolecall-lib, disablerepo: local }
        - dnf: { name: rolecall-bonus, enablerepo: hiding }
        - dnf: { name: rolecall-bonus, enablerepo: hiding, disable_excludes: all }
        - dnf: { name: rolecall-bonus, enablerepo: by-release, releasever: extras }
        - dnf: { name: "*", state: latest, security: true }
        - dnf: { name: "*", state: latest, bugfix: true }
        - dnf: { name: rolecall-lib, state: latest, security: true }
        - dnf: { name: rolecall-app, exclude: rolecall-lib, best: true }
        - dnf: { name: rolecall-demo, state: latest, nobest: true }
    - raw: rm -r /srv/repo/repodata; cp -r /srv/extras/* /srv/repo
    - dnf: { update_cache: true }
    - dnf: { name: rolecall-bonus, cacheonly: true }
    - *installed
- name: dnf 4 chooses repositories and updates
  <<: *dnf4
  setup: *repositories
  tasks: *repository-tasks
- name: dnf 5 checks certificates
  <<: *dnf5
  setup: &server |
    cd /srv/extras
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout /tmp/key -out /tmp/certificate 2>/dev/null
    setsid openssl s_server -quiet -WWW -accept 127.0.0.1:8443 -key /tmp/key -cert /tmp/certificate </dev/null >/dev/null 2>&1 &
    printf '[secure]\nbaseurl=https://127.0.0.1:8443\nenabled=0\ngpgcheck=0\n' >/etc/yum.repos.d/secure.repo
    until curl -ksfo /dev/null https://127.0.0.1:8443/repodata/repomd.xml; do sleep 0.1; done
  ignore: &tls { msg: it quotes the TLS library and a temporary name, results: it holds a temporary name }
  tasks: &certificates
    - *facts
    - ignore_errors: true
      block:
        - dnf: { name: rolecall-bonus, enablerepo: secure }
        - dnf: { name: rolecall-bonus, enablerepo: secure, sslverify: false }
        - dnf: { name: &url "https://127.0.0.1:8443/noarch/rolecall-tool-3.0-1.noarch.rpm", disable_gpg_check: true }
        - dnf: { name: *url, disable_gpg_check: true, validate_certs: false }
        - dnf: { name: *url, disable_gpg_check: true, validate_certs: false, sslverify: false }
        - dnf: { name: *url, disable_gpg_check: true, validate_certs: false, sslverify: false }
    - *installed
- name: dnf 4 checks certificates
  <<: *dnf4
  setup: *server
  ignore: *tls
  tasks: *certificates
- name: dnf 4 waits for its lock beyond lock_timeout
  <<: *dnf4
  tasks:
    - raw: setsid sleep 6 </dev/null >/dev/null 2>&1 & echo $! >/var/lib/dnf/rpmdb_lock.pid
    - { dnf: { name: rolecall-lib, lock_timeout: 1, use_backend: dnf4 }, ignore_errors: true }
- name: package_facts reads rpm 6
  <<: *dnf5
  setup: dnf -qy install rolecall-app
  tasks:
    - package_facts: { manager: rpm }
- name: dnf 5 tells the rest of a name from a version, and runs scriptlets
  <<: *dnf5
  setup: &prefix |
    printf 'Name: rolecall\nVersion: 9\nRelease: 1\nSummary: a\nLicense: MIT\nBuildArch: noarch\nAutoReqProv: no\nProvides: /bin/sh\n%%description\na\n%%files\n%%post\ntouch /tmp/case/ran\n' >/tmp/a.spec
    rpmbuild --quiet -bb --define '_rpmdir /tmp/rpms' /tmp/a.spec
    sed -i 's/Version: 9/Version: 8/' /tmp/a.spec; rpmbuild --quiet -bb --define '_rpmdir /tmp/rpms' /tmp/a.spec
  tasks: &longer-names
    - package: { name: /tmp/rpms/noarch/rolecall-9-1.noarch.rpm, disable_gpg_check: true }
    - ignore_errors: true
      check_mode: true
      block:
        - package: { name: [rolecall-lib, rolecall-virtual] }
        - package: { name: rolecall-missing }
        - package: { name: rolecall-8 }
        - package: { name: rolecall-8-1.noarch }
        - package: { name: /tmp/rpms/noarch/rolecall-8-1.noarch.rpm, disable_gpg_check: true }
- name: dnf 4 tells the rest of a name from a version, and runs scriptlets
  <<: *dnf4
  setup: *prefix
  tasks: *longer-names
