# The RPM stand-in with the repositories of the Fedora stand-in, so that the same cases run on dnf 4 and dnf 5.
ARG BASE
# The first two steps are those of the RPM stand-in, and come from the build cache.
FROM ${BASE} AS packages
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends dnf python3-dnf rpm file adduser \
 && apt-get clean
RUN DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends createrepo-c
COPY rpm-repositories/repositories.sh /usr/local/src/
# rpm 4 signs with a program named gpg2.
RUN ln -s gpg /usr/bin/gpg2 && mkdir /srv/repo \
 && sh /usr/local/src/demo-packages.sh rpm /srv/repo && sh /usr/local/src/repositories.sh

FROM rolecall-test/rpm-standin:9
RUN rm -r /srv/repo
COPY --from=packages /srv /srv
RUN printf '%s\n' '[extras]' 'name=Extras' 'baseurl=file:///srv/extras' 'gpgcheck=0' 'enabled=0' \
      '[signed]' 'name=Signed' 'baseurl=file:///srv/signed' 'gpgcheck=1' 'gpgkey=file:///srv/signed/KEY' 'enabled=0' >/etc/yum.repos.d/others.repo \
 && dnf makecache --refresh
