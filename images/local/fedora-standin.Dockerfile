# A stand-in for Fedora 43: Debian testing with dnf5, rpm 6, Fedora's release files and repositories inside. It is not Fedora.
ARG BASE
FROM ${BASE} AS system
# systemd 262 needs mount(8) to boot, and does not depend on it.
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
      dnf5 python3-libdnf5 python3-rpm rpm gnupg passwd adduser file mount \
 && apt-get clean

FROM system AS packages
RUN DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends createrepo-c
COPY repackage.sh /usr/local/src/
RUN mkdir /srv/repo \
 && sh /usr/local/src/demo-packages.sh rpm /srv/repo \
 && sh /usr/local/src/repackage.sh /srv/repo jq python3-pygments nginx chrony nftables tree git:git-core python3-pip python3-packaging python3-psycopg2
COPY rpm-repositories/repositories.sh /usr/local/src/
RUN sh /usr/local/src/repositories.sh

FROM system
COPY --from=packages /srv /srv
RUN rm -f /etc/debian_version /etc/os-release /usr/lib/os-release /usr/bin/apt /usr/bin/apt-get \
 && rm -rf /var/lib/apt/lists/* \
 # Ansible says dnf5 only when /usr/bin/dnf resolves to /usr/bin/dnf5.
 && ln -s dnf5 /usr/bin/dnf && ln -s dnf5 /usr/bin/yum \
 && printf '%s\n' 'NAME="Fedora Linux"' 'VERSION="43 (Container Image)"' 'RELEASE_TYPE=stable' 'ID=fedora' 'VERSION_ID=43' \
      'VERSION_CODENAME=""' 'PRETTY_NAME="Fedora stand-in (not Fedora Linux)"' 'CPE_NAME="cpe:/o:fedoraproject:fedora:43"' \
      'VARIANT="Container Image"' 'VARIANT_ID=container' >/usr/lib/os-release \
 && ln -s ../usr/lib/os-release /etc/os-release \
 && echo 'Fedora release 43 (Forty Three)' >/usr/lib/fedora-release \
 && ln -s ../usr/lib/fedora-release /etc/fedora-release \
 && ln -s fedora-release /etc/redhat-release && ln -s fedora-release /etc/system-release \
 && mkdir -p /etc/yum.repos.d /etc/rpm \
 && echo 43 >/etc/dnf/vars/releasever \
 # Debian ships and enables plugins that Fedora packages apart; `local` copies every installed package into a repository.
 && rm /etc/dnf/libdnf5-plugins/*.conf \
 && echo '%_dbpath /usr/lib/sysimage/rpm' >/etc/rpm/macros \
 # rpm's unshare plugin makes every scriptlet fail in a container without privilege.
 && echo '%__transaction_unshare %{nil}' >>/etc/rpm/macros \
 && printf '%s\n' '[local]' 'name=Local packages' 'baseurl=file:///srv/repo' 'gpgcheck=0' >/etc/yum.repos.d/local.repo \
 && printf '%s\n' '[extras]' 'name=Extras' 'baseurl=file:///srv/extras' 'gpgcheck=0' 'enabled=0' \
      '[signed]' 'name=Signed' 'baseurl=file:///srv/signed' 'gpgcheck=1' 'gpgkey=file:///srv/signed/KEY' 'enabled=0' >/etc/yum.repos.d/others.repo \
 && rpm --initdb && dnf makecache
CMD ["/bin/bash"]
