# A stand-in for the RPM family: Debian with dnf 4, Rocky's release files and a repository inside. It is not Rocky Linux.
ARG BASE
FROM ${BASE} AS system
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends dnf python3-dnf rpm file adduser \
 && apt-get clean

FROM system AS packages
RUN DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends createrepo-c
COPY repackage.sh /usr/local/src/
RUN mkdir /srv/repo \
 && sh /usr/local/src/demo-packages.sh rpm /srv/repo \
 && sh /usr/local/src/repackage.sh /srv/repo jq python3-pygments nginx chrony nftables tree git:git-core python3-pip python3-packaging python3-psycopg2 \
 && createrepo_c /srv/repo

FROM system
COPY --from=packages /srv/repo /srv/repo
RUN rm -f /etc/debian_version /etc/os-release /usr/lib/os-release /usr/bin/apt /usr/bin/apt-get \
 && rm -rf /var/lib/apt/lists/* \
 && printf '%s\n' 'NAME="Rocky Linux"' 'VERSION="9.4 (Blue Onyx)"' 'ID="rocky"' 'ID_LIKE="rhel centos fedora"' \
      'VERSION_ID="9.4"' 'PLATFORM_ID="platform:el9"' 'PRETTY_NAME="RPM stand-in (not Rocky Linux)"' >/etc/os-release \
 && echo 'Rocky Linux release 9.4 (Blue Onyx)' >/etc/redhat-release \
 && mkdir -p /etc/dnf/vars /etc/yum.repos.d /etc/rpm \
 && echo 9 >/etc/dnf/vars/releasever \
 # Debian's rpm keeps a database in each user's home.
 && echo '%_dbpath /var/lib/rpm' >/etc/rpm/macros \
 && printf '%s\n' '[local]' 'name=Local packages' 'baseurl=file:///srv/repo' 'gpgcheck=0' >/etc/yum.repos.d/local.repo \
 && rpm --initdb && dnf makecache
CMD ["/bin/bash"]
