#!/bin/sh
# Usage: repackage.sh FOLDER PACKAGE[:RPM_NAME]...
# Makes one RPM of each Debian package and the dependencies that are not installed yet. Maintainer scripts are dropped.
set -eu
out=$1
shift

for pair in "$@"; do
  name=${pair%:*}
  debs=$(mktemp -d) root=$(mktemp -d)
  mkdir "$debs/partial"
  apt-get install -qq --download-only --no-install-recommends -o "Dir::Cache::archives=$debs" "$name"
  for deb in "$debs"/*.deb; do dpkg-deb --extract "$deb" "$root"; done
  for merged in bin sbin lib; do
    if [ -d "$root/$merged" ]; then cp -a "$root/$merged" "$root/usr/" && rm -r "${root:?}/$merged"; fi
  done
  rm -rf "$root/usr/share/doc" "$root/usr/share/man" "$root/usr/share/locale"
  # The names that these two have in the RPM family.
  before=
  case $name in
    chrony)
      units=$root/usr/lib/systemd/system before='useradd --system --user-group _chrony || true'
      sed '/^Alias=/d' "$units/chrony.service" >"$units/chronyd.service" && rm "$units/chrony.service" "$root/etc/init.d/chrony"
      ln -s ../chrony.conf "$root/etc/chrony/chrony.conf"
      ;;
    nftables) mkdir "$root/etc/sysconfig" && ln -sf sysconfig/nftables.conf "$root/etc/nftables.conf" ;;
  esac
  version=$(dpkg-deb --field "$debs/${name}"_*.deb Version | sed 's/^[0-9]*://; s/[-+~].*//')
  {
    printf 'Name: %s\nVersion: %s\nRelease: 1.standin\nSummary: %s from Debian\n' "${pair#*:}" "$version" "$name"
    printf 'License: see Debian\nAutoReqProv: no\n%%description\nRepackaged for tests.\n'
    # A shell script would need a package that provides /bin/sh.
    [ -z "$before" ] || printf '%%pre -p <lua>\nos.execute("%s")\n' "$before"
    echo %files
    (cd "$root" && find . ! -type d -printf '"/%P"\n' && find . -type d -empty -printf '%%dir "/%P"\n')
  } >/tmp/package.spec
  rpmbuild --quiet -bb --buildroot "$root" --define "_rpmdir $out" --define '_binary_payload w1.gzdio' \
    --define '_build_id_links none' /tmp/package.spec
done
