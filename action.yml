name: Rolecall
description: Tests Ansible roles in containers. Needs a Linux runner with Docker and Node.js 20 or later.

inputs:
  command:
    description: test, matrix, merge, compare or preflight
    default: test
  args:
    description: Its arguments, quoted as in a shell. Nothing in them is expanded or run.
    default: ""
  working-directory:
    description: The folder to run in
    default: .
  cache:
    description: Whether to keep the packages that roles download between runs
    default: "true"

outputs:
  matrix:
    description: With the command matrix, the JSON for strategy.matrix
    value: ${{ steps.run.outputs.matrix }}

runs:
  using: composite
  steps:
    - name: Build Rolecall
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        if [ ! -e dist/cli.js ]; then
          npm ci --include=dev --ignore-scripts --no-audit --no-fund
          node scripts/build.mjs
        fi

    # Only where the runner is thrown away afterwards.
    - name: Keep the runner's AppArmor profiles off machines
      if: runner.os == 'Linux'
      shell: bash
      run: |
        if [ "${RUNNER_ENVIRONMENT:-}" = github-hosted ]; then
          sudo apparmor_parser --replace "$GITHUB_ACTION_PATH/images/rolecall-machine.apparmor"
        fi

    - name: Name the package cache
      id: packages
      shell: bash
      env:
        ROLECALL_JOB: ${{ inputs.working-directory }} ${{ inputs.args }}
      run: |
        echo "key=rolecall-packages-$(sha256sum <<< "$ROLECALL_JOB" | cut -c -16)" >> "$GITHUB_OUTPUT"
        echo "path=${ROLECALL_CACHE_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/rolecall}/packages" >> "$GITHUB_OUTPUT"

    - name: Keep downloaded packages between runs
      if: inputs.cache == 'true' && inputs.command != 'matrix' && inputs.command != 'merge'
      uses: actions/cache@v5
      with:
        path: ${{ steps.packages.outputs.path }}
        key: ${{ steps.packages.outputs.key }}-${{ github.run_id }}
        restore-keys: ${{ steps.packages.outputs.key }}-

    - name: Run Rolecall
      id: run
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ROLECALL_COMMAND: ${{ inputs.command }}
        ROLECALL_ARGS: ${{ inputs.args }}
      # xargs splits the quoted arguments, and evaluates nothing in them.
      run: |
        xargs printf '%s\0' "$GITHUB_ACTION_PATH/dist/cli.js" <<< "$ROLECALL_ARGS" > "$RUNNER_TEMP/rolecall-args"
        mapfile -d '' words < "$RUNNER_TEMP/rolecall-args"
        rolecall=(node "${words[0]}" "$ROLECALL_COMMAND" "${words[@]:1}")
        if [ "$ROLECALL_COMMAND" = matrix ]; then
          matrix=$("${rolecall[@]}")
          echo "matrix=$matrix" >> "$GITHUB_OUTPUT"
        else
          exec "${rolecall[@]}"
        fi
