# Messages, stamps and system packages.

say() { echo "setup: $*" >&2; }

fail() {
  say "$*"
  exit 3
}

have() { command -v "$1" >/dev/null 2>&1; }

# Shows a command's output only when it fails.
quietly() {
  local output status=0
  output=$("$@" 2>&1) || status=$?
  [ "$status" = 0 ] || printf '%s\n' "$output" | tail -n 40 >&2
  return "$status"
}

fingerprint() { cat "$@" | cksum | tr ' ' -; }

stamped() { [ "$(cat "$1" 2>/dev/null)" = "$2" ]; }

can_install() { [ "$(id -u)" = 0 ] && have apt-get && grep -Eqs '^ID=(debian|ubuntu)$' /etc/os-release; }

install_packages() {
  say "installing $*"
  # One unreachable source must not stop packages that come from the others.
  apt-get update >/dev/null 2>&1 || true
  DEBIAN_FRONTEND=noninteractive quietly apt-get install -y --no-install-recommends "$@"
}

# Each pair is a program that a test runs and the Debian package that has it.
ensure_test_programs() {
  local pair missing=()
  for pair in git:git podman:podman runc:runc openssl:openssl rpm:rpm rsync:rsync xmllint:libxml2-utils; do
    have "${pair%%:*}" || missing+=("${pair##*:}")
  done
  # Ubuntu's own Chromium is a snap, so a Chrome that is there will do.
  have chromium || have google-chrome || missing+=(chromium)
  [ ${#missing[@]} -gt 0 ] || return 0
  can_install || fail "the tests need these packages; install them and try again: ${missing[*]}"
  install_packages "${missing[@]}"
}
