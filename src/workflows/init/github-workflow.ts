import type { CiAnsible } from './ci-ansible.js';

export interface WorkflowSetting {
  /** The role's folder in its repository, with forward slashes. */
  folder: string;
  /** Anything that `npm install` takes. Without it, the workflow asks the repository's variable. */
  source?: string | undefined;
  ansible: CiAnsible;
}

const INSTALL = `      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
      - name: Install Rolecall
        working-directory: .
        run: |
          if [ -z "$ROLECALL_SOURCE" ]; then
            echo "::error::Set the repository variable ROLECALL_SOURCE to a git URL or a tarball of Rolecall."
            exit 1
          fi
          npm install --prefix "$RUNNER_TEMP/rolecall" --no-audit --no-fund \\
            --allow-git=root --allow-remote=root -- "$ROLECALL_SOURCE"
          echo "$RUNNER_TEMP/rolecall/node_modules/.bin" >> "$GITHUB_PATH"`;

/** A workflow that plans a role's jobs, runs each on a machine of its own, and merges their reports. */
export function workflowText({ folder, source, ansible }: WorkflowSetting): string {
  return `name: ${folder === '.' ? 'Rolecall' : JSON.stringify(`Rolecall (${folder})`)}

on:
  push:
  pull_request:

permissions:
  contents: read

env:
  # Rolecall is not on npm. This is a git URL (git+https://HOST/PATH.git#TAG), or the URL or path of a tarball.
  ROLECALL_SOURCE: ${source === undefined ? '${{ vars.ROLECALL_SOURCE }}' : JSON.stringify(source)}
  # The Ansible that verdicts are about, and its collections. A scenario may name further versions.
  ROLECALL_ANSIBLE: ${ansible.packages.join(' ')}
  ROLECALL_PYTHON: "${ansible.python}"

defaults:
  run:
    shell: bash
    working-directory: ${JSON.stringify(folder)}

jobs:
  plan:
    runs-on: ubuntu-latest
    outputs:
      matrix: \${{ steps.plan.outputs.matrix }}
    steps:
${INSTALL}
      - name: Plan
        id: plan
        # Flags such as --ansible 2.16, --engine both, --faults or --mutate go here, and reach every job.
        run: |
          matrix=$(rolecall matrix)
          echo "matrix=$matrix" >> "$GITHUB_OUTPUT"

  test:
    name: \${{ matrix.name }}
    needs: plan
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: \${{ fromJSON(needs.plan.outputs.matrix) }}
    steps:
${INSTALL}
      - uses: actions/setup-python@v7
        with:
          python-version: \${{ env.ROLECALL_PYTHON }}
      - name: Install Ansible
        run: xargs python -m pip install --quiet --no-compile <<< "$ROLECALL_ANSIBLE"
      - name: Keep downloaded packages between runs
        uses: actions/cache@v5
        with:
          path: ~/.cache/rolecall/packages
          key: rolecall-packages-\${{ matrix.target }}-\${{ matrix.id }}-\${{ github.run_id }}
          restore-keys: |
            rolecall-packages-\${{ matrix.target }}-\${{ matrix.id }}-
            rolecall-packages-\${{ matrix.target }}-
      - name: Test
        env:
          ARGS: \${{ matrix.args }}
          REPORT: \${{ runner.temp }}/reports/\${{ matrix.id }}.json
        # xargs splits the quoted arguments, and evaluates nothing in them.
        run: |
          xargs printf '%s\\0' <<< "$ARGS" > "$RUNNER_TEMP/args"
          mapfile -d '' args < "$RUNNER_TEMP/args"
          rolecall test "\${args[@]}" --coverage --reporter "json=$REPORT"
      - uses: actions/upload-artifact@v7
        if: \${{ !cancelled() }}
        with:
          name: part-\${{ matrix.id }}
          path: \${{ runner.temp }}/reports
          overwrite: true

  report:
    needs: [plan, test]
    # A skipped job would count as a pass for a branch's required checks.
    if: \${{ always() }}
    runs-on: ubuntu-latest
    steps:
${INSTALL}
      - uses: actions/download-artifact@v8
        with:
          pattern: part-*
          merge-multiple: true
          path: \${{ runner.temp }}/reports
      - name: Merge
        env:
          MATRIX: \${{ needs.plan.outputs.matrix }}
          TESTS: \${{ needs.test.result }}
        # Add --min-coverage or --min-mutation-score here.
        run: |
          echo "$MATRIX" > "$RUNNER_TEMP/matrix.json"
          rolecall merge "$RUNNER_TEMP/reports" --matrix "$RUNNER_TEMP/matrix.json" \\
            --reporter "html=$RUNNER_TEMP/merged/report.html" --reporter "junit=$RUNNER_TEMP/merged/junit.xml"
          [ "$TESTS" = success ]
      - uses: actions/upload-artifact@v7
        if: \${{ !cancelled() }}
        with:
          name: report
          path: \${{ runner.temp }}/merged
          overwrite: true
`;
}
