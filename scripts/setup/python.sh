# Local virtual environments that hold real Ansible.

# ansible-core 2.19 needs Python 3.11 or later.
find_python() {
  for python in python3 python3.13 python3.12 python3.11; do
    if have "$python" && "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then return 0; fi
  done
  return 1
}

ensure_venv() {
  local venv=$1 requirements=$2 wanted
  wanted=$(fingerprint "$requirements")
  if stamped "$venv/.rolecall-stamp" "$wanted"; then return; fi
  if [ ! -x "$venv/bin/pip" ]; then
    find_python || { can_install && install_packages python3 && find_python; } || fail 'install Python 3.11 or later, for the reference Ansible'
    "$python" -c 'import ensurepip' 2>/dev/null || { can_install && install_packages python3-venv; } || fail "install Python's venv module (python3-venv)"
    quietly "$python" -m venv "$venv"
  fi
  say "installing $requirements into $venv"
  quietly "$venv/bin/pip" install --no-compile --requirement "$requirements"
  # Compiling every collection would take minutes, and few are used.
  "$venv/bin/python" -m compileall -qq -j 0 -x '/ansible_(collections|test)/' "$venv/lib" || true
  echo "$wanted" >"$venv/.rolecall-stamp"
}

# Two examples borrow modules from real Ansible.
ensure_example_ansible() { ensure_venv .venv scripts/setup/test-requirements.txt; }
