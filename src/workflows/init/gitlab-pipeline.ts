import type { CiAnsible } from './ci-ansible.js';

/** Its first line, by which a file is known as ours. */
export const GITLAB_MARK = '# Written by "rolecall init --gitlab".';

export interface PipelineSetting {
  /** The role's folder in its repository, with forward slashes. */
  folder: string;
  /** What the jobs' names start with. */
  name: string;
  /** Anything that `pip install` takes. Without it, the pipeline asks the project's variable. */
  source?: string | undefined;
  ansible: CiAnsible;
  shards: number;
}

/** A pipeline whose `parallel:` job runs a role's jobs in shards, and whose last job merges their reports. */
export function pipelineText({ folder, name, source, ansible, shards }: PipelineSetting): string {
  const quoted = (text: string): string => JSON.stringify(text.replaceAll('$', '$$$$'));
  const reports = `${name}-reports`;
  return `${GITLAB_MARK}
.${name}:
  image: python:${ansible.python}
  variables:
    ROLECALL_FOLDER: ${quoted(folder)}${source === undefined ? '' : `\n    ROLECALL_SOURCE: ${quoted(source)}`}
    REPORTS: $CI_PROJECT_DIR/${reports}
  before_script:
    - |
      if [ -z "\${ROLECALL_SOURCE:-}" ]; then
        echo "Set the CI/CD variable ROLECALL_SOURCE to a git URL or a wheel of Rolecall."
        exit 1
      fi
    - python -m pip install --quiet --no-compile -- "$ROLECALL_SOURCE"

${name}-test:
  extends: .${name}
  # At most as many as there are jobs, which "rolecall list" counts.
  parallel: ${shards}
  services:
    - docker:28-dind
  variables:
    DOCKER_HOST: tcp://docker:2376
    DOCKER_TLS_CERTDIR: /certs
    DOCKER_TLS_VERIFY: "1"
    DOCKER_CERT_PATH: /certs/client
    ROLECALL_CACHE_DIR: $CI_PROJECT_DIR/.cache/rolecall
  cache:
    key: ${name}-packages-$CI_NODE_INDEX
    paths: [.cache/rolecall/packages]
  script:
    # The Ansible that verdicts are about, and its collections. A scenario may name further versions.
    - python -m pip install --quiet --no-compile ${ansible.packages.map((each) => `"${each}"`).join(' ')}
    - |
      cd "$ROLECALL_FOLDER"
      part=\${CI_NODE_INDEX:-1}
      rolecall test --shard "$part/\${CI_NODE_TOTAL:-1}" --coverage \\
        --reporter "json=$REPORTS/parts/$part.json" --reporter "junit=$REPORTS/junit-$part.xml"
  artifacts:
    when: always
    paths: [${reports}/parts]
    reports:
      junit: ${reports}/junit-*.xml

${name}-report:
  extends: .${name}
  needs: [${name}-test]
  # It fails unless every shard has reported and passed.
  when: always
  script:
    # Add --min-coverage or --min-mutation-score here.
    - |
      cd "$ROLECALL_FOLDER"
      rolecall merge "$REPORTS/parts" --reporter "html=$REPORTS/report.html"
  artifacts:
    when: always
    paths: [${reports}/report.html]
`;
}
