# Each case puts a distribution's release files into a test image. None of them runs that distribution.
- name: the release files of Rocky Linux 9 are recognised
  image: rpm
  tasks: &identify
    - setup: { gather_subset: ["!all", "!min", pkg_mgr, lsb] }
    - debug: { var: ansible_facts }
- name: the release files of Ubuntu 24.04 are recognised
  image: debian12
  fresh: true
  setup: |
    cd /etc; rm os-release
    cat > os-release <<'END'
    NAME="Ubuntu"
    PRETTY_NAME="Ubuntu 24.04.1 LTS"
    VERSION_ID="24.04"
    VERSION="24.04.1 LTS (Noble Numbat)"
    VERSION_CODENAME=noble
    ID=ubuntu
    ID_LIKE=debian
    UBUNTU_CODENAME=noble
    END
    echo trixie/sid > debian_version
    printf '%s\n' DISTRIB_ID=Ubuntu DISTRIB_RELEASE=24.04 DISTRIB_CODENAME=noble 'DISTRIB_DESCRIPTION="Ubuntu 24.04.1 LTS"' > lsb-release
  tasks: *identify
- name: the release files of Fedora 41 with dnf 5 are recognised
  image: rpm
  fresh: true
  setup: |
    cd /etc; rm os-release
    cat > os-release <<'END'
    NAME="Fedora Linux"
    VERSION="41 (Container Image)"
    ID=fedora
    VERSION_ID=41
    VERSION_CODENAME=""
    END
    echo 'Fedora release 41 (Forty One)' | tee redhat-release system-release > fedora-release
    mv /usr/bin/dnf /usr/bin/dnf5; ln -s dnf5 /usr/bin/dnf
  tasks: *identify
- name: the release files of AlmaLinux 8 are recognised
  image: rpm
  fresh: true
  setup: |
    cd /etc; rm os-release
    cat > os-release <<'END'
    NAME="AlmaLinux"
    VERSION="8.10 (Cerulean Leopard)"
    ID="almalinux"
    VERSION_ID="8.10"
    END
    echo 'AlmaLinux release 8.10 (Cerulean Leopard)' | tee redhat-release centos-release > system-release
  tasks: *identify
- name: the release files of CentOS Stream 9 are recognised
  image: rpm
  fresh: true
  setup: |
    cd /etc; rm os-release
    cat > os-release <<'END'
    NAME="CentOS Stream"
    VERSION="9"
    ID="centos"
    VERSION_ID="9"
    END
    echo 'CentOS Stream release 9' | tee redhat-release centos-release > system-release
  tasks: *identify
- name: the release files of CentOS 7 are recognised
  image: rpm
  fresh: true
  setup: |
    cd /etc; rm os-release
    cat > os-release <<'END'
    NAME="CentOS Linux"
    VERSION="7 (Core)"
    ID="centos"
    VERSION_ID="7"
    END
    echo 'CentOS Linux release 7.9.2009 (Core)' | tee redhat-release centos-release > system-release
    mv /usr/bin/dnf /usr/bin/yum
  tasks: *identify
- name: the release files of RHEL 9 are recognised
  image: rpm
  fresh: true
  setup: |
    cd /etc; rm os-release
    cat > os-release <<'END'
    NAME="Red Hat Enterprise Linux"
    VERSION="9.4 (Plow)"
    ID="rhel"
    VERSION_ID="9.4"
    END
    echo 'Red Hat Enterprise Linux release 9.4 (Plow)' | tee redhat-release > system-release
  tasks: *identify
- name: the release files of Amazon Linux 2023 are recognised
  image: rpm
  fresh: true
  setup: |
    cd /etc; rm os-release
    cat > os-release <<'END'
    NAME="Amazon Linux"
    VERSION="2023"
    ID="amzn"
    VERSION_ID="2023"
    PRETTY_NAME="Amazon Linux 2023.6.20241010"
    END
    rm redhat-release; echo 'Amazon Linux release 2023.6.20241010 (Amazon Linux)' > system-release
  tasks: *identify
- name: the release files of Amazon Linux 2 are recognised
  image: rpm
  fresh: true
  setup: |
    cd /etc; rm os-release
    cat > os-release <<'END'
    NAME="Amazon Linux"
    VERSION="2"
    ID="amzn"
    VERSION_ID="2"
    PRETTY_NAME="Amazon Linux 2"
    END
    rm redhat-release; echo 'Amazon Linux release 2 (Karoo)' > system-release
    mv /usr/bin/dnf /usr/bin/yum
  tasks: *identify
- name: a point release of Debian is recognised
  image: debian13
  fresh: true
  setup: echo 13.99 > /etc/debian_version
  tasks: *identify
