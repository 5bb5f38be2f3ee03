#!/bin/sh
# Usage: demo-packages.sh deb|rpm FOLDER
# Builds small packages whose versions never move, for tests:
#   rolecall-demo 1.0-1 and 2.0-1   a command that prints its version, and /etc/rolecall-demo.conf
#   rolecall-lib 1.0-1              provides rolecall-virtual
#   rolecall-app 1.10-1             depends on rolecall-lib, recommends rolecall-extra
#   rolecall-extra 3.0-1            has the epoch 1
#   rolecall-daemon 1.0-1           a systemd unit and a SysV script, neither enabled nor started
set -eu
format=$1 out=$2

build_deb() {
  mkdir "$root/DEBIAN"
  {
    printf 'Package: %s\nVersion: %s\nArchitecture: all\n' "$name" "${epoch:+$epoch:}$version-1"
    printf 'Maintainer: Rolecall <rolecall@example.test>\nDescription: Test package\n'
    [ -z "$depends" ] || echo "Depends: $depends"
    [ -z "$recommends" ] || echo "Recommends: $recommends"
    [ -z "$provides" ] || echo "Provides: $provides"
  } >"$root/DEBIAN/control"
  (cd "$root" && find etc -type f -printf '/%p\n') >"$root/DEBIAN/conffiles"
  dpkg-deb --root-owner-group --build "$root" "$out/${name}_$version-1_all.deb"
}

build_rpm() {
  {
    printf 'Name: %s\nVersion: %s\nRelease: 1\nSummary: Test package\nLicense: MIT\n' "$name" "$version"
    printf 'BuildArch: noarch\nAutoReqProv: no\n'
    [ -z "$epoch" ] || echo "Epoch: $epoch"
    [ -z "$depends" ] || echo "Requires: $depends"
    [ -z "$recommends" ] || echo "Recommends: $recommends"
    [ -z "$provides" ] || echo "Provides: $provides"
    printf '%%description\nTest package\n%%files\n'
    (cd "$root" && find usr -type f -printf '/%p\n' && find etc -type f -printf '%%config(noreplace) /%p\n')
  } >/tmp/package.spec
  rpmbuild --quiet -bb --buildroot "$root" --define "_rpmdir $out" /tmp/package.spec
}

start() {
  name=$1 version=$2 epoch='' depends='' recommends='' provides=''
  root=$(mktemp -d)
  chmod 755 "$root"
  mkdir -p "$root/usr/bin" "$root/etc"
  printf '#!/bin/sh\necho "%s %s"\n' "$name" "$version" >"$root/usr/bin/$name"
  chmod 755 "$root/usr/bin/$name"
}

finish() {
  "build_$format"
  rm -rf "$root"
}

for demo_version in 1.0 2.0; do
  start rolecall-demo "$demo_version"
  echo 'greeting = hello' >"$root/etc/rolecall-demo.conf"
  finish
done

start rolecall-lib 1.0
provides=rolecall-virtual
finish

start rolecall-app 1.10
depends=rolecall-lib recommends=rolecall-extra
finish

start rolecall-extra 3.0
epoch=1
finish

start rolecall-daemon 1.0
mkdir -p "$root/usr/lib/systemd/system" "$root/etc/init.d"
cat >"$root/usr/lib/systemd/system/rolecall-daemon.service" <<'UNIT'
[Unit]
Description=Test daemon

[Service]
ExecStart=/bin/sleep infinity
ExecReload=/bin/true

[Install]
WantedBy=multi-user.target
UNIT
cat >"$root/etc/init.d/rolecall-daemon" <<'SCRIPT'
#!/bin/sh
### BEGIN INIT INFO
# Provides:          rolecall-daemon
# Required-Start:
# Required-Stop:
# Default-Start:     2 3 4 5
# Default-Stop:      0 1 6
# Short-Description: Test daemon
### END INIT INFO
pidfile=/run/rolecall-daemon.pid
case $1 in
  start) start-stop-daemon --start --oknodo --background --make-pidfile --pidfile $pidfile --exec /bin/sleep -- infinity ;;
  stop) start-stop-daemon --stop --oknodo --remove-pidfile --pidfile $pidfile ;;
  restart) "$0" stop && "$0" start ;;
  reload) ;;
  status) if [ -e $pidfile ]; then echo 'rolecall-daemon is running'; else echo 'rolecall-daemon is not running'; exit 3; fi ;;
  *) exit 2 ;;
esac
SCRIPT
chmod 755 "$root/etc/init.d/rolecall-daemon"
finish
